"""Lognormal fragility from capacities of which some are only known to lie between bounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np


class Capacity(NamedTuple):
    """Bounds on the intensity that takes a frame to a limit. They are equal if it is known."""

    low: float
    high: float

    @property
    def value(self) -> float | None:
        return self.low if self.low == self.high else None


@dataclass(frozen=True)
class Fragility:
    """P(limit passed) = Φ(ln(intensity / median) / dispersion). Either is None if the records do not tell."""

    capacities: Sequence[Capacity]
    median: float | None
    dispersion: float | None

    @property
    def reached(self) -> int:
        return sum(capacity.high < math.inf for capacity in self.capacities)

    @property
    def censored(self) -> int:
        return len(self.capacities) - self.reached

    def probability(self, intensity: float) -> float | None:
        if self.median is None or self.dispersion is None:
            return None
        return NormalDist(math.log(self.median), self.dispersion).cdf(math.log(intensity))


def fit_fragility(capacities: Sequence[Capacity]) -> Fragility:
    """By maximum likelihood, with censoring (Baker 2015, equation 7)."""
    known = np.log([each.low for each in capacities if each.value])
    bounded = [each for each in capacities if each.value is None and each != (0, math.inf)]
    if not known.size:
        return Fragility(capacities, None, None)
    median = math.exp(known.mean())
    if np.ptp(known) < 1e-9 and all(each.low <= median <= each.high for each in bounded):
        return Fragility(capacities, median, None)
    if not bounded:
        return Fragility(capacities, median, float(known.std()))
    from scipy.stats import CensoredData, norm

    with np.errstate(divide="ignore"):
        intervals = np.log(bounded)
    mean, deviation = norm.fit(CensoredData(known, interval=intervals), loc=known.mean(), scale=0.5)
    return Fragility(capacities, math.exp(mean), float(deviation))
