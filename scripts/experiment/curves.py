"""Which runs may be compared with each other, and what must be said about those that are."""

import shlex
from collections import defaultdict
from dataclasses import dataclass
from typing import Iterable

from .points import Point, points_of
from .runs import Run

# Runs that differ in one of these conditions go on separate curves.
SEPARATING = {"machine": "machine", "version": "version", "build": "build", "kernels": "kernel set"}
# Differences in these get a note.
NOTED = {"memory": "a node's memory", "budget": "a node's memory budget", "system": "system",
         "libraries": "libraries", "mpi": "MPI", "srun": "srun options",
         "environment": "environment", "usable_cpus": "usable CPUs"}

Key = tuple[str, ...]


def key_of(conditions: dict[str, str]) -> Key:
    return tuple(conditions.get(name, "") for name in SEPARATING)


def separated(runs: list[Run], coming: dict[str, str]) -> dict[Key, list[Run]]:
    """`coming` has the conditions of runs still to be made, if there are any.

    Older scripts recorded only the kernel set. Their runs join the first curve that has it, so that
    their folders can be extended, and the curve's notes say so.
    """
    recorded = [each for each in (*(run.conditions for run in runs), coming) if each]
    curves = defaultdict(list)
    for run in runs:
        kernels = run.condition("kernels")
        alike = (each for each in recorded if each.get("kernels") == kernels)
        curves[key_of(run.conditions or next(alike, {"kernels": kernels}))].append(run)
    return curves


def curve_for(conditions: dict[str, str], runs: list[Run]) -> list[Run]:
    """The runs that one under these conditions would join."""
    return separated(runs, conditions).get(key_of(conditions), [])


def describe_differences(run: Run, conditions: dict[str, str]) -> str:
    return "; ".join(f"the {words} {run.condition(name)}, not {conditions.get(name)}"
                     for name, words in SEPARATING.items()
                     if run.condition(name) not in ("", conditions.get(name)))


def shapes_of(runs: Iterable[Run]) -> str:
    return ", ".join(f"{ranks}×{threads}"
                     for ranks, threads in sorted({(run.ranks, run.threads) for run in runs}))


def listed(runs_by_value: dict[str, list[Run]]) -> str:
    return "; ".join(f"{value or 'none'} for {shapes_of(runs)}"
                     for value, runs in runs_by_value.items())


@dataclass(frozen=True)
class Curve:
    """Runs whose speed-ups are against one baseline."""

    name: str  # a letter; empty for the only curve of an experiment
    runs: list[Run]
    points: list[Point]

    def values(self, name: str) -> list[str]:
        """Of a condition, each once."""
        return list(dict.fromkeys(run.condition(name) for run in self.runs if run.condition(name)))

    def value(self, name: str) -> str:
        return " or ".join(self.values(name))

    @property
    def summary(self) -> str:
        parts = [f"{self.value('kernels')} kernels", self.value("machine")]
        if self.value("build"):
            parts.append(f"fqfactor {self.value('version')}, build {self.value('build')}")
        parts.append(shlex.join(self.runs[0].setting.arguments))
        return f"{self.name}: " * bool(self.name) + "; ".join(filter(None, parts))

    def notes_on_conditions(self) -> list[str]:
        setting, notes = self.runs[0].setting, []
        recorded = [run for run in self.runs if run.conditions]
        hosts = {} if setting.where == "slurm" else {"hosts": "host"}
        for name, words in {**SEPARATING, **NOTED, **hosts}.items():
            values = defaultdict(list)
            for run in self.runs if name == "kernels" else recorded:
                values[run.condition(name)].append(run)
            if len(values) > 1:
                notes.append(f"The runs differ in {words}: {listed(values)}.")
        if len(recorded) < len(self.runs):
            unknown = shapes_of(run for run in self.runs if not run.conditions)
            notes.append(f"The machine and the version are not recorded for {unknown}, "
                         "and may differ.")
        return notes

    @property
    def notes(self) -> list[str]:
        """All that makes its points less comparable than a reader would suppose."""
        notes = self.notes_on_conditions()
        seeds: dict[str, list[Run]] = defaultdict(list)
        for point in self.points:
            seeds[",".join(map(str, sorted(point.times)))] += point.runs
        if len(seeds) > 1:
            notes.append(f"The points differ in seeds: {listed(seeds)}. "
                         "A speed-up compares the same seeds.")
        crowded = [run for run in self.runs
                   if run.cores > int(run.condition("usable_cpus") or run.cores)]
        if crowded:
            notes.append(f"There were fewer CPUs than threads for {shapes_of(crowded)}.")
        baseline = self.points[0].baseline
        if baseline and baseline[0].cores > 1:
            notes.append(f"Speed-up and efficiency are against {shapes_of(baseline)}, "
                         "not against one core.")
        return notes


def letters(index: int) -> str:
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def curves_of(runs: list[Run], one_curve: bool = False) -> list[Curve]:
    groups = [runs] if one_curve else list(separated(runs, {}).values())
    return [Curve(letters(index) * (len(groups) > 1), own, points_of(own))
            for index, own in enumerate(groups)]
