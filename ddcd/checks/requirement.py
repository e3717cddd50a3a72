"""One check of one analysis, as signed margins. Assessment, sizing and the largest load all use these."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.findings import Finding

Measure = Callable[[StaticResult], Floats]

# Overshooting a limit by 2% ranks with one point of damage, since both take about as much steel to cure.
RATIO_SCALE = 2.0


@dataclass(frozen=True)
class Requirement:
    """`measure` gives one value for each of `subjects`; nothing else here depends on the sections.

    Subjects with equal `keys` share a limit and a section, so a search follows only the worst of them.
    A value may run below zero, to show how far it is from starting to grow; it is reported as zero.
    Likewise it is reported as no more than `ceiling`.
    """

    check: str
    subjects: Sequence[str]
    keys: Sequence[Hashable]
    measure: Measure
    limits: Floats
    scale: float
    enforced: bool = True
    at_least: bool = False
    ceiling: float = 1e9

    @property
    def sign(self) -> int:
        return -1 if self.at_least else 1

    def with_values(self, values: Floats) -> "Requirement":
        return replace(self, measure=partial(_given, values))

    def excess(self, values: Floats) -> Floats:
        """Positive where the requirement is missed. A value that is no number misses."""
        return np.nan_to_num(
            self.sign * (values - self.limits) / self.scale, nan=1e9, posinf=1e9, neginf=-1e9
        )

    def findings(self, scenario: StaticResult, label: str) -> list[Finding]:
        """Every subject that misses, or else the one that comes closest."""
        values = self.measure(scenario)
        excess = self.excess(values)
        chosen = np.flatnonzero(excess > 0).tolist() or [int(excess.round(6).argmax())]
        shown = np.nan_to_num(values, nan=1e9).clip(0, self.ceiling)
        return [
            Finding(
                self.check,
                self.check,
                label,
                self.subjects[i],
                float(shown[i]),
                float(self.limits[i]),
                float(excess[i]),
                self.enforced,
                self.at_least,
            )
            for i in chosen
        ]


def _given(values: Floats, _: StaticResult) -> Floats:
    return values


def limited(
    check: str,
    subjects: Sequence[str],
    measure: Measure,
    limit: float,
    *,
    keys: Sequence[Hashable] | None = None,
    enforced: bool = True,
    at_least: bool = False,
    scale: float | None = None,
) -> list[Requirement]:
    """A requirement with one limit for all its subjects, or none when it has no subjects."""
    if not subjects:
        return []
    limits = np.full(len(subjects), limit, dtype=float)
    scale = scale or RATIO_SCALE * limit or 1.0
    return [Requirement(check, subjects, keys or subjects, measure, limits, scale, enforced, at_least)]
