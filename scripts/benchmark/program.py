"""fqfactor's side of the benchmark: making the inputs, and timed runs of the whole process."""

import hashlib
import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from .process import ROOT, Argument, Outcome, output_of


@dataclass(frozen=True)
class Problem:
    job: str
    path: Path  # as fqfactor reads it
    numbers: str  # as the peers' drivers read it

    @property
    def key(self) -> str:
        return hashlib.sha256((self.job + self.numbers).encode()).hexdigest()


def driver_numbers(polynomial: dict[str, Any]) -> str:
    """A polynomial from `generate --format json`, in the form that tests/bench/driver.h gives."""
    field, coefficients = polynomial["field"], polynomial["coefficients"]
    if field["k"] > 1:
        coefficients = field["modulus"] + [digit for each in coefficients for digit in each]
    return "\n".join([field["p"], str(field["k"]), str(polynomial["degree"]), *coefficients, ""])


def factors_in(result: dict[str, Any]) -> list[list[int]]:
    if "roots" in result:
        return [[1, 1] for _ in result["roots"]]
    return sorted([factor["degree"], factor["multiplicity"]] for factor in result["factors"])


def with_kernels(name: Optional[str]) -> Optional[dict[str, str]]:
    return {**os.environ, "FQFACTOR_KERNELS": name} if name else None


class Program:
    def __init__(self, scratch: Path) -> None:
        self.path = Path(os.environ["FQFACTOR"])
        self.scratch = scratch

    def version(self) -> str:
        return "; ".join(output_of(self.path, "--version").splitlines())

    def check_kernels(self, name: str) -> None:
        """Fails with the program's own message unless this CPU runs that kernel set."""
        output_of(self.path, "--version", environment=with_kernels(name))

    def generate(self, job: str, *arguments: Argument) -> Problem:
        """Makes an input, which replaces the one before."""
        path = self.scratch / "input.txt"
        output_of(self.path, "generate", *arguments, "--output", path)
        polynomial = json.loads(output_of(self.path, "generate", *arguments, "--format", "json"))
        return Problem(job, path, driver_numbers(polynomial))

    def run(self, problem: Problem, limit: Optional[float] = None, threads: int = 1,
            ranks: int = 1, kernels: Optional[str] = None) -> Outcome:
        """Several ranks are kept to a core each, and may lend those to each other."""
        command: list[Argument] = [self.path, problem.job, "--threads", threads]
        if ranks > 1:
            cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:ranks]))
            command = ["taskset", "--cpu-list", cores, ROOT / "scripts/lib/mpirun-here", ranks,
                       self.path, problem.job]
        start = time.perf_counter()
        try:
            result = output_of(*command, "--quiet", "--format", "json", problem.path, limit=limit,
                               environment=with_kernels(kernels))
        except subprocess.TimeoutExpired as expired:
            return Outcome(expired.timeout)
        return Outcome(time.perf_counter() - start, factors_in(json.loads(result)))
