"""Trilinear steel fibres with kinematic hardening (Kamaris, Hatzigeorgiou and Beskos 2009).

A fibre is two elastic-perfectly-plastic parts side by side: one of modulus E − Eh that yields at εy,
and one of modulus Eh that yields at εu. Its history is their two plastic strains.
"""

from ddcd.arrays import Floats
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, filled, least, load, store, sums, total, where_less
from ddcd.kernel.layout import LAYERS, Record

HISTORY = 3 * LAYERS  # a row holds both parts, then the concrete

# The share of E that never yields. With it a mechanism has an equilibrium, at a huge deformation,
# so it is recognised as a collapse and not met as a singular matrix.
RESIDUAL = 1e-7


@inlined
def _part(strain: Floats, limit: float, shift: float) -> tuple[Floats, Floats]:
    """The elastic strain of a part, and how far it is from yielding (negative once it does)."""
    low, high = shift - limit, shift + limit
    below, to_low, to_high = where_less(strain, high, strain, high), strain - low, filled(high) - strain
    return where_less(below, low, low, below), where_less(to_low, to_high, to_low, to_high)


@inlined
def outer_strain(section: Record, strain: float, curvature: float) -> float:
    return abs(strain - curvature * section.centre) + abs(curvature) * section.extreme


@inlined
def respond(
    section: Record, history: Floats, slot: int, strain: float, curvature: float, floor: float, is_spent: bool
) -> Floats:
    """In lanes: N, M, and the tangent's εε, εκ and κκ terms, with no modulus under `floor` times E.

    Unless it `is_spent`, no fibre has ever reached εu.
    """
    rest = RESIDUAL * section.modulus
    second = section.hardening_modulus
    first = section.modulus - second - rest
    softest = max(floor * section.modulus, rest)
    # A fibre that was committed while yielding is taken to go on yielding.
    edge = 1e-9 * section.yield_strain
    axial = moment = stretch = coupling = bending = filled(0.0)
    for start in range(0, LAYERS, WIDTH):
        lever, area = load(section.levels, start) * -1.0, load(section.areas, start)
        fibre = lever * curvature + strain
        row = slot * HISTORY + start
        early, early_room = _part(fibre - load(history, row), section.yield_strain, section.yield_shift)
        late, hardening = fibre, filled(second)
        if is_spent:
            late, late_room = _part(fibre - load(history, row + LAYERS), section.ultimate_strain, 0.0)
            hardening = where_less(late_room, edge, 0.0, second)
        force = (early * first + late * second + fibre * rest) * area
        modulus = where_less(early_room, edge, 0.0, first) + hardening
        stiffness = where_less(modulus, softest, softest, modulus + rest) * area
        axial, moment = axial + force, moment + force * lever
        stretch, coupling = stretch + stiffness, coupling + stiffness * lever
        bending = bending + stiffness * lever * lever
    return sums((axial, moment, stretch, coupling, bending))


@compiled
def commit(
    section: Record, history: Floats, source: int, slot: int, strain: float, curvature: float
) -> float:
    """Write the history at these deformations. Returns the strain that every fibre can take elastically."""
    margin = section.yield_strain
    for start in range(0, LAYERS, WIDTH):
        fibre = load(section.levels, start) * -curvature + strain
        old, new = source * HISTORY + start, slot * HISTORY + start
        early, early_room = _part(fibre - load(history, old), section.yield_strain, section.yield_shift)
        late, late_room = _part(fibre - load(history, old + LAYERS), section.ultimate_strain, 0.0)
        store(history, new, fibre - early)
        store(history, new + LAYERS, fibre - late)
        margin = min(margin, least(where_less(early_room, late_room, early_room, late_room)))
    return margin


@compiled
def plastic_curvature(section: Record, history: Floats, slot: int) -> float:
    """The curvature that the steel alone would keep if it were unloaded elastically."""
    bent = inertia = filled(0.0)
    for start in range(0, LAYERS, WIDTH):
        lever = filled(section.centre) - load(section.levels, start)
        weight = lever * load(section.areas, start)
        bent, inertia = bent + weight * load(history, slot * HISTORY + start), inertia + weight * lever
    return total(bent) / total(inertia)
