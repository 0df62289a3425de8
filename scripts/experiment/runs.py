"""The stored runs of one experiment, and the figures that follow from them."""

import csv
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from benchmark.process import BenchmarkError

NODE_CORES, LINK_GBPS = 16, 100.0  # of the simulated cluster, by default


@dataclass(frozen=True)
class Setting:
    """What all runs in one folder have in common."""

    scaling: str  # "strong" or "weak"
    where: str  # "here", "slurm" or "simulated"
    family: str
    degree: int  # on one core
    exponent: float  # weak scaling takes work to grow as degree^exponent
    arguments: list[str]  # further ones for the program
    node_cores: int = NODE_CORES
    link_gbps: float = LINK_GBPS

    def degree_on(self, cores: int) -> int:
        if self.scaling == "strong":
            return self.degree
        return round(self.degree * float(cores ** (1 / self.exponent)))

    @property
    def title(self) -> str:
        size = f"degree {self.degree:,}" + (" on one core" if self.scaling == "weak" else "")
        how = "simulated" if self.where == "simulated" else "measured"
        if (self.node_cores, self.link_gbps) != (NODE_CORES, LINK_GBPS):
            how += f": {self.node_cores}-core nodes, {self.link_gbps:g} Gbit/s"
        return f"{self.family}, {size} ({how})"


@dataclass(frozen=True)
class Run:
    setting: Setting
    seed: int
    ranks: int
    threads: int
    digest: str  # of the printed result
    stats: dict[str, Any]  # what --stats wrote

    def save(self, folder: Path) -> None:
        path = folder / f"run-{self.ranks}x{self.threads}-seed{self.seed}.json"
        path.write_text(json.dumps(asdict(self)))


@dataclass(frozen=True)
class Point:
    """The runs on one number of ranks and threads. Times are means over the seeds."""

    runs: list[Run]
    ranks: int
    threads: int
    seconds: float
    phases: dict[str, float]
    busy: float  # the share of the cores' time that was spent in tasks
    speedup: float

    @property
    def cores(self) -> int:
        return self.ranks * self.threads

    @property
    def efficiency(self) -> float:
        return self.speedup / self.cores


def load_runs(folder: Path) -> list[Run]:
    runs = []
    for path in sorted(folder.glob("run-*.json")):
        try:
            stored = json.loads(path.read_text())
            runs.append(Run(Setting(**stored.pop("setting")), **stored))
        except (ValueError, TypeError, KeyError) as error:
            raise BenchmarkError(f"{path} is not a stored run: {error}") from error
    return runs


def check_results(runs: list[Run]) -> None:
    """Runs on the same input must have printed the same bytes."""
    first: dict[tuple[int, int], Run] = {}
    for run in runs:
        other = first.setdefault((run.setting.degree_on(run.ranks * run.threads), run.seed), run)
        if other.digest != run.digest:
            raise BenchmarkError(f"seed {run.seed}: the results on {other.ranks}x{other.threads} "
                                 f"and on {run.ranks}x{run.threads} ranks and threads differ")


def point_of(runs: list[Run], alone: dict[int, float]) -> Point:
    """`alone` has each seed's time on one core."""
    seconds = sum(run.stats["seconds"] for run in runs)
    phases = {name: sum(run.stats["phase_seconds"][name] for run in runs) / len(runs)
              for name in runs[0].stats["phase_seconds"]}
    ranks = [rank for run in runs for rank in run.stats["ranks"]]
    busy = sum(rank["busy_seconds"] for rank in ranks)
    idle = sum(rank["idle_seconds"] for rank in ranks)
    speedup = sum(alone[run.seed] for run in runs) / seconds
    if runs[0].setting.scaling == "weak":
        speedup *= runs[0].ranks * runs[0].threads
    return Point(runs, runs[0].ranks, runs[0].threads, seconds / len(runs), phases,
                 busy / (busy + idle), speedup)


def points_of(runs: list[Run]) -> list[Point]:
    alone = {run.seed: run.stats["seconds"] for run in runs if run.ranks * run.threads == 1}
    if not runs or any(run.seed not in alone for run in runs):
        raise BenchmarkError("each seed needs a stored run on one rank and one thread")
    shapes = sorted({(run.threads, run.ranks) for run in runs})
    return [point_of([run for run in runs if (run.threads, run.ranks) == shape], alone)
            for shape in shapes]


def write_table(points: list[Point], path: Path) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["where", "scaling", "family", "degree", "seeds", "ranks", "threads",
                        "seconds", "speedup", "efficiency", "busy",
                        *(f"{name}_seconds" for name in points[0].phases)])
        for point in points:
            setting = point.runs[0].setting
            figures = [point.seconds, point.speedup, point.efficiency, point.busy,
                       *point.phases.values()]
            table.writerow([setting.where, setting.scaling, setting.family,
                            setting.degree_on(point.cores), len(point.runs), point.ranks,
                            point.threads, *(f"{figure:.4g}" for figure in figures)])
