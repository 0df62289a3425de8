"""Making the runs that an experiment's folder still lacks."""

import hashlib
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from dataclasses import dataclass
from datetime import datetime, timezone
from itertools import product
from pathlib import Path
from typing import Any

from benchmark.process import Argument, BenchmarkError, output_of

from . import conditions, launchers
from .curves import curve_for, describe_differences
from .runs import LINK_GBPS, Run, Setting, check_results, load_runs, value_of


@dataclass(frozen=True)
class Request:
    setting: Setting
    polynomial: bytes  # the user's own, if the setting has no family
    shapes: list[tuple[int, int]]  # of ranks and threads
    seeds: list[int]
    repeats: int
    srun: list[str]
    one_curve: bool


class Runner:
    """Starts the program where the request says, and records the conditions."""

    def __init__(self, request: Request, commit: str, scratch: Path) -> None:
        self.request, self.setting, self.scratch = request, request.setting, scratch
        self.program = os.environ["FQFACTOR"]
        self.timed = os.environ["FQFACTOR_SIMULATED"] if self.setting.simulated else self.program
        if not self.setting.family:
            # A copy, which the nodes can read and which stays as it is.
            (scratch / "input").write_bytes(request.polynomial)
        # Under Slurm it is the compute nodes that matter, and the options may not suit one task.
        shape = request.shapes[0] if self.setting.where == "slurm" else (1, 1)
        folder = self.new_folder()
        version = output_of(*self.real_launcher(*shape, folder), "--version",
                            what=f"{self.program} --version")
        mpi = (conditions.optional_output("smpirun", "-version").replace("version ", "").strip()
               if self.setting.simulated else conditions.mpi_of(self.program))
        self.expected = {**conditions.of_nodes(folder), **conditions.of_version(version),
                         **conditions.of_program(self.timed), **conditions.of_environment(),
                         "commit": commit, "mpi": mpi, "srun": shlex.join(request.srun)}
        if self.setting.where == "here":
            self.expected["usable_cpus"] = str(len(os.sched_getaffinity(0)))

    def new_folder(self) -> Path:
        """One a run: after a name has been used, NFS may not show another node's file under it."""
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def real_launcher(self, ranks: int, threads: int, folder: Path) -> list[Argument]:
        launcher = (launchers.through_slurm(ranks, threads, self.request.srun)
                    if self.setting.where == "slurm" else launchers.here(ranks))
        return [*launcher, *conditions.describing_nodes(folder), self.program]

    def input_for(self, seed: int, cores: int) -> Path:
        if not self.setting.family:
            return self.scratch / "input"
        degree = self.setting.degree_on(cores)
        path = self.scratch / f"input-{degree}-{seed}"
        if not path.exists():
            output_of(self.program, "generate", self.setting.family, "--seed", seed,
                      "--degree", degree, "--output", path)
        return path

    def factors_of(self, polynomial: Path, ranks: int, threads: int) -> Path:
        """A result for `verify` to check, from a run that is not timed."""
        path = polynomial.with_suffix(".factors")
        if not path.exists():
            given = self.setting.arguments
            options = [word for before, word in zip(["", *given], given)
                       if "--format" not in (before, word.partition("=")[0])]
            say("factoring the input, for verify to check")
            program = self.real_launcher(1 if self.setting.simulated else ranks, threads,
                                         self.new_folder())
            output_of(*program, "factor", "--quiet", "--format=json", "--output", path, *options,
                      polynomial, what="factor")
        return path

    def options_for(self, seed: int, ranks: int, threads: int) -> list[str]:
        """All but those that name the sweep's own files."""
        setting, options = self.setting, [f"--threads={threads}"]
        if setting.simulated:
            options += launchers.simulated_memory(ranks, setting)
        if setting.link_gbps != LINK_GBPS:
            options.append(f"--link-gbps={setting.link_gbps}")
        if not setting.family and value_of("--seed", setting.arguments) is None:
            options.append(f"--seed={seed}")
        return options + setting.arguments

    def measure(self, seed: int, ranks: int, threads: int) -> Run:
        setting, polynomial = self.setting, self.input_for(seed, ranks * threads)
        folder = self.new_folder()
        result, stats = folder / "result", folder / "stats"
        files: list[Argument] = ["--output", result, "--stats", stats, polynomial]
        if setting.command == "verify" and value_of("--factors", setting.arguments) is None:
            files += ["--factors", self.factors_of(polynomial, ranks, threads)]
        options = self.options_for(seed, ranks, threads)
        found = {**self.expected, **conditions.of_program(self.timed),
                 "options": shlex.join(options), "budget": value_of("--memory", options) or "",
                 "started": datetime.now(timezone.utc).isoformat(timespec="milliseconds")}
        if found["build"] != self.expected["build"]:
            raise BenchmarkError(f"{self.timed} has changed during the sweep; the same command "
                                 "begins a curve for the new build")
        program = (launchers.simulated(ranks, setting, folder) if setting.simulated
                   else self.real_launcher(ranks, threads, folder))
        output_of(*program, setting.command, "--quiet", *options, *files,
                  what=f"{setting.command} {shlex.join(options)} on {ranks} x {threads}")
        printed, measured = result.read_bytes(), json.loads(stats.read_text())
        check_stats(measured, ranks)
        kernels = (rank.get("kernels", measured["kernels"]) for rank in measured["ranks"])
        found.update(conditions.of_nodes(folder), kernels=conditions.each_once(kernels),
                     field=field_in(printed) or field_in(polynomial.read_bytes()))
        shutil.rmtree(folder)
        return Run(setting, seed, ranks, threads, hashlib.sha256(printed).hexdigest(), measured,
                   found)


def say(message: str) -> None:
    print(f"scaling: {message}", file=sys.stderr)


def field_in(text: bytes) -> str:
    """As the first line of a result or of a generated input names it."""
    named = re.match(rb"(?:# |field: )(GF\([\d^]+\))", text)
    return named[1].decode() if named else ""


def check_stats(stats: dict[str, Any], ranks: int) -> None:
    if len(stats["ranks"]) != ranks:
        raise BenchmarkError(f"a job of {ranks} ranks reports {len(stats['ranks'])}: the launcher "
                             "started separate copies, and may belong to another MPI")
    if stats["checkpoints"]["resumed"]:
        raise BenchmarkError("a run resumed from a checkpoint, so its time is not that of a whole "
                             "job; leave out --option=--checkpoint")


def stored_runs(folder: Path, setting: Setting) -> list[Run]:
    runs = load_runs(folder)
    if runs and runs[0].setting != setting:
        raise BenchmarkError(f"{folder} holds another experiment, with "
                             f"{'; '.join(runs[0].setting.differences(setting))}. "
                             "Name a new --output")
    return runs


def sweep(request: Request, commit: str, folder: Path, stored: list[Run]) -> None:
    """Repeats come last, so that a machine's drift shows in the error bars and not in the curve."""
    folder.mkdir(parents=True, exist_ok=True)
    # The nodes of a cluster do not share /tmp, and smpirun cannot take a blank in a path.
    parent = None if request.setting.simulated else folder.resolve()
    with tempfile.TemporaryDirectory(prefix="scratch-", dir=parent) as scratch:
        runner = Runner(request, commit, Path(scratch))
        held = stored if request.one_curve else curve_for(runner.expected, stored)
        if stored and not held:
            say(f"the runs in {folder} had {describe_differences(stored[-1], runner.expected)}. "
                "The new ones get a curve of their own, unless you give --one-curve")
        for repeat, seed, shape in product(range(request.repeats), request.seeds, request.shapes):
            if sum((run.seed, run.ranks, run.threads) == (seed, *shape) for run in held) > repeat:
                continue
            run = runner.measure(seed, *shape)
            run.save(folder)
            held, stored = [*held, run], [*stored, run]
            print(f"seed {seed}, {run.ranks} x {run.threads}: {run.seconds:.3g} s"
                  + f" (run {repeat + 1} of {request.repeats})" * (request.repeats > 1),
                  file=sys.stderr)
            check_results(stored)
