"""A candidate frame's response as one vector, with a row for each requirement that a search follows."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.arrays import Floats
from ddcd.checks.outcome import Outcome, Rule
from ddcd.checks.requirement import Requirement
from ddcd.checks.verdict import Verdict

MIRROR_TOLERANCE = 2e-4  # in excess; a design is confirmed in both directions whatever this is


class Response(NamedTuple):
    """`values` is None when an analysis was not completed; then `shortfall` ranks how far it came.

    Where the `solver_failed`, the frame is `undecided` unless it is seen to miss a limit all the same.
    """

    values: Floats | None
    shortfall: float = 0.0
    solver_failed: bool = False
    undecided: bool = False


class _Rows:
    """Takes the worst of the subjects that share a key."""

    def __init__(self, requirement: Requirement) -> None:
        numbers: dict[Hashable, int] = {}
        rows = np.array([numbers.setdefault(key, len(numbers)) for key in requirement.keys])
        self.requirement = requirement
        self.order = np.argsort(rows, kind="stable")
        self.starts = np.flatnonzero(np.diff(rows[self.order], prepend=-1))

    def worst(self, values: Floats) -> Floats:
        return np.maximum.reduceat(self.requirement.sign * values[self.order], self.starts)


class Margins:
    """Responses do not depend on the limits, so searches with other targets can share them."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        self._rows = [[_Rows(requirement) for requirement in rule.requirements] for rule in rules]
        every = [rows for of_rule in self._rows for rows in of_rule]
        self._limits = np.concatenate([rows.worst(rows.requirement.limits) for rows in every])
        self._scales = np.concatenate([np.full(len(rows.starts), rows.requirement.scale) for rows in every])

    def respond(self, structure: Structure) -> Response:
        values: list[Floats] = []
        for rule, of_rule in zip(self.rules, self._rows, strict=True):
            outcome = rule.apply(structure)
            if not outcome.is_complete:
                failed = outcome.scenario.status == "not_converged"
                undecided = (
                    failed
                    and Verdict.of_all(each.apply(structure).verdict for each in self.rules).is_undecided
                )
                return Response(None, outcome.shortfall().excess, failed, undecided)
            values += [rows.worst(rows.requirement.measure(outcome.scenario)) for rows in of_rule]
        return Response(np.nan_to_num(np.concatenate(values), nan=1e9, posinf=1e9, neginf=-1e9))

    def excess(self, values: Floats) -> Floats:
        return (values - self._limits) / self._scales


def mirrored(rules: Sequence[Rule], structure: Structure) -> frozenset[str]:
    """The situations towards -x in which every group of this frame fares as it does towards +x."""
    twins = {(rule.situation.name, rule.situation.direction): rule for rule in rules}
    return frozenset(
        rule.situation.label
        for (name, direction), rule in twins.items()
        if direction < 0 and _fare_alike(twins[name, 1].apply(structure), rule.apply(structure))
    )


def _fare_alike(one: Outcome, other: Outcome) -> bool:
    if not (one.is_complete and other.is_complete):
        return False
    return np.allclose(_by_key(one), _by_key(other), rtol=0, atol=MIRROR_TOLERANCE)


def _by_key(outcome: Outcome) -> list[float]:
    """The largest excess of each key. A mirror swaps a beam's halves, so these are taken together."""
    found: dict[Hashable, float] = {}
    for requirement in outcome.rule.requirements:
        excess = requirement.excess(requirement.measure(outcome.scenario))
        for key, value in zip(requirement.keys, excess, strict=True):
            row = (
                requirement.check,
                key[:-1] if requirement.check == "damage" and isinstance(key, tuple) else key,
            )
            found[row] = max(found.get(row, -np.inf), value)
    return list(found.values())
