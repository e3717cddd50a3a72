"""What every kind of member does with its basic forces."""

from typing import Any

from ddcd.kernel.jit import inlined
from ddcd.kernel.lanes import load
from ddcd.kernel.layout import SLOTS, Record

Triple = tuple[float, float, float]
Symmetric = tuple[float, float, float, float, float, float]  # NN, Na, Nb, aa, ab, bb
Point = tuple[Any, Any, Any, Any, Any]  # ξ, then the rule's `bend` and `pull` there
SpanLoad = tuple[float, float, float, float]


@inlined
def span_load(element: Record, held: float, factor: float) -> SpanLoad:
    """Axial loads times L, and transverse loads times −L², at both ends."""
    length, stays, grows = element.length, element.held, element.growing
    return (
        (held * stays[0] + factor * grows[0]) * length,
        (held * stays[1] + factor * grows[1]) * length,
        (held * stays[2] + factor * grows[2]) * -(length**2),
        (held * stays[3] + factor * grows[3]) * -(length**2),
    )


@inlined
def leaning_load(element: Record, factor: float) -> float:
    """The weight of gravity frames that leans on this element."""
    return element.held[4] + factor * element.growing[4]


@inlined
def point(rule: Record, index: int) -> Point:
    return rule.at[index], rule.bend[0, index], rule.bend[1, index], rule.pull[0, index], rule.pull[1, index]


@inlined
def points(rule: Record, start: int) -> Point:
    """Eight of them, in lanes."""
    bend, pull = rule.bend, rule.pull
    return (
        load(rule.at, start),
        load(bend, start),
        load(bend, SLOTS + start),
        load(pull, start),
        load(pull, SLOTS + start),
    )


@inlined
def section_forces(where: Point, force: Triple, span: SpanLoad) -> tuple[Any, Any]:
    """First-order N and M."""
    at, bend_start, bend_end, pull_start, pull_end = where
    ends = force[1] + (force[2] - force[1]) * at
    return force[0] + span[0] * pull_start + span[1] * pull_end, ends + span[2] * bend_start + span[
        3
    ] * bend_end


@inlined
def basic_forces(element: Record) -> Triple:
    return element.force[0], element.force[1], element.force[2]


@inlined
def invert(element: Record, section: Record, flexibility: Symmetric, reached: Triple, rate: Triple) -> int:
    """Set the element's stiffness, pending forces and rate from its flexibility in bending and stretching.

    `reached` is the deformation that its inside accounts for, and `rate` the change of that for a unit
    of load factor. Returns the count of negative eigenvalues of the flexibility.
    """
    nn, na, nb, aa, ab, bb = flexibility
    shear = section.shear_flexibility * element.per_length
    aa, ab, bb = aa + shear + element.slack[0], ab - shear, bb + shear + element.slack[1]
    slip = shear * (element.force[2] - element.force[1])
    # LDLᵀ in the order a, b, N. A released end has no stiffness: its inverse pivot is zero.
    per_a = 0.0 if element.released[0] else 1 / aa
    b_on_a, n_on_a = ab * per_a, na * per_a
    per_b = 0.0 if element.released[1] else 1 / (bb - ab * b_on_a)
    left = nb - ab * n_on_a
    n_on_b = left * per_b
    per_n = 1 / (nn - na * n_on_a - left * n_on_b)
    n_to_a = b_on_a * n_on_b - n_on_a
    stiffness = element.stiffness
    stiffness[0, 0] = per_n
    stiffness[0, 1] = stiffness[1, 0] = n_to_a * per_n
    stiffness[0, 2] = stiffness[2, 0] = -n_on_b * per_n
    stiffness[1, 1] = per_a + b_on_a**2 * per_b + n_to_a**2 * per_n
    stiffness[1, 2] = stiffness[2, 1] = -b_on_a * per_b - n_to_a * n_on_b * per_n
    stiffness[2, 2] = per_b + n_on_b**2 * per_n
    deformation = element.deformation
    gap = (
        deformation[0] - reached[0],
        deformation[1] - reached[1] - element.kink[0] + slip,
        deformation[2] - reached[2] - element.kink[1] - slip,
    )
    for row in range(3):
        element.pending[row] = times_stiffness(element, row, gap)
        element.rate[row] = -times_stiffness(element, row, rate)
    return (per_a < 0) + (per_b < 0) + (per_n < 0)


@inlined
def times_stiffness(element: Record, row: int, deformation: Triple) -> float:
    stiffness = element.stiffness
    bending = stiffness[row, 1] * deformation[1] + stiffness[row, 2] * deformation[2]
    return stiffness[row, 0] * deformation[0] + bending
