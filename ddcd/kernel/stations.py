"""The cross-sections along one fibre element, eight at a time."""

import math

from ddcd.kernel import concrete, steel
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, filled, less_bits, load, lowest_bit, magnitude, store
from ddcd.kernel.layout import POINTS, SLOTS, Floats, Record

_USED = (1 << POINTS) - 1


@compiled
def reset(stations: Record, section: Record) -> None:
    """Give them virgin fibres. Concrete has no elastic range."""
    for index in range(SLOTS):
        stations.slot[index], stations.plastic[index] = 0, 0.0
        stations.margin[index] = section.yield_strain if section.concrete.modulus == 0 else -1.0
        for part in range(2):
            stations.anchor[part, index] = stations.locked[part, index] = 0.0


@compiled
def evaluate(stations: Record, section: Record, history: Floats, floor: float) -> None:
    """Set forces and flexibilities from the deformations. Fibres are visited only where one may yield."""
    inelastic, stretchy, bendy = 0, filled(1 / section.axial_stiffness), filled(1 / section.bending_stiffness)
    for start in range(0, SLOTS, WIDTH):
        strain, curvature, second = (
            load(stations.strain, start),
            load(stations.curvature, start),
            SLOTS + start,
        )
        store(stations.axial, start, load(stations.locked, start) + strain * section.axial_stiffness)
        store(stations.moment, start, load(stations.locked, second) + curvature * section.bending_stiffness)
        store(stations.flexibility, start, stretchy)
        store(stations.flexibility, second, filled(0.0))
        store(stations.flexibility, SLOTS + second, bendy)
        bent = magnitude(curvature - load(stations.anchor, second)) * section.extreme
        reach = magnitude(strain - load(stations.anchor, start)) + bent
        inelastic |= less_bits(load(stations.margin, start), reach) << start
    inelastic = stations.inelastic = inelastic & _USED
    while inelastic:
        _respond(stations, lowest_bit(inelastic), section, history, floor)
        inelastic &= inelastic - 1


@inlined
def _respond(stations: Record, index: int, section: Record, history: Floats, floor: float) -> None:
    strain, curvature = stations.strain[index], stations.curvature[index]
    response = steel.respond(section, history, stations.slot[index], strain, curvature, floor)
    if section.concrete.modulus > 0:
        response = concrete.add(section.concrete, history, stations, index, response)
    stations.axial[index], stations.moment[index], stretch, coupling, bending = response
    inverse = 1 / (stretch * bending - coupling * coupling)
    stations.flexibility[0, index] = bending * inverse
    stations.flexibility[1, index] = -coupling * inverse
    stations.flexibility[2, index] = stretch * inverse


@inlined
def deform(stations: Record, start: int, axial: Floats, moment: Floats) -> None:
    """Deform eight stations as their flexibilities predict for this change of forces. Then `settle`."""
    second, coupled = SLOTS + start, load(stations.flexibility, SLOTS + start)
    strain = load(stations.flexibility, start) * axial + coupled * moment
    curvature = coupled * axial + load(stations.flexibility, SLOTS + second) * moment
    store(stations.change, start, strain)
    store(stations.change, second, curvature)
    store(
        stations.work, start, strain * load(stations.axial, start) + curvature * load(stations.moment, start)
    )
    store(stations.work, second, strain * axial + curvature * moment)
    store(stations.strain, start, load(stations.strain, start) + strain)
    store(stations.curvature, start, load(stations.curvature, start) + curvature)


@compiled
def settle(stations: Record, section: Record, history: Floats, floor: float) -> None:
    """Evaluate the deformed stations, and draw back those that proved much stiffer than predicted."""
    were_soft, overshot = stations.inelastic, 0
    evaluate(stations, section, history, floor)
    for start in range(0, SLOTS if were_soft else 0, WIDTH):
        pulled = load(stations.change, start) * load(stations.axial, start)
        now = pulled + load(stations.change, SLOTS + start) * load(stations.moment, start)
        before, wanted = load(stations.work, start), load(stations.work, SLOTS + start)
        overshot |= less_bits(1.5 * wanted + 1e-11 * magnitude(before), now - before) << start
    overshot &= were_soft
    stations.inelastic |= overshot
    while overshot:
        _draw_back(stations, lowest_bit(overshot), section, history, floor)
        overshot &= overshot - 1


@compiled
def _draw_back(stations: Record, index: int, section: Record, history: Floats, floor: float) -> None:
    """A line search of one station's own.

    Yielding fibres that unload would otherwise leap across their elastic range, and Newton's
    method would swing between the two plastic branches. The search keeps the share of the change
    whose forces do the predicted work on it.
    """
    strain, curvature = stations.change[0, index], stations.change[1, index]
    before, wanted = stations.work[0, index], stations.work[1, index]
    elastic = section.axial_stiffness * strain**2 + section.bending_stiffness * curvature**2
    if not 0 < wanted < elastic:
        return
    low, high, taken = wanted / elastic, 1.0, 1.0
    share = low
    for _ in range(40):
        stations.strain[index] += (share - taken) * strain
        stations.curvature[index] += (share - taken) * curvature
        taken = share
        _respond(stations, index, section, history, floor)
        excess = strain * stations.axial[index] + curvature * stations.moment[index] - before - wanted
        if abs(excess) < 0.01 * wanted:
            return
        low, high = (share, high) if excess < 0 else (low, share)
        flexibility = stations.flexibility
        stretch, coupling, bending = flexibility[0, index], flexibility[1, index], flexibility[2, index]
        slope = bending * strain**2 - 2 * coupling * strain * curvature + stretch * curvature**2
        share -= excess * (stretch * bending - coupling**2) / slope
        if not low < share < high:
            share = math.sqrt(low * high)


@compiled
def commit(stations: Record, section: Record, history: Floats, scalars: Record) -> None:
    for start in range(0, SLOTS, WIDTH):
        store(stations.committed, start, load(stations.strain, start))
        store(stations.committed, SLOTS + start, load(stations.curvature, start))
    inelastic = stations.inelastic
    while inelastic:
        _commit_fibres(stations, lowest_bit(inelastic), section, history, scalars)
        inelastic &= inelastic - 1


@inlined
def _commit_fibres(stations: Record, index: int, section: Record, history: Floats, scalars: Record) -> None:
    source, strain, curvature = stations.slot[index], stations.strain[index], stations.curvature[index]
    if source == 0:
        stations.slot[index] = scalars.slots
        scalars.slots += 1
    margin = steel.commit(section, history, source, stations.slot[index], strain, curvature)
    if section.concrete.modulus > 0:
        concrete.commit(section.concrete, history, source, stations, index)
        stations.plastic[index] = steel.plastic_curvature(section, history, stations.slot[index])
        return
    stations.margin[index] = margin - 1e-9 * section.yield_strain
    stations.anchor[0, index], stations.anchor[1, index] = strain, curvature
    stations.locked[0, index] = stations.axial[index] - section.axial_stiffness * strain
    stations.locked[1, index] = stations.moment[index] - section.bending_stiffness * curvature
    stations.plastic[index] = -stations.locked[1, index] / section.bending_stiffness
