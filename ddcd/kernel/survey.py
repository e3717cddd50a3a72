"""Reading the forces and deflections along every element."""

from ddcd.kernel import elastic_member
from ddcd.kernel.basic import span_load
from ddcd.kernel.jit import compiled, entry
from ddcd.kernel.layout import LINEAR, Floats, Members, Record, Records

AT, AXIAL, SHEAR, MOMENT, DEFLECTION = range(5)


@entry
def survey(members: Members, scalars: Records, found: Floats) -> None:
    """Fill `found[element, point]` with ξ, N, V, M and the deflection. Spare points repeat the last."""
    for index in range(len(members.elements)):
        element, rows = members.elements[index], found[index]
        section, rule = members.sections[element.section], members.rules[element.rule]
        for row in range(len(rows)):
            place = min(row, element.points - 1)
            station = members.stations[index, place]
            if element.awake:
                state = station.axial, station.moment, station.deflection
            else:
                state = elastic_member.state_at(element, section, scalars[0], rule[place])
            rows[row, AT] = rule[place].at
            rows[row, AXIAL], rows[row, MOMENT], rows[row, DEFLECTION] = state
        for row in range(len(rows)):
            rows[row, SHEAR] = _shear(element, section, rule, scalars[0], rows, min(row, element.points - 1))


@compiled
def _shear(
    element: Record, section: Record, rule: Records, scalars: Record, rows: Floats, place: int
) -> float:
    """dM/dx, which is the shear across the deflected axis."""
    span, point = span_load(element, 1.0, scalars.load), rule[place]
    rise = element.force[2] - element.force[1] + span[2] * point.pull[0] + span[3] * point.pull[1]
    if section.geometry != LINEAR:
        behind, ahead = max(place - 1, 0), min(place + 1, element.points - 1)
        slope = (rows[ahead, DEFLECTION] - rows[behind, DEFLECTION]) / (rows[ahead, AT] - rows[behind, AT])
        rise += element.force[0] * slope
    return rise / element.length
