"""What load control and a push share: accepting a step, and sizing the next."""

import math

from ddcd.kernel import assembly
from ddcd.kernel.gauges import COLLAPSE_DRIFT, RUNAWAY_DISTORTION, distortion, largest_drift
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import Log, Members, System
from ddcd.kernel.newton import CONVERGED, DRIFTED, RUNAWAY


@compiled
def accept(members: Members, system: System, log: Log) -> None:
    """Commit the present state and log it."""
    assembly.commit(members, system)
    scalars = system.scalars[0]
    row = scalars.steps
    log.steps[row].load, log.steps[row].predicted_load = scalars.load, scalars.predicted_load
    for dof in range(log.displacements.shape[1]):
        log.displacements[row, dof] = system.displacement[dof]
    for index in range(len(members.marks)):
        marks = members.marks[index]
        for place in range(3):
            log.damage[row, index, place] = marks.damage[place]
        for half in range(2):
            log.acting[row, index, half, 0] = marks.acting[half, 0]
            log.acting[row, index, half, 1] = marks.acting[half, 1]


@compiled
def is_full(system: System, log: Log) -> bool:
    return system.scalars[0].steps + 1 >= len(log.steps)


@compiled
def standing(members: Members, system: System) -> int:
    """CONVERGED, unless this equilibrium is so deformed that the frame has collapsed."""
    if largest_drift(system) > COLLAPSE_DRIFT:
        return DRIFTED
    return RUNAWAY if distortion(members, system) > RUNAWAY_DISTORTION else CONVERGED


@compiled
def growth(deviation: float, wanted: float) -> float:
    """The factor on a step's size that gives the wanted deviation from a straight path."""
    return min(max(math.sqrt(wanted / max(deviation, 1e-12)), 0.25), 2.0)


@compiled
def fitted(size: float, remaining: float) -> float:
    """A step near `size` that leaves no sliver of the remaining way."""
    if remaining < 1.15 * size:
        return remaining
    return min(size, remaining / 2)
