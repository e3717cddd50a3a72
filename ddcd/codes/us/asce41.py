"""The coefficient method of ASCE 41-17, 7.4.3.3. Periods are in s, and `mu` is the strength ratio."""

from itertools import pairwise

# EN 1998-1 soils A to E are taken as site classes B, C, D, E and D.
_SITE_FACTOR = {"A": 130, "B": 90, "C": 60, "D": 60, "E": 60}
_C0 = ((1, 1.0), (2, 1.2), (3, 1.3), (5, 1.4), (10, 1.5))


def c0(storeys: int) -> float:
    """C0, from spectral to roof displacement: Table 7-5 for any load pattern, interpolated."""
    for (low, at_low), (high, at_high) in pairwise(_C0):
        if storeys <= high:
            return at_low + (at_high - at_low) * max(storeys - low, 0) / (high - low)
    return _C0[-1][1]


def c1(mu: float, period: float, soil: str) -> float:
    """C1, inelastic over elastic displacement, equation 7-29."""
    if period >= 1.0 or mu <= 1:
        return 1.0
    return 1 + (mu - 1) / (_SITE_FACTOR[soil] * max(period, 0.2) ** 2)


def c2(mu: float, period: float) -> float:
    """C2, for pinching and degradation, equation 7-30."""
    if period > 0.7 or mu <= 1:
        return 1.0
    return 1 + ((mu - 1) / period) ** 2 / 800


def mass_factor(storeys: int, period: float) -> float:
    """Cm of a steel frame, Table 7-4."""
    return 0.9 if storeys >= 3 and period <= 1.0 else 1.0
