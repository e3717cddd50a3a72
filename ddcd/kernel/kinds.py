"""The one place that tells the kinds of member apart."""

from ddcd.kernel import brace_member, end_hinges, fibre_member, hinges
from ddcd.kernel import stations as stations_of
from ddcd.kernel.basic import Triple
from ddcd.kernel.jit import inlined
from ddcd.kernel.layout import BRACE, HINGED, TIE, Members, Record


@inlined
def update(members: Members, index: int, scalars: Record, change: Triple, load_change: float) -> None:
    """Follow a change of basic forces, already added to the element's, and linearise again."""
    element, stations = members.elements[index], members.stations[index]
    section, rule = members.sections[element.section], members.rules[element.rule]
    if section.kind == BRACE:
        element.force[0] -= change[0]
        brace_member.buckle(element, section, stations, rule, members.history, scalars)
    elif section.kind == TIE:
        brace_member.stretch(element, section, stations, members.history, scalars)
    else:
        if section.kind == HINGED:
            end_hinges.linearise(element, section, rule, members.ends[element.member], scalars)
        fibre_member.update(element, section, stations, rule, members.history, scalars, change, load_change)


@inlined
def commit(members: Members, index: int, scalars: Record, zone: float) -> float:
    """Accept an element's state and mark it. `zone` and the result are those of `hinges.mark`."""
    element, marks, stations = members.elements[index], members.marks[index], members.stations[index]
    section, rule = members.sections[element.section], members.rules[element.rule]
    element.bulging = element.bulge - members.committed[index].bulge
    is_yielding = element.awake and stations.inelastic != 0
    if element.awake:
        stations_of.commit(stations, section, members.history, scalars)
    if scalars.brief and not is_yielding and section.kind != HINGED:
        return 0.0
    return hinges.mark(element, members.committed[index], marks, section, stations, rule, scalars, zone)
