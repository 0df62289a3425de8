"""The plots of an experiment: speed-up and efficiency, memory, where the time went, timelines."""

from itertools import cycle
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

from matplotlib import colormaps
from matplotlib.patches import Patch

from benchmark.report import figure as figure_text

from .curves import Curve, shapes_of
from .figures import BLUE, COLOURS, GREY, ORANGE, new_figure, save
from .methods import counted
from .points import ACTIVITIES, Point, is_detailed
from .tables import MEBIBYTE

# The usual kinds of task keep their colours from plot to plot.
KINDS = ["step", "matrix", "range", "cofactor", "interval", "frobenius", "trial", "squarefree",
         "refine", "warm_up"]
PALETTE = [colormaps["tab20"](index) for index in (*range(0, 20, 2), *range(1, 20, 2))]
MOST_VECTOR_SPANS = 20_000  # more of them make a PDF or SVG slow to open
HEADROOM = 1.15  # leaves the top of a panel free

Figures = Callable[[Point], Optional[float]]


def all_points(curves: list[Curve]) -> list[Point]:
    return [point for curve in curves for point in curve.points]


def older_points(curves: list[Curve]) -> str:
    return shapes_of(run for curve in curves for run in curve.runs if not is_detailed(run))


def remark_on_bars(curves: list[Curve]) -> list[str]:
    repeats = sorted({point.repeats for point in all_points(curves)} - {1})
    if not repeats:
        return []
    count = f"{repeats[0]} to {repeats[-1]}" if len(repeats) > 1 else repeats[0]
    return [f"Error bars: one standard deviation over {count} repeats."]


def lines_of(curves: list[Curve]) -> Iterator[tuple[list[Point], dict[str, str]]]:
    """The points and the style of a line for each curve and number of threads."""
    styles = zip(cycle(COLOURS[:-1]), cycle("os^Dv"))
    for curve in curves:
        for threads in sorted({point.threads for point in curve.points}):
            colour, marker = next(styles)
            label = f"{curve.name}: " * bool(curve.name) + counted([threads], "thread")
            yield ([point for point in curve.points if point.threads == threads],
                   {"color": colour, "marker": marker, "label": f"{label} a rank"})


def draw_lines(axes: Any, curves: list[Curve], figure_of: Figures, bars: bool) -> None:
    """Against the cores. Points that lack the figure are left out."""
    for points, style in lines_of(curves):
        known = [(point, value) for point in points if (value := figure_of(point)) is not None]
        if known:
            axes.plot([point.cores for point, _ in known], [value for _, value in known], **style)
        for point, value in known:
            if bars and point.repeats > 1:
                axes.errorbar(point.cores, value, point.deviation(value), color=style["color"],
                              elinewidth=0.9)
    cores = sorted({point.cores for point in all_points(curves)})
    ticks = [cores[0]]
    for count in cores:
        if count / ticks[-1] > (cores[-1] / cores[0]) ** (1 / 12):  # or the labels would touch
            ticks.append(count)
    axes.set_xscale("log", base=2)
    axes.set_xticks(ticks, [str(count) for count in ticks])
    margin = 1.15 * (cores[-1] / cores[0]) ** 0.06
    axes.set(xlim=(cores[0] / margin, cores[-1] * margin), xlabel="cores (ranks × threads)")
    axes.minorticks_off()
    axes.grid()


def plot_speedup(curves: list[Curve]) -> Any:
    points = [point for point in all_points(curves) if point.speedup]
    if not points:
        return None
    scaling = points[0].runs[0].setting.scaling
    timed = len(list(lines_of(curves))) == 1
    remarks = ["Beside each point is its time."] * timed + remark_on_bars(curves)
    figure = new_figure(f"{scaling.capitalize()} scaling", curves, [" ".join(remarks)])
    speedup, efficiency = figure.subplots(1, 2)
    most = max(point.cores for point in points)
    ideal: dict[str, Any] = {"linestyle": "--", "color": "grey", "linewidth": 1}
    for index, base in enumerate(sorted({point.baseline[0].cores for point in points})):
        speedup.plot([base, most], [1, most / base], label=None if index else "ideal", **ideal)
    efficiency.axhline(100, **ideal)
    draw_lines(speedup, curves, lambda point: point.speedup, bars=True)
    draw_lines(efficiency, curves, lambda point: point.efficiency and 100 * point.efficiency,
               bars=True)
    for point in points * timed:
        speedup.annotate(f"{figure_text(point.seconds)} s", (point.cores, point.speedup), (4, -10),
                         textcoords="offset points", size=7)
    if timed:
        left, right = speedup.get_xlim()
        speedup.set_xlim(left, right * (right / left) ** 0.12)
    speedups = [point.speedup or 1 for point in points]
    speedup.set_yscale("log", base=2)
    speedup.yaxis.set_major_formatter("{x:g}")
    speedup.set(ylabel="speed-up" if scaling == "strong" else "scaled speed-up",
                ylim=(0.7 * min(speedups), 1.4 * max(speedup.dataLim.y1, *speedups)))
    speedup.legend(loc="best", bbox_to_anchor=(0, 0, 1, 0.93))
    efficiency.set(ylabel="efficiency (%)", ylim=(0, HEADROOM * max(100, efficiency.dataLim.y1)))
    return figure


def plot_memory(curves: list[Curve]) -> Any:
    peaks = [point.node_bytes for point in all_points(curves) if point.node_bytes]
    if not peaks:
        return None
    unit, size = ("GiB", 1024 * MEBIBYTE) if max(peaks) >= 2048 * MEBIBYTE else ("MiB", MEBIBYTE)
    older = older_points(curves)
    if curves[0].runs[0].setting.simulated:
        remark = ("The highest peak of any node, without the memory of the ranks' processes "
                  "themselves." + f" It was not recorded for {older}." * bool(older))
    else:
        remark = ("The highest resident peak of any node."
                  + f" For {older}, what its ranks share counts once for each." * bool(older))
    figure = new_figure("Memory a node", curves, [remark])
    axes = figure.subplots()
    draw_lines(axes, curves, lambda point: point.node_bytes and point.node_bytes / size, bars=False)
    if any(point.nodes > 1 for point in all_points(curves)):
        for point in all_points(curves):
            if point.node_bytes:
                axes.annotate(counted([point.nodes], "node"),
                              (point.cores, point.node_bytes / size), (3, 5),
                              textcoords="offset points", size=7)
    axes.set(ylabel=f"peak memory ({unit})", ylim=(0, 1.1 * HEADROOM * max(peaks) / size))
    if len(axes.lines) > 1:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def plot_stacks(heading: str, curves: list[Curve], parts_of: Callable[[Point], dict[str, float]],
                colours: dict[str, str], remarks: list[str]) -> Any:
    """In core-seconds, so that a part that scales keeps its height."""
    points = all_points(curves)
    names = [point.name + f"\n{curve.name}" * bool(curve.name)
             for curve in curves for point in curve.points]
    figure = new_figure(heading, curves, [" ".join(remarks + remark_on_bars(curves))])
    axes = figure.subplots()
    parts, below = [parts_of(point) for point in points], [0.0] * len(points)
    for name, colour in colours.items():
        heights = [own.get(name, 0) for own in parts]
        if any(heights):
            axes.bar(names, heights, 0.6, below, color=colour, label=name.replace("_", " "))
        below = [sum(pair) for pair in zip(below, heights)]
    for name, point, total in zip(names, points, below):
        if point.repeats > 1:
            axes.errorbar(name, total, point.deviation(total), color="black", elinewidth=0.9)
    simulated = points[0].runs[0].setting.simulated
    margin = max(0.6, (5 - len(points)) / 2)
    axes.set(xlabel="ranks × threads", ylabel="simulated " * simulated + "seconds × cores",
             xlim=(-margin, len(points) - 1 + margin), ylim=(0, HEADROOM * axes.dataLim.y1))
    axes.tick_params("x", labelrotation=90 * (len(points) > 11))
    axes.grid(axis="y")
    handles, labels = axes.get_legend_handles_labels()
    axes.legend(handles[::-1], labels[::-1], loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def plot_phases(curves: list[Curve]) -> Any:
    phases = dict.fromkeys(name for point in all_points(curves) for name in point.phases)
    return plot_stacks(
        "Time by phase", curves,
        lambda point: {name: seconds * point.cores for name, seconds in point.phases.items()},
        dict(zip(phases, cycle(COLOURS))), [])


def plot_activities(curves: list[Curve]) -> Any:
    older = older_points(curves)
    return plot_stacks(
        "Where the time went", curves, lambda point: point.core_seconds,
        dict(zip(ACTIVITIES, (BLUE, ORANGE, GREY))),
        [f"Sending was not timed apart for {older}."] * bool(older))


def plot_timeline(curve: Curve, point: Point) -> Any:
    run = min(point.runs, key=lambda run: run.seed)
    spans = run.stats["timeline"]
    workers = max([run.ranks - 1, *(span["worker"] for span in spans)]) + 1
    present = {span["kind"] for span in spans}
    colours = dict(zip(KINDS + sorted(present - set(KINDS)), cycle(PALETTE)))
    alone = Curve(curve.name, [run], [Point([run], [])])
    shape = f"{counted([run.ranks], 'rank')} of {counted([run.threads], 'thread')}"
    figure = new_figure("Timeline", [alone], [f"{shape}; the first run of seed {run.seed}."],
                        height=min(6, 2.6 + 0.06 * workers))
    axes = figure.subplots()
    rows: list[list[Any]] = [[] for _ in range(workers)]
    for span in spans:
        rows[span["worker"]].append(span)
    for worker, own in enumerate(rows):
        axes.broken_barh([(span["start"], span["end"] - span["start"]) for span in own],
                         (worker - 0.42, 0.84), antialiased=False, linewidth=0,
                         rasterized=len(spans) > MOST_VECTOR_SPANS,
                         facecolors=[(*colours[span["kind"]][:3], 0.35 if span["cancelled"] else 1)
                                     for span in own])
    keys = [Patch(color=colour, label=kind.replace("_", " "))
            for kind, colour in colours.items() if kind in present]
    keys += [Patch(color="black", alpha=0.2, label="pale: cancelled"),
             Patch(facecolor="white", edgecolor="grey", label="idle")]
    axes.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1), labelspacing=0.3)
    simulated = run.setting.simulated
    axes.set(xlabel="simulated " * simulated + "seconds", xlim=(0, run.seconds),
             ylabel="rank" if workers == run.ranks else "thread",
             ylim=(workers - 0.5, -0.5 - 0.11 * workers * simulated))
    axes.set_yticks(range(0, workers, max(1, workers // 8)))
    return figure


def plot_all(curves: list[Curve], folder: Path, formats: list[str]) -> None:
    """A plot for which the runs give no figures is left out."""
    for name, plot in (("speedup", plot_speedup), ("memory", plot_memory),
                       ("time", plot_activities), ("phases", plot_phases)):
        if figure := plot(curves):
            save(figure, curves, folder / name, formats)
        else:
            for suffix in formats:
                (folder / f"{name}.{suffix}").unlink(missing_ok=True)
    for curve in curves:
        letter = f"-{curve.name}" * (curve is not curves[0])
        for point in curve.points:
            save(plot_timeline(curve, point), curves,
                 folder / f"timeline-{point.ranks}x{point.threads}{letter}", formats)
