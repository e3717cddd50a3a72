"""The static analyses, as Python calls them."""

from ddcd.arrays import Floats, StructArray
from ddcd.kernel import assembly, elastic_member, geometry, newton, vectors
from ddcd.kernel.jit import compiled, entry
from ddcd.kernel.layout import BRACE, TIE, Log, Members, Record, System
from ddcd.kernel.load_control import raise_load
from ddcd.kernel.push import push
from ddcd.kernel.section_damage import UNSTRESSED
from ddcd.kernel.shortening import let_shorten

# A brace's force is good to some rounding of its strength, however light the loads are.
_LEAST_BRACED_LOAD = 0.01  # kN


@entry
def set_loads(members: Members, system: System, nodal: Floats, spans: Floats) -> None:
    """Hold the loads that act now, and let the load factor multiply these from zero."""
    scalars = system.scalars[0]
    vectors.add(system.growing, scalars.load, system.held)
    vectors.copy(nodal, system.growing)
    for index in range(len(members.elements)):
        element = members.elements[index]
        section = members.sections[element.section]
        if scalars.steps == 0:
            _set_up(element, section, system)
            members.marks[index].halves[0] = members.marks[index].halves[1] = UNSTRESSED
        # Ties that gravity has slackened are tightened before the frame is pushed or shaken.
        if scalars.stages == 1 and section.kind == TIE and element.force[0] == 0:
            element.solved = element.deformation[0]
        for part in range(len(element.held)):
            element.held[part] += scalars.load * element.growing[part]
            element.growing[part] = spans[index, part]
        element.is_simple = elastic_member.is_simple(element, section)
        members.committed[index] = element
    if scalars.stages == 1:
        let_shorten(members, False)
    vectors.clear(system.increment)
    scalars.load = scalars.committed_load = 0.0
    scalars.stale, scalars.stages = True, scalars.stages + 1


@compiled
def _set_up(element: Record, section: Record, system: System) -> None:
    length, scalars = element.length, system.scalars[0]
    element.per_length = 1 / length
    element.compliance[0] = length / section.axial_stiffness
    element.compliance[1] = length / section.bending_stiffness
    geometry.orient(element, element.cos, element.sin, length)
    assembly.connect(element, system)
    least = _LEAST_BRACED_LOAD if section.kind >= BRACE else 1e-30
    scalars.committed_scale = max(scalars.committed_scale, least)


@entry
def trace(members: Members, system: System, paths: StructArray, log: Log) -> int:
    """Follow the one path in `paths`. Whatever the outcome, the state is the last in equilibrium."""
    if system.scalars[0].stale:
        newton.undo(members, system)
    if paths[0].pushing:
        return push(members, system, paths[0], log)
    return raise_load(members, system, paths[0], log)
