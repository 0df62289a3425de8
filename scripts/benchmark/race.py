"""One input given to fqfactor and to the peers, whose answers must agree."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Optional, Sequence

from .peers import Peer
from .process import BenchmarkError, Outcome
from .program import Problem, Program


class PeerTimes:
    """Runs peers, or recalls their outcomes on the same input from a file of earlier runs."""

    def __init__(self, path: Optional[Path]) -> None:
        self.path = path
        self.recalled = 0
        self.known: dict[str, Any] = json.loads(path.read_text()) if path and path.exists() else {}

    def run(self, peer: Peer, problem: Problem, limit: Optional[float]) -> Outcome:
        key = f"{peer.description} {problem.key}"
        if self.path and key in self.known:
            outcome = Outcome(**self.known[key])
            if outcome.finished or (limit is not None and outcome.seconds >= limit):
                self.recalled += 1
                return outcome
        outcome = peer.run(problem.job, problem.numbers, limit)
        if self.path:
            self.known[key] = asdict(outcome)
            self.path.write_text(json.dumps(self.known))
        return outcome


@dataclass
class Race:
    ours: Outcome
    peers: dict[str, Outcome]
    kernels: dict[str, Outcome] = field(default_factory=dict)  # fqfactor's, with these sets

    @property
    def everyone(self) -> dict[str, Outcome]:
        return {"fqfactor": self.ours, **self.kernels, **self.peers}

    @property
    def best_peer(self) -> Outcome:
        """If it did not finish, its time is a lower bound for all the peers."""
        return min(self.peers.values(), key=lambda outcome: (outcome.seconds, not outcome.finished))


def check_agreement(outcomes: dict[str, Outcome]) -> None:
    answers = {name: outcome.factors for name, outcome in outcomes.items() if outcome.finished}
    if len({str(factors) for factors in answers.values()}) > 1:
        lines = [f"  {name}: {factors}" for name, factors in answers.items()]
        raise BenchmarkError("\n".join(["the factor degrees and multiplicities differ:", *lines]))


@dataclass
class Referee:
    program: Program
    peer_times: PeerTimes
    cap: Optional[float] = None  # seconds for any one run
    enough: Optional[float] = None  # a peer is stopped at this multiple of our longest time
    finish: bool = False  # a peer goes on although another was faster
    kernels: Sequence[str] = ()  # sets that fqfactor runs with as well

    def race(self, problem: Problem, peers: list[Peer]) -> Race:
        ours = self.program.run(problem, self.cap)
        kernels = {name: self.program.run(problem, self.cap, kernels=name) for name in self.kernels}
        limits = [self.cap] if self.cap else []
        if self.enough:
            limits.append(self.enough * max(run.seconds for run in [ours, *kernels.values()]))
        outcomes = {}
        for peer in peers:
            outcome = self.peer_times.run(peer, problem, min(limits, default=None))
            outcomes[peer.name] = outcome
            if outcome.finished and not self.finish:
                limits.append(outcome.seconds)
        race = Race(ours, outcomes, kernels)
        check_agreement(race.everyone)
        return race
