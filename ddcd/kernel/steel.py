"""Trilinear steel fibres with kinematic hardening (Kamaris, Hatzigeorgiou and Beskos 2009).

A fibre is two elastic-perfectly-plastic parts side by side: one of modulus E − Eh that yields at εy,
and one of modulus Eh that yields at εu. Its history is their two plastic strains.
"""

from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, filled, least, load, store, total, where_less
from ddcd.kernel.layout import LAYERS, Floats, Record

HISTORY = 2 * LAYERS

# The share of E that never yields. With it a mechanism has an equilibrium, at a huge deformation,
# so it is recognised as a collapse and not met as a singular matrix.
RESIDUAL = 1e-7


@inlined
def _part(strain: Floats, limit: float) -> tuple[Floats, Floats]:
    """The elastic strain of a part, and how far it is from yielding (negative once it does)."""
    size = where_less(strain, 0.0, strain * -1.0, strain)
    below = where_less(strain, limit, strain, limit)
    return where_less(below, -limit, -limit, below), filled(limit) - size


@inlined
def respond(
    section: Record, history: Floats, slot: int, strain: float, curvature: float
) -> tuple[float, float, float, float, float]:
    """N, M, and the tangent's εε, εκ and κκ terms."""
    rest = RESIDUAL * section.modulus
    second = section.hardening_modulus
    first = section.modulus - second - rest
    # A fibre that was committed while yielding is taken to go on yielding.
    edge = 1e-9 * section.yield_strain
    axial = moment = stretch = coupling = bending = filled(0.0)
    for start in range(0, LAYERS, WIDTH):
        lever, area = load(section.levels, start) * -1.0, load(section.areas, start)
        fibre = lever * curvature + strain
        row = slot * HISTORY + start
        early, early_room = _part(fibre - load(history, row), section.yield_strain)
        late, late_room = _part(fibre - load(history, row + LAYERS), section.ultimate_strain)
        force = (early * first + late * second + fibre * rest) * area
        modulus = where_less(early_room, edge, 0.0, first) + where_less(late_room, edge, 0.0, second)
        stiffness = (modulus + rest) * area
        axial, moment = axial + force, moment + force * lever
        stretch, coupling = stretch + stiffness, coupling + stiffness * lever
        bending = bending + stiffness * lever * lever
    return total(axial), total(moment), total(stretch), total(coupling), total(bending)


@compiled
def commit(
    section: Record, history: Floats, source: int, slot: int, strain: float, curvature: float
) -> float:
    """Write the history at these deformations. Returns the strain that every fibre can take elastically."""
    margin = section.yield_strain
    for start in range(0, LAYERS, WIDTH):
        fibre = load(section.levels, start) * -curvature + strain
        for part, limit in ((start, section.yield_strain), (start + LAYERS, section.ultimate_strain)):
            elastic, room = _part(fibre - load(history, source * HISTORY + part), limit)
            store(history, slot * HISTORY + part, fibre - elastic)
            margin = min(margin, least(room))
    return margin
