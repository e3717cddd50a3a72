"""The static analyses, as Python calls them."""

from ddcd.kernel import geometry, newton
from ddcd.kernel.jit import entry
from ddcd.kernel.layout import TIE, Floats, Log, Members, Records, System
from ddcd.kernel.load_control import raise_load
from ddcd.kernel.push import push
from ddcd.kernel.section_damage import UNSTRESSED
from ddcd.kernel.shortening import let_shorten


@entry
def set_loads(members: Members, system: System, nodal: Floats, spans: Floats) -> None:
    """Hold the loads that act now, and let the load factor multiply these from zero."""
    scalars = system.scalars[0]
    for row in range(len(nodal)):
        system.held[row] += scalars.load * system.growing[row]
        system.growing[row] = nodal[row]
    for index in range(len(members.elements)):
        element = members.elements[index]
        if scalars.steps == 0:
            geometry.orient(element, element.cos, element.sin, element.length)
            members.marks[index].halves[0] = members.marks[index].halves[1] = UNSTRESSED
        # Ties that gravity has slackened are tightened before the frame is pushed or shaken.
        if scalars.stages == 1 and members.sections[element.section].kind == TIE and element.force[0] == 0:
            element.solved = element.deformation[0]
        for part in range(len(element.held)):
            element.held[part] += scalars.load * element.growing[part]
            element.growing[part] = spans[index, part]
        members.committed[index] = element
    if scalars.stages == 1:
        let_shorten(members, False)
    system.increment.fill(0.0)
    scalars.load = scalars.committed_load = 0.0
    scalars.stale, scalars.stages = True, scalars.stages + 1


@entry
def trace(members: Members, system: System, paths: Records, log: Log) -> int:
    """Follow the one path in `paths`. Whatever the outcome, the state is the last in equilibrium."""
    if system.scalars[0].stale:
        newton.undo(members, system)
    if paths[0].pushing:
        return push(members, system, paths[0], log)
    return raise_load(members, system, paths[0], log)
