"""Running other programs, and the outcome of a timed run."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Union

ROOT = Path(__file__).resolve().parents[2]

Argument = Union[str, int, Path]


class BenchmarkError(Exception):
    """Ends the benchmark with a message and no traceback."""


@dataclass
class Outcome:
    """A finished run, or one that was stopped after `seconds`."""

    seconds: float
    factors: Optional[list[list[int]]] = None  # sorted pairs of degree and multiplicity

    @property
    def finished(self) -> bool:
        return self.factors is not None


def build_dir() -> Path:
    return Path(os.environ.get("FQFACTOR_BUILD_DIR", ROOT / "build"))


def output_of(*command: Argument, text: str = "", limit: Optional[float] = None,
              environment: Optional[dict[str, str]] = None, what: str = "") -> str:
    """The standard output of a command that reads `text` and must succeed.

    `what` stands for a long command in the message of its failure.
    """
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, input=text, capture_output=True, text=True, timeout=limit,
                              env=environment, errors="replace")
    except OSError as error:
        raise BenchmarkError(f"cannot run {words[0]}: {error.strerror}") from error
    if done.returncode != 0:
        raise BenchmarkError(f"{what or ' '.join(words)} ended with {done.returncode}:\n"
                             + done.stderr.rstrip())
    return done.stdout
