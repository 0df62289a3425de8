"""Building and running the drivers of NTL, FLINT and PARI, from tests/bench."""

import hashlib
import os
import select
import subprocess
from functools import cached_property
from pathlib import Path
from typing import Optional

from .process import ROOT, Argument, BenchmarkError, Outcome, build_dir, output_of

SOURCES = ROOT / "tests/bench"

# For each peer: its compiler, its driver, a header that its prefix must hold, and its libraries.
RECIPES = {
    "ntl": ("g++", "ntl.cpp", "NTL/ZZ.h", ["-lntl", "-lgf2x", "-lgmp", "-pthread"]),
    "flint": ("gcc", "flint.c", "flint/flint.h", ["-lflint", "-lgmp", "-lm"]),
    "pari": ("gcc", "pari.c", "pari/pari.h", ["-lpari", "-lgmp", "-lm"]),
}

ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class Peer:
    def __init__(self, name: str, prefix: Optional[Path] = None) -> None:
        self.name = name
        self.prefix = prefix.resolve() if prefix else None
        header = RECIPES[name][2]
        if self.prefix and not (self.prefix / "include" / header).exists():
            raise BenchmarkError(f"{prefix} is no prefix of {name}: it lacks include/{header}")

    @cached_property
    def driver(self) -> Path:
        """Built on first use, and again when its sources or its prefix's libraries change."""
        compiler, source, _, libraries = RECIPES[self.name]
        inputs = [SOURCES / source, SOURCES / "driver.c", SOURCES / "driver.h"]
        # A tuned NTL's headers refuse to compile without the instructions that it was built for.
        flags: list[Argument] = ["-O2", "-march=native", "-D_GNU_SOURCE"]
        flags += [f"-I{ROOT / 'src'}", f"-I{ROOT / 'tests'}"]
        if self.prefix:
            flags += [f"-I{self.prefix}/include", f"-L{self.prefix}/lib",
                      f"-Wl,-rpath,{self.prefix}/lib"]
            inputs += self.prefix.glob(f"lib/lib{self.name}.*")
        digest = hashlib.sha256(str(self.prefix).encode()).hexdigest()[:8]
        path = build_dir() / "bench" / f"{self.name}-{digest}"
        if not path.exists() or path.stat().st_mtime < max(i.stat().st_mtime for i in inputs):
            path.parent.mkdir(parents=True, exist_ok=True)
            output_of(compiler, *flags, SOURCES / source, "-x", "c", SOURCES / "driver.c",
                      *libraries, "-o", path)
        return path

    @cached_property
    def description(self) -> str:
        origin = "built separately" if self.prefix else "the system's package"
        return f"{output_of(self.driver, 'version').strip()} ({origin})"

    def run(self, job: str, numbers: str, limit: Optional[float]) -> Outcome:
        """Times the peer's own call, and stops it after `limit` seconds of that call."""
        with subprocess.Popen([self.driver, job], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              bufsize=0, env=ONE_THREAD) as process:
            assert process.stdin and process.stdout
            try:
                with open(process.stdin.fileno(), "w", closefd=False) as pipe:
                    pipe.write(numbers)
                process.stdin.close()
                process.stdout.readline()  # the driver has read the problem and starts its clock
                if limit is not None and not select.select([process.stdout], [], [], limit)[0]:
                    return Outcome(limit)
                lines = [line.split() for line in process.stdout.read().splitlines()]
                process.wait()
            except BrokenPipeError:
                process.wait()
            finally:
                process.kill()
        if process.returncode != 0:
            raise BenchmarkError(f"the driver of {self.name} ended with {process.returncode}")
        return Outcome(float(lines[0][1]), sorted([int(d), int(m)] for _, d, m in lines[1:]))

    def time_kernels(self, numbers: str) -> str:
        return output_of(self.driver, "kernels", text=numbers, environment=ONE_THREAD)
