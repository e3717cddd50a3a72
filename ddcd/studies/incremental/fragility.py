"""Lognormal fragility from capacities of which some are only known to lie between bounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np


class Capacity(NamedTuple):
    """Bounds on the intensity at which one record takes the frame beyond a limit.

    Attributes:
        low: The lower bound, in g.
        high: The upper bound, in g. It equals `low` if the capacity is known, and is infinite if the
            limit was never exceeded.
    """

    low: float
    high: float

    @property
    def value(self) -> float | None:
        """The capacity in g, or None if only its bounds are known."""
        return self.low if self.low == self.high else None


@dataclass(frozen=True)
class Fragility:
    """A lognormal fragility curve: P(limit exceeded) = Φ(ln(intensity / median) / dispersion).

    Attributes:
        capacities: The capacity under each record.
        median: The median capacity, in g. None if no capacity is known.
        dispersion: The standard deviation of ln(capacity). None if the capacities do not determine it.
    """

    capacities: Sequence[Capacity]
    median: float | None
    dispersion: float | None

    @property
    def reached(self) -> int:
        """The number of records under which the limit is exceeded."""
        return sum(capacity.high < math.inf for capacity in self.capacities)

    @property
    def censored(self) -> int:
        """The number of records under which the limit was never exceeded."""
        return len(self.capacities) - self.reached

    def probability(self, intensity: float) -> float | None:
        """The probability of exceeding the limit at an intensity in g, or None without a full fit."""
        if self.median is None or self.dispersion is None:
            return None
        return NormalDist(math.log(self.median), self.dispersion).cdf(math.log(intensity))


def fit_fragility(capacities: Sequence[Capacity]) -> Fragility:
    """Fit the curve by maximum likelihood, with censoring (Baker 2015, equation 7)."""
    logarithms = np.log([capacity.low for capacity in capacities if capacity.value])
    bounded = [bounds for bounds in capacities if bounds.value is None and bounds != (0, math.inf)]
    if not logarithms.size:
        return Fragility(capacities, None, None)
    median = math.exp(logarithms.mean())
    if np.ptp(logarithms) < 1e-9 and all(low <= median <= high for low, high in bounded):
        return Fragility(capacities, median, None)
    if not bounded:
        return Fragility(capacities, median, float(logarithms.std()))
    from scipy.stats import CensoredData, norm

    with np.errstate(divide="ignore"):
        intervals = np.log(bounded)
    mean, deviation = norm.fit(CensoredData(logarithms, interval=intervals), loc=logarithms.mean(), scale=0.5)
    return Fragility(capacities, math.exp(mean), float(deviation))
