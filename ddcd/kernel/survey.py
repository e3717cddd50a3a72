"""Reading the forces and deflections along every element."""

from ddcd.kernel import elastic_member
from ddcd.kernel.basic import point, span_load
from ddcd.kernel.jit import compiled, entry
from ddcd.kernel.layout import LINEAR, POINTS, Floats, Members, Record, Records

AT, AXIAL, SHEAR, MOMENT, DEFLECTION = range(5)


@entry
def survey(members: Members, scalars: Records, found: Floats) -> None:
    """Fill `found[element, point]` with ξ, N, V, M and the deflection."""
    for index in range(len(members.elements)):
        element, stations, rows = members.elements[index], members.stations[index], found[index]
        section, rule = members.sections[element.section], members.rules[element.rule]
        for place in range(POINTS):
            if element.awake:
                overstated = stations.curvature[place] * rule.sag[place] * element.length**2
                state = stations.axial[place], stations.moment[place], stations.deflection[place] + overstated
            else:
                state = elastic_member.state_at(element, section, scalars[0], point(rule, place))
            rows[place, AT] = rule.at[place]
            rows[place, AXIAL], rows[place, MOMENT], rows[place, DEFLECTION] = state
        for place in range(POINTS):
            rows[place, SHEAR] = _shear(element, section, rule, scalars[0], rows, place)


@compiled
def _shear(
    element: Record, section: Record, rule: Record, scalars: Record, rows: Floats, place: int
) -> float:
    """dM/dx, which is the shear across the deflected axis."""
    span = span_load(element, 1.0, scalars.load)
    rise = element.force[2] - element.force[1] + span[2] * rule.pull[0, place] + span[3] * rule.pull[1, place]
    if section.geometry != LINEAR:
        behind, ahead = max(place - 1, 0), min(place + 1, POINTS - 1)
        slope = (rows[ahead, DEFLECTION] - rows[behind, DEFLECTION]) / (rows[ahead, AT] - rows[behind, AT])
        rise += element.force[0] * slope
    return rise / element.length
