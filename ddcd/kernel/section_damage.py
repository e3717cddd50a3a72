"""Section damage from axial force and moment (Kamaris, Hatzigeorgiou and Beskos 2009)."""

import math

from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, filled, least, load, where_less
from ddcd.kernel.layout import FAILURE, FIRST_YIELD, PLASTIC, SIDES, Record

UNSTRESSED = -2.0  # the least signed damage


@compiled
def _reach(section: Record, curve: int, axial: float, moment: float) -> float:
    """The share of the way from the origin to a curve that is given by its sides."""
    lowest = filled(0.0)
    for start in range(2 * SIDES * curve, 2 * SIDES * curve + section.sides[curve], WIDTH):
        share = load(section.curves, start) * -axial - load(section.curves, start + SIDES) * moment
        lowest = where_less(share, lowest, share, lowest)
    return -least(lowest)


@inlined
def _used(section: Record, curve: int, axial: float, moment: float) -> float:
    if section.sides[curve] == 0:
        return abs(axial) * section.per_yield[0] + abs(moment) * section.per_yield[1]
    return _reach(section, curve, axial, moment)


@inlined
def utilisation(section: Record, axial: float, moment: float) -> float:
    """It is 1 on the first-yield curve, whose formula is |N|/Ny + |M|/My = 1."""
    return _used(section, FIRST_YIELD, axial, moment)


@compiled
def yield_side(section: Record, axial: float, moment: float) -> tuple[float, float]:
    """a and b of the side of the first-yield curve that these forces point at."""
    best = math.copysign(section.per_yield[0], axial), math.copysign(section.per_yield[1], moment)
    for side in range(section.sides[FIRST_YIELD]):
        a, b = section.curves[FIRST_YIELD, 0, side], section.curves[FIRST_YIELD, 1, side]
        if side == 0 or a * axial + b * moment > best[0] * axial + best[1] * moment:
            best = a, b
    return best


@compiled
def plastic_moments(section: Record, axial: float) -> tuple[float, float]:
    """The sagging and the hogging moment on the plastic curve at this axial force, both positive."""
    sagging = hogging = math.inf
    for side in range(section.sides[PLASTIC]):
        left, per_moment = 1 - section.curves[PLASTIC, 0, side] * axial, section.curves[PLASTIC, 1, side]
        if per_moment > 0:
            sagging = min(sagging, left / per_moment)
        elif per_moment < 0:
            hogging = min(hogging, -left / per_moment)
    return max(sagging, 0.0), max(hogging, 0.0)


@compiled
def signed_damage(section: Record, lower: int, axial: float, moment: float) -> float:
    """Ds = AS/AB along the ray through (N, M), continued below 0 inside the `lower` curve.

    The failure curve's formula is M/Mu + (N/Nu)² = 1.
    """
    used = _used(section, lower, axial, moment)
    if used == 0:
        return UNSTRESSED
    if section.sides[FAILURE] == 0:
        pulled, bent = axial * section.per_failure[0], abs(moment) * section.per_failure[1]
        failed = (bent + math.sqrt(bent**2 + 4 * pulled**2)) / 2
    else:
        failed = _used(section, FAILURE, axial, moment)
    return max(failed * (used - 1) / max(used - failed, 1e-9 * used), UNSTRESSED)
