"""Reading the forces and deflections along every element."""

from ddcd.arrays import Floats, StructArray
from ddcd.kernel import elastic_member
from ddcd.kernel.basic import points, span_load
from ddcd.kernel.jit import compiled, entry
from ddcd.kernel.lanes import WIDTH, load, store
from ddcd.kernel.layout import LINEAR, POINTS, SLOTS, Members, Record

AT, AXIAL, SHEAR, MOMENT, DEFLECTION = range(5)


@entry
def survey(members: Members, scalars: StructArray, found: Floats, extremes: Floats) -> None:
    """Fill `found[element, quantity, slot]` with ξ, N, V, M and the deflection.

    `extremes[member]` starts at zero, and receives the largest compression, tension, |V| and |M|.
    """
    for index in range(len(members.elements)):
        element, stations, rows = members.elements[index], members.stations[index], found[index]
        section, rule = members.sections[element.section], members.rules[element.rule]
        for start in range(0, SLOTS, WIDTH):
            if element.awake:
                axial, moment = load(stations.axial, start), load(stations.moment, start)
                overstated = load(stations.curvature, start) * load(rule.sag, start) * element.length**2
                deflection = load(stations.deflection, start) + overstated
            else:
                axial, moment, deflection = elastic_member.state_at(
                    element, section, scalars[0], points(rule, start)
                )
            store(rows, AT * SLOTS + start, load(rule.at, start))
            store(rows, AXIAL * SLOTS + start, axial)
            store(rows, MOMENT * SLOTS + start, moment)
            store(rows, DEFLECTION * SLOTS + start, deflection)
        _set_shears(element, section, rule, scalars[0], rows)
        _raise_extremes(rows, element.length, extremes[element.member])


@compiled
def _set_shears(element: Record, section: Record, rule: Record, scalars: Record, rows: Floats) -> None:
    """dM/dx, which is the shear across the deflected axis."""
    span, ends = span_load(element, 1.0, scalars.load), element.force[2] - element.force[1]
    tension = 0.0 if section.geometry == LINEAR else element.force[0]
    for place in range(POINTS):
        behind, ahead = max(place - 1, 0), min(place + 1, POINTS - 1)
        slope = (rows[DEFLECTION, ahead] - rows[DEFLECTION, behind]) / (rows[AT, ahead] - rows[AT, behind])
        rise = ends + span[2] * rule.pull[0, place] + span[3] * rule.pull[1, place] + tension * slope
        rows[SHEAR, place] = rise * element.per_length


@compiled
def _raise_extremes(rows: Floats, length: float, extremes: Floats) -> None:
    pushed, pulled, sheared, bent = extremes[0], extremes[1], extremes[2], extremes[3]
    for place in range(POINTS):
        shear, moment = rows[SHEAR, place], rows[MOMENT, place]
        pushed, pulled = max(pushed, -rows[AXIAL, place]), max(pulled, rows[AXIAL, place])
        sheared, bent = max(sheared, abs(shear)), max(bent, abs(moment))
        # The moment peaks between two points where the shear changes its sign.
        if place + 1 < POINTS and shear * rows[SHEAR, place + 1] < 0:
            gap = (rows[AT, place + 1] - rows[AT, place]) * length
            bent = max(bent, abs(moment + gap * shear**2 / 2 / (shear - rows[SHEAR, place + 1])))
    extremes[0], extremes[1], extremes[2], extremes[3] = pushed, pulled, sheared, bent
