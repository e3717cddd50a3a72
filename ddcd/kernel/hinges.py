"""Finding an element's hinges, and keeping the worst that each has been through."""

from ddcd.kernel import elastic_member
from ddcd.kernel.basic import Point, basic_forces, point, section_forces, span_load
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import END, FIRST_YIELD, POINTS, SPAN, START, Record
from ddcd.kernel.section_damage import signed_damage, utilisation, yield_side
from ddcd.kernel.steel import outer_strain


@compiled
def mark(
    element: Record,
    before: Record,
    marks: Record,
    section: Record,
    stations: Record,
    rule: Record,
    scalars: Record,
    zone: float,
) -> float:
    """Update an element's marks at the end of a step, which it began as `before`.

    `zone` is the plastic rotation so far of a zone that runs in from the previous element;
    the same is returned for the next one.
    """
    last = POINTS - 1
    for half in range(2):
        if element.awake:
            axial, moment = stations.axial[last // 2], stations.moment[last // 2]
        else:
            axial, moment = elastic_member.peak(element, section, scalars, half)
        marks.halves[half] = max(marks.halves[half], signed_damage(section, FIRST_YIELD, axial, moment))
        marks.acting[half, 0], marks.acting[half, 1] = axial, moment
    if not element.awake:
        return 0.0
    places = (0, _span_peak(section, stations), last)
    for place in range(3):
        index = places[place]
        if index < 0:
            continue
        at, moment = (
            _vertex(stations, rule, index) if place == SPAN else (rule.at[index], stations.moment[index])
        )
        note(
            element,
            before,
            marks,
            section,
            point(rule, index),
            scalars,
            place,
            (at, stations.axial[index], moment),
        )
        strain = outer_strain(section, stations.strain[index], stations.curvature[index])
        marks.strain[place] = max(marks.strain[place], strain)
    return _mark_rotations(element, marks, section, stations, rule, places, zone)


@compiled
def note(
    element: Record,
    before: Record,
    marks: Record,
    section: Record,
    where: Point,
    scalars: Record,
    place: int,
    acting: tuple[float, float, float],
) -> None:
    """Mark the damage that (ξ, N, M) does at one place, which lies at or beside `where`."""
    at, axial, moment = acting
    damage, half = signed_damage(section, FIRST_YIELD, axial, moment), 1 if at > 0.5 else 0
    marks.halves[half] = max(marks.halves[half], damage)
    if utilisation(section, axial, moment) > utilisation(
        section, marks.acting[half, 0], marks.acting[half, 1]
    ):
        marks.acting[half, 0], marks.acting[half, 1] = axial, moment
    if damage > marks.damage[place]:
        if marks.damage[place] == 0:
            marks.onset[place] = scalars.steps + _onset(
                element, before, section, where, scalars, axial, moment
            )
        marks.damage[place], marks.at[place] = damage, at


@compiled
def _span_peak(section: Record, stations: Record) -> int:
    """The inner station that is used most among those used more than their neighbours, or −1."""
    best, most = -1, 0.0
    behind = utilisation(section, stations.axial[0], stations.moment[0])
    here = utilisation(section, stations.axial[1], stations.moment[1])
    for index in range(1, POINTS - 1):
        ahead = utilisation(section, stations.axial[index + 1], stations.moment[index + 1])
        if here > most and here > behind and here >= ahead:
            best, most = index, here
        behind, here = here, ahead
    return best


@compiled
def _vertex(stations: Record, rule: Record, index: int) -> tuple[float, float]:
    """Place and size of the peak moment beside a station, from a parabola through its neighbours."""
    moment, behind, ahead = stations.moment[index], rule.ahead[index - 1], rule.ahead[index]
    rising = (moment - stations.moment[index - 1]) / behind
    bend = ((stations.moment[index + 1] - moment) / ahead - rising) / (behind + ahead)
    slope = rising + bend * behind
    shift = min(max(-slope / (2 * bend), -behind), ahead) if bend * moment < 0 else 0.0
    return rule.at[index] + shift, moment + shift * (slope + bend * shift)


@compiled
def _onset(
    element: Record,
    before: Record,
    section: Record,
    where: Point,
    scalars: Record,
    axial: float,
    moment: float,
) -> float:
    """The share of this step after which the point yielded, along the step's linear prediction."""
    predicted = element.predicted[0], element.predicted[1], element.predicted[2]
    old = section_forces(where, basic_forces(before), span_load(element, 1.0, scalars.committed_load))
    new = section_forces(where, predicted, span_load(element, 1.0, scalars.predicted_load))
    now = section_forces(where, basic_forces(element), span_load(element, 1.0, scalars.load))
    per_axial, per_moment = yield_side(section, axial, moment)
    start = old[0] * per_axial + (old[1] + moment - now[1]) * per_moment
    growth = (new[0] - old[0]) * per_axial + (new[1] - old[1]) * per_moment
    return min(max((1 - start) / growth, 0.0), 1.0) if growth > 0 else 1.0


@compiled
def _mark_rotations(
    element: Record,
    marks: Record,
    section: Record,
    stations: Record,
    rule: Record,
    places: tuple[int, int, int],
    zone: float,
) -> float:
    """Give each hinge the plastic rotation of its zone: the run of stations bent the same way."""
    zone = zone if element.extent[0] > 0 else 0.0
    first = -1 if zone != 0 else 0
    for index in range(POINTS + 1):
        turn = 0.0
        if index < POINTS and abs(stations.plastic[index]) * section.extreme > 1e-6 * section.yield_strain:
            turn = stations.plastic[index] * rule.weight[index] * element.length
        if turn * zone > 0:
            zone += turn
            continue
        if zone != 0:
            joined = first < 0
            for place in (START, SPAN, END):
                if max(first, 0) <= places[place] < index:
                    marks.rotation[place] = max(marks.rotation[place], abs(zone))
                    marks.joined[place], joined = joined, True
        if index < POINTS:
            zone, first = turn, index
    return zone
