"""What each member end has been through, gathered step by step."""

from ddcd.kernel import cycles, end_hinges, hinges
from ddcd.kernel.basic import point
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, filled, load, total
from ddcd.kernel.layout import BRACE, END, HINGED, PLASTIC, POINTS, SLOTS, Members, Record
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


@inlined
def _plastic_rotations(members: Members, first: int, last: int) -> tuple[float, float]:
    """The share of a member's two chord rotations that its fibres' plastic curvature makes."""
    whole = end = filled(0.0)
    for index in range(first, last + 1):
        element = members.elements[index]
        near, share = element.extent[0], element.extent[1] - element.extent[0]
        rule, stations = members.rules[element.rule], members.stations[index]
        for start in range(0, SLOTS if element.awake else 0, WIDTH):
            turn = load(stations.plastic, start) * load(rule.weight, start) * element.length
            whole, end = whole + turn, end + turn * (near + share * load(rule.at, start))
    return total(whole - end), total(end)


@inlined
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
        where = point(rule, side * (POINTS - 1))
        hinges.note(element, members.committed[index], marks, section, where, scalars, place, acting)
        marks.rotation[place] = max(marks.rotation[place], abs(plastic))
    end.has_yielded |= marks.damage[place] > 0
    cycles.follow(end, moment, plastic)
    if end.has_yielded:
        cycles.rate(end, signed_damage(section, PLASTIC, acting[1], acting[2]))
        end_hinges.degrade(section, end)


@inlined
def _tally_brace(members: Members, index: int) -> None:
    element, marks = members.elements[index], members.marks[index]
    stations, middle = members.stations[index], POINTS // 2
    damage = signed_damage(
        members.sections[element.section], PLASTIC, stations.axial[middle], stations.moment[middle]
    )
    for side in range(2):
        end, force = members.ends[element.member, side], element.force[0]
        end.has_yielded |= marks.halves[side] > 0
        # A tie's slack is no deformation of its steel.
        elongation = element.deformation[0] if force != 0 else stations.strain[middle] * element.length
        cycles.follow(end, force, elongation - force * end.flexibility)
        cycles.rate(end, damage)
