"""The frame's equations: moving its members, assembling them, and committing or undoing a step."""

import numpy as np

from ddcd.kernel import band, fibre_member, geometry, kinds, member_ends
from ddcd.kernel.basic import leaning_load, times_stiffness
from ddcd.kernel.geometry import SWAY
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import COROTATIONAL, LINEAR, P_DELTA, Floats, Members, Record, System


@compiled
def advance(members: Members, system: System, load_change: float) -> None:
    """Move by `system.correction` and this change of load, and find the unbalanced forces there."""
    scalars = system.scalars[0]
    scalars.load += load_change
    scalars.iterations += 1
    _begin(system)
    inner_error, scalars.unstable = 0.0, 0
    for index in range(len(members.elements)):
        element = members.elements[index]
        # Forces follow the linearised deformations. The rest becomes pending, which keeps a large
        # rotation from showing up as a huge axial force.
        stretch, start, end, _ = geometry.project(element, system.correction)
        change = (
            _force_change(element, 0, (stretch, start, end), load_change),
            _force_change(element, 1, (stretch, start, end), load_change),
            _force_change(element, 2, (stretch, start, end), load_change),
        )
        geometry.deform(element, system.displacement, scalars.geometry)
        kinds.update(members, index, scalars, change, load_change)
        pending = max(abs(element.pending[1]), abs(element.pending[2])) / element.length
        inner_error = max(inner_error, element.error, abs(element.pending[0]), pending)
        if not np.isfinite(element.pending[0]):
            inner_error = np.inf
        scalars.unstable += element.unstable
        for row in range(3):
            moved = abs(element.stiffness[row, row] - element.assembled[row])
            scalars.outdated |= moved > 0.01 * abs(element.assembled[row])
        _add_forces(element, system.residual, system.tangent, scalars)
    scalars.error = inner_error


@inlined
def _force_change(element: Record, row: int, deformation: tuple[float, float, float], load: float) -> float:
    change = element.pending[row] + times_stiffness(element, row, deformation) + element.rate[row] * load
    element.force[row] += change
    return change


@compiled
def _begin(system: System) -> None:
    scalars = system.scalars[0]
    load, scale = scalars.load, scalars.committed_scale
    for row in range(len(system.displacement)):
        system.displacement[row] += system.correction[row]
        system.residual[row] = system.held[row] + load * system.growing[row]
        system.tangent[row] = system.growing[row]
        scale = max(scale, abs(system.residual[row]) * system.per_force[row])
    scalars.force_scale = scale


@inlined
def overturning(element: Record, scalars: Record) -> float:
    """P-Δ's moment against the sway. Corotational geometry has the member's own in its gradient."""
    own = element.force[0] if scalars.geometry == P_DELTA else 0.0
    leaning = 0.0 if scalars.geometry == LINEAR else leaning_load(element, scalars.load)
    return (own - leaning) * element.length * element.sway


@inlined
def _add_forces(element: Record, residual: Floats, rate: Floats, scalars: Record) -> None:
    gradient, moment = element.gradient, overturning(element, scalars)
    for column in range(6):
        resisted, growing = moment * gradient[SWAY, column], 0.0
        for row in range(3):
            resisted += gradient[row, column] * (element.force[row] + element.pending[row])
            growing += gradient[row, column] * element.rate[row]
        dof = np.uint64(element.dofs[column])
        residual[dof] -= resisted
        rate[dof] -= growing


@compiled
def assemble(members: Members, system: System) -> None:
    """Add the members' tangent stiffness to the band."""
    system.scalars[0].outdated = False
    for index in range(len(members.elements)):
        element = members.elements[index]
        _add_stiffness(element, system.band, system.scalars[0])
        for row in range(3):
            element.assembled[row] = element.stiffness[row, row]


@inlined
def _add_stiffness(element: Record, matrix: Floats, scalars: Record) -> None:
    gradient, free, kind = element.gradient, matrix.shape[0], scalars.geometry
    string = (
        0.0 if kind == LINEAR else (element.force[0] - leaning_load(element, scalars.load)) * element.chord
    )
    shear = (element.force[2] - element.force[1]) / element.chord if kind == COROTATIONAL else 0.0
    for column in range(6):
        unit = gradient[0, column], gradient[1, column], gradient[2, column]
        axial = times_stiffness(element, 0, unit) + shear * gradient[SWAY, column]
        start, end = times_stiffness(element, 1, unit), times_stiffness(element, 2, unit)
        sway = string * gradient[SWAY, column] + shear * gradient[0, column]
        for row in range(column, 6):
            low, high = element.dofs[row], element.dofs[column]
            low, high = min(low, high), max(low, high)
            if high < free:
                bending = gradient[1, row] * start + gradient[2, row] * end
                entry = gradient[0, row] * axial + bending + gradient[SWAY, row] * sway
                matrix[np.uint64(low), np.uint64(high - low)] += entry


@compiled
def measure(system: System) -> None:
    """Add the nodes' unbalanced forces to the error, and make it relative."""
    scalars = system.scalars[0]
    error = scalars.error
    for row in range(scalars.free):
        unbalanced = abs(system.residual[row]) * system.per_force[row]
        error = max(error, unbalanced) if np.isfinite(unbalanced) else np.inf
    scalars.error = error / scalars.force_scale


@compiled
def solve(system: System) -> None:
    """Factorise the assembled tangent, and find the correction and the displacements for a unit of load."""
    scalars = system.scalars[0]
    scalars.unstable += band.factorise(system.band, scalars.bandwidth)
    band.copy(system.residual, system.correction)
    band.solve(system.band, scalars.bandwidth, (system.correction, system.tangent))


@compiled
def note_prediction(members: Members, system: System) -> None:
    system.scalars[0].predicted_load = system.scalars[0].load
    for element in members.elements:
        for row in range(3):
            element.predicted[row] = element.force[row]
        element.predicted[3] = element.sway


@compiled
def commit(members: Members, system: System) -> None:
    """Accept the present state."""
    scalars = system.scalars[0]
    zone = 0.0
    for index in range(len(members.elements)):
        zone = kinds.commit(members, index, scalars, zone)
    if len(members.ends):
        member_ends.tally(members, scalars)
    for index in range(len(members.elements)):
        members.committed[index] = members.elements[index]
    for row in range(len(system.displacement)):
        system.increment[row] = system.displacement[row] - system.committed[row]
        system.committed[row] = system.displacement[row]
    scalars.committed_load, scalars.committed_scale = scalars.load, scalars.force_scale
    scalars.steps += 1


@compiled
def restore(members: Members, system: System) -> None:
    """Return to the committed state. The equations must then be assembled again."""
    scalars = system.scalars[0]
    for index in range(len(members.elements)):
        members.elements[index] = members.committed[index]
        element = members.elements[index]
        for row in range(3):
            element.pending[row] = 0.0
        fibre_member.restore(
            element, members.sections[element.section], members.stations[index], members.history, scalars
        )
    for member in range(len(members.ends)):
        for end in members.ends[member]:
            end.flow = end.capacity = 0.0
    band.copy(system.committed, system.displacement)
    system.correction.fill(0.0)
    system.tangent.fill(0.0)
    scalars.load, scalars.stale = scalars.committed_load, False
