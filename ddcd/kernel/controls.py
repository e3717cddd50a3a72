"""What a step of a push prescribes. All are lengths, in the order in which they are tried."""

import math

from ddcd.arrays import Floats
from ddcd.kernel import geometry, second_order, vectors
from ddcd.kernel.basic import Triple, times_stiffness
from ddcd.kernel.gauges import worst_storey
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import BRACE, POINTS, Members, Record, System

ROOF, STOREY, ARC, MEMBER = range(4)
CONTROLS = 4


@compiled
def choose(members: Members, system: System, path: Record) -> bool:
    """Set up `path.control` from the last step. Returns False where it has nothing to go by."""
    if path.control == ROOF:
        vectors.copy(system.roof, system.guide)
        return True
    if path.control == MEMBER:
        return _choose_member(members, path)
    vectors.clear(system.guide)
    scale = _guide_arc(system) if path.control == ARC else _guide_storey(system)
    vectors.scale(system.guide, 1 / scale if scale != 0 else 1.0, system.guide)
    return scale != 0


@compiled
def _guide_storey(system: System) -> float:
    """The sway of the storey that drifted most."""
    storey, drift = worst_storey(system.drifts, system.increment)
    scale = 0.0
    for term in system.drifts:
        if term.storey == storey:
            system.guide[term.dof] += term.weight
            scale += math.copysign(max(term.weight, 0.0), drift)
    return scale


@compiled
def _guide_arc(system: System) -> float:
    """The plane normal to the last increment (Riks 1979), with rotations turned into lengths."""
    farthest = 0.0
    for row in range(system.scalars[0].free):
        system.guide[row] = system.increment[row] / system.per_force[row] ** 2
        farthest = max(farthest, abs(system.increment[row]) / system.per_force[row])
    return vectors.dot(system.guide, system.increment) / farthest if farthest > 0 else 0.0


@compiled
def _choose_member(members: Members, path: Record) -> bool:
    """The deflection that grew most. A member can buckle while its ends hardly move."""
    most = 0.0
    for index in range(len(members.elements)):
        element = members.elements[index]
        if element.bulging * element.length > most and members.sections[element.section].kind < BRACE:
            most, path.element = element.bulging * element.length, index
    if most == 0:
        return False
    deflection, path.station = members.stations[path.element].deflection, 1
    for index in range(2, POINTS - 1):
        if abs(deflection[index]) > abs(deflection[path.station]):
            path.station = index
    path.sense = math.copysign(1.0, deflection[path.station])
    return True


@compiled
def reading(members: Members, system: System, path: Record) -> Triple:
    """The control's value, its change with the pending correction, and that for a unit of load factor."""
    if path.control != MEMBER:
        guide = system.guide
        return (
            vectors.dot(guide, system.displacement),
            vectors.dot(guide, system.correction),
            vectors.dot(guide, system.tangent),
        )
    element, stations, station = members.elements[path.element], members.stations[path.element], path.station
    corrected = second_order.shift_at(
        stations, station, _forces(element, system.correction, element.pending), 1.0, 0.0
    )
    per_load = second_order.shift_at(
        stations, station, _forces(element, system.tangent, element.rate), 0.0, 1.0
    )
    return path.sense * stations.deflection[station], path.sense * corrected, path.sense * per_load


@compiled
def _forces(element: Record, displacements: Floats, own: Floats) -> Triple:
    moved = geometry.project(element, displacements)[:3]
    axial, start = times_stiffness(element, 0, moved), times_stiffness(element, 1, moved)
    return own[0] + axial, own[1] + start, own[2] + times_stiffness(element, 2, moved)
