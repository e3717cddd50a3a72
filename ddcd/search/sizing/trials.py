"""Candidate frames: each is analysed once, and the best so far is always at hand."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.threads import in_threads
from ddcd.arrays import Floats
from ddcd.checks.outcome import UNFINISHED
from ddcd.search.sizing.margins import Margins, Response
from ddcd.search.sizing.space import Choice, Space


class Trial(NamedTuple):
    """`violation` sums the positive `excess`, which is None for a frame whose analysis was not completed."""

    choice: Choice
    cost: float
    excess: Floats | None
    violation: float
    undecided: bool = False

    @property
    def passes(self) -> bool:
        return self.violation == 0

    @property
    def rank(self) -> tuple[float, float]:
        """The lower is the better."""
        return self.violation, self.cost


class Progress(NamedTuple):
    """`best` is the mass in kg, or the cost, of the best design so far. `left` counts down during a proof."""

    stage: str
    analyses: int
    best: float | None
    left: int | None = None


class OutOfTimeError(Exception):
    """The time limit has passed."""


@dataclass
class Effort:
    """What a run may spend, and what it has spent."""

    progress: Callable[[Progress], None] | None = None
    deadline: float = math.inf  # on the monotonic clock
    workers: int | None = None
    analyses: int = 0
    programme_seconds: float = 0.0
    stage: str = "searching"
    topic: str = ""
    left: int | None = None

    def begin(self, stage: str, left: int | None = None) -> None:
        self.stage, self.left = f"{self.topic}: {stage}" if self.topic else stage, left

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def report(self, best: Trial | None) -> None:
        if self.progress:
            self.progress(Progress(self.stage, self.analyses, best.cost if best else None, self.left))
        if self.seconds_left <= 0:
            raise OutOfTimeError


@dataclass
class Trials:
    """`improvements` holds each design that was the best in its turn, with the count of analyses by then.

    `mirrors` are the directions that `margins` leaves out. Only a design about to become the best needs them.
    """

    space: Space
    structure: Structure
    margins: Margins
    effort: Effort
    mirrors: Margins | None = None
    responses: dict[Choice, Response] = field(default_factory=dict)
    tried: dict[Choice, Trial] = field(default_factory=dict)
    improvements: list[tuple[int, Trial]] = field(default_factory=list)
    closest: Trial | None = None

    @property
    def best(self) -> Trial | None:
        return self.improvements[-1][1] if self.improvements else None

    def structure_of(self, choice: Choice) -> Structure:
        return self.structure.with_case(self.space.case_of(choice))

    def one(self, choice: Choice) -> Trial:
        return self.many([choice])[0]

    def many(self, choices: Iterable[Choice], *, remember: bool = True) -> list[Trial]:
        wanted = list(choices)
        found = {choice: self.tried[choice] for choice in wanted if choice in self.tried}
        fresh = [choice for choice in dict.fromkeys(wanted) if choice not in found]
        allowed = self.space.allowed(np.array(fresh)).tolist() if fresh else []
        responses = in_threads(self._respond, fresh, self.effort.workers)
        for choice, response, is_allowed in zip(fresh, responses, allowed, strict=True):
            self.effort.analyses += choice not in self.responses
            trial = self._judge(choice, response, self.margins)
            found[choice] = trial = self._confirm(trial) if is_allowed else trial
            if remember or trial.passes:
                self.tried[choice] = trial
                if not response.solver_failed:  # That verdict depends on the limits, so it is not shared.
                    self.responses[choice] = response
            if is_allowed:
                self._rank(trial)
            self.effort.report(self.best)
        return [found[choice] for choice in wanted]

    def _respond(self, choice: Choice) -> Response:
        return self.responses.get(choice) or self.margins.respond(self.structure_of(choice))

    def _confirm(self, trial: Trial) -> Trial:
        if self.mirrors is None or not self._improves(trial):
            return trial
        other = self._judge(trial.choice, self.mirrors.respond(self.structure_of(trial.choice)), self.mirrors)
        return trial._replace(violation=other.violation, undecided=other.undecided)

    def _improves(self, trial: Trial) -> bool:
        return trial.passes and (self.best is None or trial.cost < self.best.cost)

    def _judge(self, choice: Choice, response: Response, margins: Margins) -> Trial:
        cost = self.space.cost(choice)
        if response.values is None:
            return Trial(choice, cost, None, response.shortfall * UNFINISHED**3, response.undecided)
        excess = margins.excess(response.values).clip(-UNFINISHED, UNFINISHED)
        return Trial(choice, cost, excess, float(excess.clip(0).sum()))

    def _rank(self, trial: Trial) -> None:
        if self._improves(trial):
            self.improvements.append((self.effort.analyses, trial))
        if self.closest is None or trial.rank < self.closest.rank:
            self.closest = trial
