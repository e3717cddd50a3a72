"""Sizing: the lightest frame that meets its targets."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal

from ddcd.analysis.fe.structure import Structure
from ddcd.checks.assessment import Assessment, apply_rules, capacity_ratios, verdict_on
from ddcd.checks.rules import conventional_rules, damage_rules, enforced
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.search.sizing import explanation, proof
from ddcd.search.sizing.margins import Margins, mirrored
from ddcd.search.sizing.milp import nearest_allowed
from ddcd.search.sizing.result import Design, Improvement
from ddcd.search.sizing.search import search, shrink_singly
from ddcd.search.sizing.space import Choice, Space
from ddcd.search.sizing.starts import stressed
from ddcd.search.sizing.trials import Effort, OutOfTimeError, Progress, Trials

Method = Literal["damage", "ec3"]
_RULES = {"damage": damage_rules, "ec3": conventional_rules}


def design(
    case: Case,
    *,
    prove: bool = False,
    compare: bool = False,
    ec3: bool = False,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Design:
    """Choose the sections. After `time_limit` seconds, or on Ctrl-C, the best design so far is returned.

    `prove` analyses every lighter frame. `ec3` sizes by elastic capacity ratios in place of damage,
    and `compare` sets that design beside the damage-controlled one.
    """
    if compare and ec3:
        raise InputError("a comparison already includes the design to EN 1993-1-1. Ask for one of the two.")
    effort = effort_within(time_limit, workers, progress)
    sizer = Sizer(case, "ec3" if ec3 else "damage", effort)
    rival = Sizer(case, "ec3", effort) if compare else None
    sizer.run(prove)
    result = sizer.result()
    if rival is None:
        return result
    if result.stopped:
        return replace(
            result, notes=[*result.notes, "the conventional design was not made: the search stopped."]
        )
    effort.analyses = 0
    rival.run(prove=False)
    return replace(result, conventional=rival.result())


def effort_within(
    time_limit: float | None, workers: int | None, progress: Callable[[Progress], None] | None
) -> Effort:
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit}.")
    if workers is not None and workers < 1:
        raise InputError(f"there must be at least one worker, not {workers}.")
    return Effort(progress, time.monotonic() + (time_limit or math.inf), workers)


class Sizer:
    """One search. With `like`, a search of the same case with other limits, it shares that one's analyses."""

    def __init__(self, case: Case, method: Method, effort: Effort, like: "Sizer | None" = None) -> None:
        self.method, self.effort, self.space = method, effort, Space(case)
        strongest = nearest_allowed(self.space, self.space.strongest, effort)
        if strongest is None:
            raise case.error(
                "no choice of the candidates keeps to design.max_sections and design.taper. "
                "Allow more sections, or offer others."
            )
        self.fallback: Choice = strongest
        self.structure = Structure(self.space.case_of(strongest))
        self.rules = enforced(_RULES[method](self.structure, sizing=True))
        self.trials = Trials(self.space, self.structure, Margins(self.rules), effort)
        self.like, self.mirrored = like, frozenset[str]()
        self.stopped: Literal["time_limit", "interrupted"] | None = None
        self.proven, self.notes = False, list[str]()

    def run(self, prove: bool) -> None:
        try:
            self.effort.begin("searching" if self.method == "damage" else "sizing to EN 1993-1-1")
            self.skip_mirrored()
            self.recall()
            if not self._is_quick(proof.count_lighter(self.space, math.inf, sample=200)[0]):
                search(self.trials, self._starts())
            self._prove(prove)
        except OutOfTimeError:
            self.stopped = "time_limit"
        except KeyboardInterrupt:
            self.stopped = "interrupted"

    def skip_mirrored(self) -> None:
        trials = self.trials
        if self.like:
            self.mirrored, trials.responses = self.like.mirrored, self.like.trials.responses
        elif any(rule.situation.direction < 0 for rule in self.rules):
            self.mirrored = mirrored(self.rules, trials.structure_of(stressed(trials, 2.0) or self.fallback))
        if self.mirrored:
            trials.margins = Margins(
                [rule for rule in self.rules if rule.situation.label not in self.mirrored]
            )
            trials.mirrors = Margins([rule for rule in self.rules if rule.situation.label in self.mirrored])

    def recall(self) -> None:
        """Judge the frames that searches with other limits have analysed, the lightest first."""
        self.trials.many(sorted(self.trials.responses, key=self.space.cost))
        shrink_singly(self.trials)

    def _starts(self) -> Iterator[Choice]:
        """The first does not depend on the case's sections, so poor ones cannot spoil the search."""
        trials, given, recalled = self.trials, self.space.given(), self.trials.closest
        if given := given and nearest_allowed(self.space, given, self.effort):
            trials.one(given)
        if recalled:
            yield recalled.choice
        yield stressed(trials, 2.0) or self.fallback
        if given:
            yield given
        if trials.best is None:
            yield self.fallback
        for column_reserve, reserve in (3.0, 1.5), (1.0, 1.0), (1.0, 2.0):
            yield stressed(trials, column_reserve, reserve) or self.fallback

    def _is_quick(self, designs: float) -> bool:
        """Judged by the work and not by the clock, so that a case always gives the same result."""
        return (
            designs * len(self.trials.margins.rules) * (len(self.structure.members) + 10) <= proof.QUICK_WORK
        )

    def _prove(self, asked: bool) -> None:
        below = self.trials.best.cost if self.trials.best else math.inf
        # A close count takes seconds for a tall frame, where a rough one already rules a quick proof out.
        if not asked and not self._is_quick(proof.count_lighter(self.space, below, sample=200)[0] / 100):
            return
        count = proof.count_lighter(self.space, below)[0]
        if asked and count > proof.MOST_DESIGNS:
            self.notes.append(
                f"no proof was tried: about {count:.1e} frames would have to be analysed. "
                "Use fewer groups or fewer candidates in [design]."
            )
        elif asked or self._is_quick(count):
            undecided = proof.check_lighter(self.trials, count)
            self.proven = not undecided
            if undecided:
                self.notes.append(f"the proof is incomplete: the solver failed on {undecided} of the frames.")

    def _choice(self) -> Choice:
        """A search that stopped before any design passed still has the strongest frame to try."""
        trials = self.trials
        if trials.best:
            return trials.best.choice
        if trials.closest and verdict_on(trials.structure_of(self.fallback), self.rules).misses:
            return trials.closest.choice
        return self.fallback

    def result(self) -> Design:
        """The best frame is analysed afresh, in every direction; that alone decides its status."""
        choice = self._choice()
        structure = self.trials.structure_of(choice)
        verdict = verdict_on(structure, self.rules)
        misses = verdict.misses
        ratios = capacity_ratios(structure) if self.method == "ec3" else None
        explained = not misses and not self.stopped
        return Design(
            status="ok"
            if verdict.meets_targets
            else "not_converged"
            if verdict.is_undecided
            else "infeasible",
            method=self.method,
            assessment=Assessment(structure, apply_rules(structure, damage_rules(structure)), ratios),
            optimality="proven" if self.proven else "local",
            cost=None if misses else self.space.cost(choice),
            analyses=self.effort.analyses,
            history=[Improvement(count, each.cost) for count, each in self.trials.improvements],
            obstacles=explanation.obstacles(self.space, structure, self.rules, choice) if explained else (),
            misses=misses,
            advice=explanation.advice(self.space, choice, misses) if misses and not self.stopped else (),
            stopped=self.stopped,
            notes=self.notes,
        )
