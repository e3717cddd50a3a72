"""One cross-section along a fibre member."""

import math

from ddcd.kernel import concrete, steel
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import Floats, Record


@inlined
def reset(station: Record, section: Record) -> None:
    """Give the station virgin fibres. Concrete has no elastic range."""
    station.slot, station.plastic = 0, 0.0
    station.margin = section.yield_strain if section.concrete.modulus == 0 else 0.0
    station.anchor[0] = station.anchor[1] = station.locked[0] = station.locked[1] = 0.0


@inlined
def _is_elastic(station: Record, section: Record) -> bool:
    bent = abs(station.curvature - station.anchor[1]) * section.extreme
    return abs(station.strain - station.anchor[0]) + bent < station.margin


@inlined
def evaluate(station: Record, section: Record, history: Floats) -> None:
    """Set forces and flexibility from the deformations. Fibres are visited only if one may be yielding."""
    if _is_elastic(station, section):
        station.axial = station.locked[0] + section.axial_stiffness * station.strain
        station.moment = station.locked[1] + section.bending_stiffness * station.curvature
        station.flexibility[0] = 1 / section.axial_stiffness
        station.flexibility[1] = 0.0
        station.flexibility[2] = 1 / section.bending_stiffness
        return
    response = steel.respond(section, history, station.slot, station.strain, station.curvature)
    if section.concrete.modulus > 0:
        response = concrete.add(section.concrete, history, station, response)
    station.axial, station.moment, stretch, coupling, bending = response
    inverse = 1 / (stretch * bending - coupling * coupling)
    station.flexibility[0] = bending * inverse
    station.flexibility[1] = -coupling * inverse
    station.flexibility[2] = stretch * inverse


@inlined
def move(station: Record, section: Record, history: Floats, axial: float, moment: float) -> None:
    """Deform the station as its flexibility predicts for this change of forces."""
    strain = station.flexibility[0] * axial + station.flexibility[1] * moment
    curvature = station.flexibility[1] * axial + station.flexibility[2] * moment
    before = strain * station.axial + curvature * station.moment
    station.strain += strain
    station.curvature += curvature
    evaluate(station, section, history)
    wanted = strain * axial + curvature * moment
    if strain * station.axial + curvature * station.moment - before > 1.5 * wanted + 1e-11 * abs(before):
        _draw_back(station, section, history, (strain, curvature), before, wanted)


@compiled
def _draw_back(
    station: Record,
    section: Record,
    history: Floats,
    change: tuple[float, float],
    before: float,
    wanted: float,
) -> None:
    """A line search of the station's own, for when it proved stiffer than predicted.

    Yielding fibres that unload would otherwise leap across their elastic range, and Newton's
    method would swing between the two plastic branches. The search keeps the share of `change`
    whose forces do the `wanted` work on it.
    """
    strain, curvature = change
    elastic = section.axial_stiffness * strain**2 + section.bending_stiffness * curvature**2
    if not 0 < wanted < elastic:
        return
    low, high, taken = wanted / elastic, 1.0, 1.0
    share = low
    for _ in range(40):
        station.strain += (share - taken) * strain
        station.curvature += (share - taken) * curvature
        taken = share
        evaluate(station, section, history)
        excess = strain * station.axial + curvature * station.moment - before - wanted
        if abs(excess) < 0.01 * wanted:
            return
        low, high = (share, high) if excess < 0 else (low, share)
        stretch, coupling, bending = station.flexibility[0], station.flexibility[1], station.flexibility[2]
        slope = bending * strain**2 - 2 * coupling * strain * curvature + stretch * curvature**2
        share -= excess * (stretch * bending - coupling**2) / slope
        if not low < share < high:
            share = math.sqrt(low * high)


@inlined
def commit(station: Record, section: Record, history: Floats, scalars: Record) -> None:
    station.committed[0], station.committed[1] = station.strain, station.curvature
    if _is_elastic(station, section):
        return
    source = station.slot
    if source == 0:
        station.slot = scalars.slots
        scalars.slots += 1
    station.margin = steel.commit(section, history, source, station.slot, station.strain, station.curvature)
    station.margin -= 1e-9 * section.yield_strain
    station.anchor[0], station.anchor[1] = station.strain, station.curvature
    station.locked[0] = station.axial - section.axial_stiffness * station.strain
    station.locked[1] = station.moment - section.bending_stiffness * station.curvature
    station.plastic = -station.locked[1] / section.bending_stiffness
    if section.concrete.modulus > 0:
        concrete.commit(section.concrete, history, source, station)
        station.margin, station.plastic = 0.0, steel.plastic_curvature(section, history, station.slot)
