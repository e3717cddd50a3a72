"""What each member end has been through, gathered step by step."""

from ddcd.kernel import cycles, end_hinges, hinges
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import BRACE, END, HINGED, PLASTIC, Members, Record
from ddcd.kernel.section_damage import signed_damage


@compiled
def tally(members: Members, scalars: Record) -> None:
    """After every element has been committed."""
    first = 0
    for last in range(len(members.elements)):
        if not end_hinges.is_member_end(members.elements[last], 1):
            continue
        section = members.sections[members.elements[last].section]
        if section.kind >= BRACE:
            _tally_brace(members, last)
        else:
            turns = _plastic_rotations(members, first, last)
            for side in range(2):
                _tally_end(members, last if side else first, side, turns[side], scalars)
        first = last + 1


@compiled
def _plastic_rotations(members: Members, first: int, last: int) -> tuple[float, float]:
    """The share of a member's two chord rotations that its fibres' plastic curvature makes."""
    whole = end = 0.0
    for index in range(first, last + 1):
        element = members.elements[index]
        near, share = element.extent[0], element.extent[1] - element.extent[0]
        for place in range(element.points if element.awake else 0):
            point = members.rules[element.rule, place]
            turn = members.stations[index, place].plastic * point.weight * element.length
            whole, end = whole + turn, end + turn * (near + share * point.at)
    return whole - end, end


@compiled
def _tally_end(members: Members, index: int, side: int, plastic: float, scalars: Record) -> None:
    element, marks = members.elements[index], members.marks[index]
    if element.released[side]:
        return
    section, rule = members.sections[element.section], members.rules[element.rule]
    end, place = members.ends[element.member, side], END * side
    axial, moment = end_hinges.end_forces(element, rule, scalars, side)
    acting = float(side), axial / end.strength, moment / end.strength
    if section.kind == HINGED:
        plastic = end_hinges.commit(element, section, rule, end, scalars, side)
        point = rule[side * (element.points - 1)]
        hinges.note(element, members.committed[index], marks, section, point, scalars, place, acting)
        marks.rotation[place] = max(marks.rotation[place], abs(plastic))
    end.has_yielded |= marks.damage[place] > 0
    cycles.follow(end, moment, plastic)
    if end.has_yielded:
        cycles.rate(end, signed_damage(section, PLASTIC, acting[1], acting[2]))
        end_hinges.degrade(section, end)


@compiled
def _tally_brace(members: Members, index: int) -> None:
    element, marks = members.elements[index], members.marks[index]
    middle = members.stations[index, element.points // 2]
    damage = signed_damage(members.sections[element.section], PLASTIC, middle.axial, middle.moment)
    for side in range(2):
        end, force = members.ends[element.member, side], element.force[0]
        end.has_yielded |= marks.halves[side] > 0
        # A tie's slack is no deformation of its steel.
        elongation = element.deformation[0] if force != 0 else middle.strain * element.length
        cycles.follow(end, force, elongation - force * end.flexibility)
        cycles.rate(end, damage)
