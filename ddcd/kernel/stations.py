"""The cross-sections along one fibre element, eight at a time."""

import math

import numpy as np

from ddcd.arrays import Floats
from ddcd.kernel import concrete, steel
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import (
    WIDTH,
    entry,
    filled,
    lane,
    less_bits,
    load,
    lowest_bit,
    magnitude,
    store,
    with_lane,
)
from ddcd.kernel.layout import POINTS, SLOTS, Record

_USED, _EIGHT = (1 << POINTS) - 1, (1 << WIDTH) - 1


@compiled
def reset(stations: Record, section: Record) -> None:
    """Give them virgin fibres. Concrete has no elastic range."""
    stations.farthest = 0.0
    for index in range(SLOTS):
        stations.slot[index] = 0
    for start in range(0, SLOTS, WIDTH):
        store(stations.plastic, start, filled(0.0))
        store(stations.margin, start, filled(section.yield_strain if section.concrete.modulus == 0 else -1.0))
    for start in range(0, 2 * SLOTS, WIDTH):
        store(stations.anchor, start, filled(0.0))
        store(stations.locked, start, filled(0.0))


@compiled
def evaluate(stations: Record, section: Record, history: Floats, floor: float) -> None:
    """Set forces and flexibilities from the deformations."""
    inelastic, stations.inelastic = 0, _USED  # so that every flexibility is set afresh
    for start in range(0, SLOTS, WIDTH):
        inelastic |= _evaluate(stations, start, section, history, floor) << start
    stations.inelastic = inelastic


@inlined
def _evaluate(stations: Record, start: int, section: Record, history: Floats, floor: float) -> int:
    """Of eight stations. Fibres are visited only where one may yield, and the result has a bit for each."""
    strain, curvature, second = load(stations.strain, start), load(stations.curvature, start), SLOTS + start
    axial = load(stations.locked, start) + strain * section.axial_stiffness
    moment = load(stations.locked, second) + curvature * section.bending_stiffness
    bent = magnitude(curvature - load(stations.anchor, second)) * section.extreme
    reach = magnitude(strain - load(stations.anchor, start)) + bent
    inelastic = left = less_bits(load(stations.margin, start), reach) & (_USED >> start)
    stretch, coupling, bending = (
        filled(section.axial_stiffness),
        filled(0.0),
        filled(section.bending_stiffness),
    )
    while left:
        at, left = lowest_bit(left), left & (left - 1)
        own = _respond(stations, start + at, section, history, floor)
        axial, moment = with_lane(axial, at, lane(own, 0)), with_lane(moment, at, lane(own, 1))
        stretch, coupling = with_lane(stretch, at, lane(own, 2)), with_lane(coupling, at, lane(own, 3))
        bending = with_lane(bending, at, lane(own, 4))
    store(stations.axial, start, axial)
    store(stations.moment, start, moment)
    if inelastic or stations.inelastic >> start & _EIGHT:
        inverse = 1.0 / (stretch * bending - coupling * coupling)
        store(stations.flexibility, start, bending * inverse)
        store(stations.flexibility, second, coupling * inverse * -1.0)
        store(stations.flexibility, SLOTS + second, stretch * inverse)
    return inelastic


@inlined
def _respond(stations: Record, index: int, section: Record, history: Floats, floor: float) -> Floats:
    strain, curvature = entry(stations.strain, index), entry(stations.curvature, index)
    is_spent = (
        max(stations.farthest, steel.outer_strain(section, strain, curvature)) > section.ultimate_strain
    )
    response = steel.respond(
        section, history, stations.slot[np.uint64(index)], strain, curvature, floor, is_spent
    )
    if section.concrete.modulus > 0:
        return concrete.add(section.concrete, history, stations, index, response)
    return response


@inlined
def deform(
    stations: Record,
    start: int,
    section: Record,
    history: Floats,
    floor: float,
    axial: Floats,
    moment: Floats,
) -> None:
    """Deform eight stations as their flexibilities predict for this change of forces, and evaluate them.

    Those that prove much stiffer than predicted are drawn back.
    """
    coupled = load(stations.flexibility, SLOTS + start)
    strain = load(stations.flexibility, start) * axial + coupled * moment
    curvature = coupled * axial + load(stations.flexibility, 2 * SLOTS + start) * moment
    before, wanted = _work(stations, start, strain, curvature), strain * axial + curvature * moment
    store(stations.strain, start, load(stations.strain, start) + strain)
    store(stations.curvature, start, load(stations.curvature, start) + curvature)
    were_soft = stations.inelastic >> start & _EIGHT
    inelastic = _evaluate(stations, start, section, history, floor)
    if were_soft:
        done = _work(stations, start, strain, curvature) - before
        overshot = were_soft & less_bits(1.5 * wanted + 1e-11 * magnitude(before), done)
        inelastic |= overshot
        while overshot:
            at, overshot = lowest_bit(overshot), overshot & (overshot - 1)
            change = lane(strain, at), lane(curvature, at), lane(before, at), lane(wanted, at)
            _draw_back(stations, start + at, section, history, floor, change)
    stations.inelastic ^= (were_soft ^ inelastic) << start


@inlined
def _work(stations: Record, start: int, strain: Floats, curvature: Floats) -> Floats:
    return strain * load(stations.axial, start) + curvature * load(stations.moment, start)


@compiled
def _draw_back(
    stations: Record, index: int, section: Record, history: Floats, floor: float, change: tuple[float, ...]
) -> None:
    """A line search of one station's own.

    Yielding fibres that unload would otherwise leap across their elastic range, and Newton's
    method would swing between the two plastic branches. The search keeps the share of the change
    whose forces do the predicted work on it. `change` holds the strain and the curvature, and the
    work that the old forces, and their predicted change, do on those.
    """
    strain, curvature, before, wanted = change
    elastic = section.axial_stiffness * strain**2 + section.bending_stiffness * curvature**2
    if not 0 < wanted < elastic:
        return
    low, high, taken = wanted / elastic, 1.0, 1.0
    share, flexibility = low, stations.flexibility
    for _ in range(40):
        stations.strain[index] += (share - taken) * strain
        stations.curvature[index] += (share - taken) * curvature
        taken, own = share, _respond(stations, index, section, history, floor)
        stations.axial[index], stations.moment[index] = lane(own, 0), lane(own, 1)
        stretch, coupling, bending = lane(own, 2), lane(own, 3), lane(own, 4)
        inverse = 1 / (stretch * bending - coupling * coupling)
        flexibility[0, index], flexibility[1, index] = bending * inverse, -coupling * inverse
        flexibility[2, index] = stretch * inverse
        excess = strain * lane(own, 0) + curvature * lane(own, 1) - before - wanted
        if abs(excess) < 0.01 * wanted:
            return
        low, high = (share, high) if excess < 0 else (low, share)
        share -= excess / (stretch * strain**2 + 2 * coupling * strain * curvature + bending * curvature**2)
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
    stations.farthest = max(stations.farthest, steel.outer_strain(section, strain, curvature))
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
