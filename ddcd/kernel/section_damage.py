"""Section damage from axial force and moment (Kamaris, Hatzigeorgiou and Beskos 2009)."""

import math

from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import LAYERS, Record

UNSTRESSED = -2.0  # the least signed damage


@inlined
def utilisation(section: Record, axial: float, moment: float) -> float:
    """|N|/Ny + |M|/My, which is 1 on the first-yield curve."""
    return abs(axial) * section.per_yield[0] + abs(moment) * section.per_yield[1]


@compiled
def failure_ratio(section: Record, axial: float, moment: float) -> float:
    """The share of the way from the origin to the failure curve: M/Mu + (N/Nu)² = 1, or its sides."""
    sides = section.failure_sides
    if sides[0, 1] == 0:
        pulled, bent = axial * section.per_failure[0], abs(moment) * section.per_failure[1]
        return (bent + math.sqrt(bent**2 + 4 * pulled**2)) / 2
    ratio = 0.0
    for side in range(LAYERS // 2):
        ratio = max(ratio, sides[side, 0] * abs(axial) + sides[side, 1] * abs(moment))
    return ratio


@compiled
def signed_damage(section: Record, axial: float, moment: float) -> float:
    """Ds = AS/AB along the ray through (N, M), continued below 0 inside the first-yield curve."""
    used, failed = utilisation(section, axial, moment), failure_ratio(section, axial, moment)
    if used == 0:
        return UNSTRESSED
    return max(failed * (used - 1) / max(used - failed, 1e-9 * used), UNSTRESSED)
