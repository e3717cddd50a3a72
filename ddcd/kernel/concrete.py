"""Concrete fibres, on the curve of Sakino, Nakahara, Morino and Nishiyama (2004).

They take no tension, and unload with their initial modulus. A fibre's history is its lasting shortening.
"""

from ddcd.arrays import Floats
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, filled, lane, load, store, sums, where_less
from ddcd.kernel.layout import LAYERS, Record
from ddcd.kernel.steel import HISTORY

_FIRST = 2 * LAYERS  # of its entries in a row of the history


@inlined
def _envelope(concrete: Record, shortening: Floats) -> tuple[Floats, Floats]:
    """Stress and slope of σ/fcc = (V·X + (W − 1)X²)/(1 + (V − 2)X + W·X²), which ends at zero stress."""
    v, w = concrete.shape[0], concrete.shape[1]
    x = where_less(shortening, 0.0, 0.0, shortening) * (1 / concrete.peak_strain)
    inverse = filled(1.0) / (x * (x * w + (v - 2)) + 1.0)
    share = x * (x * (w - 1) + v) * inverse
    slope = (x * (2 * (w - 1)) + v - share * (x * (2 * w) + (v - 2))) * inverse
    slope = where_less(share, 0.0, 0.0, slope) * (concrete.strength / concrete.peak_strain)
    return where_less(share, 0.0, 0.0, share) * concrete.strength, slope


@compiled
def add(concrete: Record, history: Floats, stations: Record, index: int, steel: Floats) -> Floats:
    """The whole section's response, from its steel's, as in `steel.respond`.

    Crushing is left out of the tangent as far as it would make the section soften. The iteration then
    moves on to the next state that is stable.
    """
    edge = 1e-9 * concrete.strength
    axial = moment = stretch = coupling = bending = filled(0.0)
    lost_stretch = lost_coupling = lost_bending = filled(0.0)
    for start in range(0, LAYERS, WIDTH):
        level, area = load(concrete.levels, start), load(concrete.areas, start)
        shortening = level * stations.curvature[index] - stations.strain[index]
        elastic = (
            shortening - load(history, stations.slot[index] * HISTORY + _FIRST + start)
        ) * concrete.modulus
        limit, slope = _envelope(concrete, shortening)
        force = where_less(elastic, 0.0, 0.0, where_less(elastic, limit, elastic, limit)) * area
        modulus = where_less(elastic, 0.0, 0.0, where_less(elastic, limit - edge, concrete.modulus, slope))
        kept, lost = (
            where_less(modulus, 0.0, 0.0, modulus) * area,
            where_less(modulus, 0.0, modulus, 0.0) * area,
        )
        axial, moment = axial - force, moment + force * level
        stretch, coupling, bending = stretch + kept, coupling - kept * level, bending + kept * level * level
        lost_stretch, lost_coupling = lost_stretch + lost, lost_coupling - lost * level
        lost_bending = lost_bending + lost * level * level
    whole = steel + sums((axial, moment, stretch, coupling, bending))
    less = sums((filled(0.0), filled(0.0), lost_stretch, lost_coupling, lost_bending))
    ee, ek, kk = lane(whole, 2), lane(whole, 3), lane(whole, 4)
    # The trace of K⁻¹·ΔK bounds the share of stiffness that crushing takes in any direction.
    taken = (2 * ek * lane(less, 3) - kk * lane(less, 2) - ee * lane(less, 4)) / (ee * kk - ek * ek)
    return whole + less * (1.0 if taken < 0.9 else 0.9 / taken)


@compiled
def commit(concrete: Record, history: Floats, source: int, stations: Record, index: int) -> None:
    for start in range(0, LAYERS, WIDTH):
        shortening = load(concrete.levels, start) * stations.curvature[index] - stations.strain[index]
        lasting = shortening - _envelope(concrete, shortening)[0] * (1 / concrete.modulus)
        earlier = load(history, source * HISTORY + _FIRST + start)
        store(
            history,
            stations.slot[index] * HISTORY + _FIRST + start,
            where_less(lasting, earlier, earlier, lasting),
        )
