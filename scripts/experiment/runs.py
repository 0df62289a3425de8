"""The runs of one experiment, as its folder stores them."""

import json
import os
from dataclasses import asdict, dataclass, field, fields
from itertools import count
from pathlib import Path
from typing import Any, Optional

from benchmark.families import FAMILIES
from benchmark.process import BenchmarkError

NODE_CORES, LINK_GBPS = 16, 100.0  # of the simulated cluster, by default


def value_of(option: str, arguments: list[str]) -> Optional[str]:
    """The value that the program's arguments give an option, after a blank or an equals sign."""
    for word, following in zip(arguments, [*arguments[1:], ""]):
        name, equals, value = word.partition("=")
        if name == option:
            return value if equals else following
    return None


@dataclass(frozen=True)
class Setting:
    """What all runs in one folder have in common. The defaults suit the runs of older scripts."""

    scaling: str  # "strong" or "weak"
    where: str  # "here", "slurm" or "simulated"
    family: str  # empty for the user's own input
    degree: int  # of the family, on one core
    exponent: float  # weak scaling takes work to grow as degree^exponent
    arguments: list[str]  # further ones for the program
    node_cores: int = NODE_CORES
    link_gbps: float = LINK_GBPS
    command: str = ""  # by default the family's
    input_sha256: str = ""
    input_name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "command", self.command or self.usual_command)

    @property
    def usual_command(self) -> str:
        return FAMILIES[self.family].job if self.family else "factor"

    @property
    def simulated(self) -> bool:
        return self.where == "simulated"

    def degree_on(self, cores: int) -> int:
        if self.scaling == "strong":
            return self.degree
        return round(self.degree * float(cores ** (1 / self.exponent)))

    def differences(self, other: "Setting") -> list[str]:
        names = [each.name for each in fields(self) if each.compare]
        return [f"{name.replace('_', ' ')} {getattr(self, name) or 'none'}, "
                f"not {getattr(other, name) or 'none'}"
                for name in names if getattr(self, name) != getattr(other, name)]


@dataclass(frozen=True)
class Run:
    setting: Setting
    seed: int
    ranks: int
    threads: int
    digest: str  # of the printed result
    stats: dict[str, Any]  # all that --stats wrote
    conditions: dict[str, str] = field(default_factory=dict)  # see conditions.py

    @property
    def cores(self) -> int:
        return self.ranks * self.threads

    @property
    def seconds(self) -> float:
        return float(self.stats["seconds"])

    @property
    def degree(self) -> int:
        return self.setting.degree_on(self.cores) or int(self.stats["degree"])

    @property
    def title(self) -> str:
        setting = self.setting
        command = "" if setting.command == setting.usual_command else f"{setting.command} on "
        size = (f"degree {setting.degree:,} on one core" if setting.scaling == "weak"
                else f"degree {self.degree:,}")
        how = "simulated" if setting.simulated else "measured"
        if (setting.node_cores, setting.link_gbps) != (NODE_CORES, LINK_GBPS):
            how += f": {setting.node_cores}-core nodes, {setting.link_gbps:g} Gbit/s"
        return f"{command}{setting.family or setting.input_name}, {size} ({how})"

    def condition(self, name: str) -> str:
        """Empty where it was not recorded. Even the oldest statistics name the kernel set."""
        return str(self.conditions.get(name, self.stats.get(name, "")))

    def save(self, folder: Path) -> None:
        """Whole or not at all, and never over another run."""
        stem = f"run-{self.ranks}x{self.threads}-seed{self.seed}"
        paths = (folder / f"{stem}{f'-{number}' * (number > 1)}.json" for number in count(1))
        part = folder / f".{stem}-{os.getpid()}.part"
        try:
            part.write_text(json.dumps(asdict(self)))
            part.rename(next(path for path in paths if not path.exists()))
        finally:
            part.unlink(missing_ok=True)


def load_runs(folder: Path) -> list[Run]:
    """Oldest first. They are all of one experiment, even if they were copied together."""
    runs: list[Run] = []
    for path in sorted(folder.glob("run-*.json")):
        try:
            stored = json.loads(path.read_text())
            run = Run(Setting(**stored.pop("setting")), **stored)
            if not (run.seconds > 0 and run.stats["ranks"] and run.stats["phase_seconds"]):
                raise ValueError("it has no times")
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise BenchmarkError(f"{path} is not a stored run: {error}") from error
        if runs and run.setting != runs[0].setting:
            raise BenchmarkError(f"{path} is of another experiment than the runs beside it, with "
                                 + "; ".join(run.setting.differences(runs[0].setting)))
        runs.append(run)
    return sorted(runs, key=lambda run: run.condition("started"))


def check_results(runs: list[Run]) -> None:
    """Runs on the same input must have printed the same bytes, but any root answers --one."""
    first: dict[tuple[int, int], Run] = {}
    for run in runs:
        other = first.setdefault((run.degree, run.seed if run.setting.family else 0), run)
        if other.digest != run.digest and "--one" not in run.setting.arguments:
            raise BenchmarkError(f"seed {run.seed}: the results on {other.ranks}x{other.threads} "
                                 f"and on {run.ranks}x{run.threads} ranks and threads differ")
