"""An experiment's figures as CSV, and as text for the terminal."""

import csv
import shlex
from pathlib import Path
from typing import Optional

from .curves import Curve
from .points import ACTIVITIES, Point

MEBIBYTE = 1 << 20


def row_of(curve: Curve, point: Point, phases: list[str]) -> dict[str, object]:
    """New columns go last, for readers that count them."""
    run, base = point.runs[0], point.baseline
    setting, own, spent = run.setting, Curve(curve.name, point.runs, [point]), point.core_seconds
    return {
        "where": setting.where, "scaling": setting.scaling, "family": setting.family,
        "degree": run.degree, "seeds": len(point.times), "ranks": point.ranks,
        "threads": point.threads, "seconds": point.seconds, "speedup": point.speedup,
        "efficiency": point.efficiency, "busy": point.busy,
        **{f"{name}_seconds": point.phases.get(name) for name in phases},
        "command": setting.command, "input": setting.input_name, "repeats": point.repeats,
        "seconds_sd": point.deviation(point.seconds), "speedup_sd": point.deviation(point.speedup),
        "efficiency_sd": point.deviation(point.efficiency),
        "baseline": f"{base[0].ranks}x{base[0].threads}" if base else None,
        "nodes": point.nodes, "node_bytes": point.node_bytes,
        **{f"{name}_core_seconds": spent.get(name) for name in ACTIVITIES},
        "curve": curve.name or "A",
        **{name: own.value(name) for name in ("machine", "version", "build", "kernels")},
        "options": own.value("options") or shlex.join(setting.arguments),
        "notes": " ".join(curve.notes)}


def write_table(curves: list[Curve], path: Path) -> None:
    points = [(curve, point) for curve in curves for point in curve.points]
    phases = list(dict.fromkeys(name for _, point in points for name in point.phases))
    rows = [row_of(curve, point, phases) for curve, point in points]
    with path.open("w", newline="", encoding="utf-8", errors="replace") as file:
        table = csv.writer(file)
        table.writerow(rows[0])
        table.writerows([f"{cell:.4g}" if isinstance(cell, float) else cell
                         for cell in row.values()] for row in rows)


def cell(figure: Optional[float], width: int, form: str) -> str:
    return ("-" if figure is None else format(figure, form)).rjust(width)


def table_text(curves: list[Curve]) -> str:
    lines = [curves[0].runs[0].title]
    for curve in curves:
        lines += ["", curve.summary] * bool(curve.name)
        lines.append("ranks threads  seconds speed-up efficiency  busy  sd (s) MiB a node")
        for point in curve.points:
            memory = point.node_bytes
            lines.append(" ".join([
                f"{point.ranks:5} {point.threads:7} {point.seconds:8.3f}",
                cell(point.speedup, 8, ".2f"), cell(point.efficiency, 10, ".0%"),
                cell(point.busy, 5, ".0%"), cell(point.deviation(point.seconds), 7, ".3f"),
                cell(memory and memory / MEBIBYTE, 10, ".0f")]))
        lines += [curve.summary] * (not curve.name) + curve.notes
    return "\n".join(lines)
