"""The figures that follow from the runs on one number of ranks and threads."""

import math
from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean, variance
from typing import Callable, Iterable, Optional

from .runs import Run

ACTIVITIES = ("computing", "sending", "waiting")


def is_detailed(run: Run) -> bool:
    """Older programs report neither the time spent sending, nor which memory is shared."""
    return "sending_seconds" in run.stats["ranks"][0]


def core_seconds_of(run: Run) -> dict[str, float]:
    """By activity."""
    keys = ({name: f"{name}_seconds" for name in ACTIVITIES} if is_detailed(run)
            else {"computing": "busy_seconds", "waiting": "idle_seconds"})
    parts = {name: sum(rank[key] for rank in run.stats["ranks"]) for name, key in keys.items()}
    return {name: run.seconds * run.cores * part / sum(parts.values())
            for name, part in parts.items()}


def peak_of_node(ranks: list[dict[str, int]], simulated: bool) -> int:
    """The ranks' own memory, and once the window that they share.

    A real rank's resident peak includes what it touched of the window, which may be none of it or
    all. A simulated rank's is that of the whole simulation, so there only the heaps count.
    """
    window = max(rank.get("window_bytes", 0) for rank in ranks)
    if simulated:
        return window + sum(rank["heap_peak_bytes"] for rank in ranks)
    own = sum(max(rank["peak_bytes"] - window, rank.get("heap_peak_bytes", 0)) for rank in ranks)
    return min(window + own, sum(rank["peak_bytes"] for rank in ranks))


def node_bytes_of(run: Run) -> list[int]:
    if run.setting.simulated and not is_detailed(run):
        return []
    nodes = defaultdict(list)
    for rank in run.stats["ranks"]:
        nodes[rank["node"]].append(rank)
    return [peak_of_node(ranks, run.setting.simulated) for ranks in nodes.values()]


def by_seed(runs: Iterable[Run], figure: Callable[[Run], float]) -> dict[int, list[float]]:
    values = defaultdict(list)
    for run in runs:
        values[run.seed].append(figure(run))
    return values


@dataclass(frozen=True)
class Point:
    """A figure is the mean over the seeds of each seed's mean over its repeats.

    Seeds are different inputs, so the spread between them is no error of measurement. Standard
    deviations are of the repeats alone.
    """

    runs: list[Run]
    baseline: list[Run]  # the runs on the curve's fewest cores; none if there is nothing to compare

    @property
    def ranks(self) -> int:
        return self.runs[0].ranks

    @property
    def threads(self) -> int:
        return self.runs[0].threads

    @property
    def cores(self) -> int:
        return self.runs[0].cores

    @property
    def name(self) -> str:
        return f"{self.ranks}×{self.threads}"

    @property
    def times(self) -> dict[int, list[float]]:
        return by_seed(self.runs, lambda run: run.seconds)

    @property
    def repeats(self) -> int:
        return min(map(len, self.times.values()))

    def mean(self, figure: Callable[[Run], float]) -> float:
        return fmean(map(fmean, by_seed(self.runs, figure).values()))

    def means(self, figures: Callable[[Run], dict[str, float]]) -> dict[str, float]:
        names = dict.fromkeys(name for run in self.runs for name in figures(run))
        return {name: self.mean(lambda run: figures(run).get(name, 0)) for name in names}

    @property
    def seconds(self) -> float:
        return self.mean(lambda run: run.seconds)

    def deviation(self, figure: Optional[float]) -> Optional[float]:
        """The standard deviation, to first order, of a figure that goes as the time or its inverse.

        The seeds' runs are independent, so their variances add up.
        """
        if figure is None or self.repeats < 2:
            return None
        times = self.times.values()
        spread = math.sqrt(sum(variance(own) for own in times))
        return figure * spread / sum(map(fmean, times))

    @property
    def speedup(self) -> Optional[float]:
        """Over the seeds that the baseline has too. In weak scaling it is scaled by the work."""
        own, base = self.times, by_seed(self.baseline, lambda run: run.seconds)
        seeds = own.keys() & base.keys()
        if not seeds:
            return None
        ratio = sum(fmean(base[seed]) for seed in seeds) / sum(fmean(own[seed]) for seed in seeds)
        weak = self.runs[0].setting.scaling == "weak"
        return ratio * self.cores / self.baseline[0].cores if weak else ratio

    @property
    def efficiency(self) -> Optional[float]:
        speedup = self.speedup
        return None if speedup is None else speedup * self.baseline[0].cores / self.cores

    @property
    def phases(self) -> dict[str, float]:
        return self.means(lambda run: dict(run.stats["phase_seconds"]))

    @property
    def core_seconds(self) -> dict[str, float]:
        return self.means(core_seconds_of)

    @property
    def busy(self) -> float:
        """The share of the cores' time that was spent in tasks."""
        ranks = [rank for run in self.runs for rank in run.stats["ranks"]]
        busy = sum(rank["busy_seconds"] for rank in ranks)
        return float(busy / (busy + sum(rank["idle_seconds"] for rank in ranks)))

    @property
    def nodes(self) -> int:
        return max(len({rank["node"] for rank in run.stats["ranks"]}) for run in self.runs)

    @property
    def node_bytes(self) -> Optional[int]:
        """The highest peak of any node in any run, which is what a job must ask for."""
        return max((peak for run in self.runs for peak in node_bytes_of(run)), default=None)


def points_of(runs: list[Run]) -> list[Point]:
    shapes: dict[tuple[int, int], list[Run]] = defaultdict(list)
    for run in runs:
        shapes[run.threads, run.ranks].append(run)
    baseline = min(shapes.values(), key=lambda own: (own[0].cores, own[0].threads))
    compared = len(shapes) > 1 or baseline[0].cores == 1
    return [Point(shapes[shape], baseline if compared else []) for shape in sorted(shapes)]
