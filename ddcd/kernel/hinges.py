"""Finding a fibre member's hinges, and keeping the worst that each has been through."""

import math

from ddcd.kernel import elastic_member
from ddcd.kernel.basic import basic_forces, section_forces, span_load
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import END, SPAN, START, Record, Records
from ddcd.kernel.section_damage import signed_damage, utilisation


@compiled
def mark(
    element: Record,
    before: Record,
    marks: Record,
    section: Record,
    stations: Records,
    rule: Records,
    scalars: Record,
    zone: float,
) -> float:
    """Update an element's marks at the end of a step, which it began as `before`.

    `zone` is the plastic rotation so far of a zone that runs in from the previous element;
    the same is returned for the next one.
    """
    if not element.awake:
        for half in range(2):
            axial, moment = elastic_member.peak(element, section, scalars, half)
            marks.halves[half] = max(marks.halves[half], signed_damage(section, axial, moment))
            marks.acting[half, 0], marks.acting[half, 1] = axial, moment
        return 0.0
    last = element.points - 1
    middle = stations[last // 2]
    for half in range(2):
        marks.halves[half] = max(marks.halves[half], signed_damage(section, middle.axial, middle.moment))
        marks.acting[half, 0], marks.acting[half, 1] = abs(middle.axial), abs(middle.moment)
    places = (0, _span_peak(element, section, stations), last)
    for place in range(3):
        index = places[place]
        if index < 0:
            continue
        station = stations[index]
        at, moment = _vertex(stations, rule, index) if place == SPAN else (rule[index].at, station.moment)
        damage = signed_damage(section, station.axial, moment)
        half = 1 if at > 0.5 else 0
        marks.halves[half] = max(marks.halves[half], damage)
        acting = marks.acting
        if utilisation(section, station.axial, moment) > utilisation(
            section, acting[half, 0], acting[half, 1]
        ):
            acting[half, 0], acting[half, 1] = abs(station.axial), abs(moment)
        if damage > marks.damage[place]:
            if marks.damage[place] == 0:
                marks.onset[place] = scalars.steps + _onset(
                    element, before, section, station, rule[index], scalars
                )
            marks.damage[place], marks.at[place] = damage, at
        strain = abs(station.strain) + abs(station.curvature) * section.extreme
        marks.strain[place] = max(marks.strain[place], strain)
    return _mark_rotations(element, marks, section, stations, rule, places, zone)


@compiled
def _span_peak(element: Record, section: Record, stations: Records) -> int:
    """The inner station that is used most among those used more than their neighbours, or −1."""
    best, most = -1, 0.0
    behind = utilisation(section, stations[0].axial, stations[0].moment)
    here = utilisation(section, stations[1].axial, stations[1].moment)
    for index in range(1, element.points - 1):
        ahead = utilisation(section, stations[index + 1].axial, stations[index + 1].moment)
        if here > most and here > behind and here >= ahead:
            best, most = index, here
        behind, here = here, ahead
    return best


@compiled
def _vertex(stations: Records, rule: Records, index: int) -> tuple[float, float]:
    """Place and size of the peak moment beside a station, from a parabola through its neighbours."""
    moment, behind, ahead = stations[index].moment, rule[index - 1].ahead, rule[index].ahead
    rising = (moment - stations[index - 1].moment) / behind
    bend = ((stations[index + 1].moment - moment) / ahead - rising) / (behind + ahead)
    slope = rising + bend * behind
    shift = min(max(-slope / (2 * bend), -behind), ahead) if bend * moment < 0 else 0.0
    return rule[index].at + shift, moment + shift * (slope + bend * shift)


@compiled
def _onset(
    element: Record, before: Record, section: Record, station: Record, point: Record, scalars: Record
) -> float:
    """The share of this step after which the station yielded, along the step's linear prediction."""
    predicted = element.predicted[0], element.predicted[1], element.predicted[2]
    old = section_forces(point, basic_forces(before), span_load(element, 1.0, scalars.committed_load))
    new = section_forces(point, predicted, span_load(element, 1.0, scalars.predicted_load))
    now = section_forces(point, basic_forces(element), span_load(element, 1.0, scalars.load))
    per_axial = math.copysign(section.per_yield[0], station.axial)
    per_moment = math.copysign(section.per_yield[1], station.moment)
    start = old[0] * per_axial + (old[1] + station.moment - now[1]) * per_moment
    growth = (new[0] - old[0]) * per_axial + (new[1] - old[1]) * per_moment
    return min(max((1 - start) / growth, 0.0), 1.0) if growth > 0 else 1.0


@compiled
def _mark_rotations(
    element: Record,
    marks: Record,
    section: Record,
    stations: Records,
    rule: Records,
    places: tuple[int, int, int],
    zone: float,
) -> float:
    """Give each hinge the plastic rotation of its zone: the run of stations bent the same way."""
    zone = zone if element.continues else 0.0
    first = -1 if zone != 0 else 0
    for index in range(element.points + 1):
        turn = 0.0
        if index < element.points and stations[index].slot != 0:
            plastic = -stations[index].locked[1] / section.bending_stiffness
            if abs(plastic) * section.extreme > 1e-6 * section.yield_strain:
                turn = plastic * rule[index].weight * element.length
        if turn * zone > 0:
            zone += turn
            continue
        if zone != 0:
            joined = first < 0
            for place in (START, SPAN, END):
                if max(first, 0) <= places[place] < index:
                    marks.rotation[place] = max(marks.rotation[place], abs(zone))
                    marks.joined[place], joined = joined, True
        if index < element.points:
            zone, first = turn, index
    return zone
