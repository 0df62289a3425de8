"""Results as Markdown, printed as they come, and as JSON."""

import json
import platform
from dataclasses import asdict
from pathlib import Path
from typing import Any, Optional, Sequence

from .process import Outcome


def processor() -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.machine()


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{float(f'{value:.3g}'):f}".rstrip("0").rstrip(".") if value < 100 else f"{value:.0f}"


def total(outcomes: Sequence[Outcome]) -> Outcome:
    """The sum of the times, which counts as finished only if all runs did."""
    finished = all(outcome.finished for outcome in outcomes)
    return Outcome(sum(outcome.seconds for outcome in outcomes), [] if finished else None)


def seconds(outcome: Optional[Outcome]) -> str:
    if outcome is None:
        return "-"
    return ("" if outcome.finished else "> ") + figure(outcome.seconds)


def ratio(theirs: Outcome, ours: Outcome) -> str:
    if not theirs.finished and not ours.finished:
        return "-"
    bound = "< " if not ours.finished else "> " if not theirs.finished else ""
    return f"{bound}{theirs.seconds / ours.seconds:.2f}"


class Report:
    def __init__(self, versions: dict[str, str], json_path: Optional[Path]) -> None:
        self.json_path = json_path
        self.document: dict[str, Any] = {"cpu": processor(), "versions": versions, "results": []}
        for line in [self.document["cpu"], *versions.values()]:
            print(f"- {line}")

    def begin_table(self, caption: str, *columns: str) -> None:
        print(f"\n{caption}\n")
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def row(self, *cells: object) -> None:
        print("|", " | ".join(str(cell) for cell in cells), "|", flush=True)

    def record(self, **result: object) -> None:
        """Saves after each result, so that an interrupted run keeps what it has measured."""
        self.document["results"].append(result)
        if self.json_path:
            self.json_path.write_text(json.dumps(self.document, default=asdict) + "\n")
