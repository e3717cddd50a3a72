"""Reading the forces and deflections along every element."""

from ddcd.kernel import elastic_member
from ddcd.kernel.jit import entry
from ddcd.kernel.layout import Floats, Members, Records


@entry
def survey(members: Members, scalars: Records, found: Floats) -> None:
    """Fill `found[element, point]` with ξ, N, M and the deflection. Spare points repeat the last."""
    for index in range(len(members.elements)):
        element = members.elements[index]
        section = members.sections[element.section]
        for column in range(found.shape[1]):
            row = min(column, element.points - 1)
            point, station = members.rules[element.rule, row], members.stations[index, row]
            if element.awake:
                state = station.axial, station.moment, station.deflection
            else:
                state = elastic_member.state_at(element, section, scalars[0], point)
            found[index, column, 0] = point.at
            found[index, column, 1], found[index, column, 2], found[index, column, 3] = state
