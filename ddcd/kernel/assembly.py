"""The frame's equations: moving its members, assembling them, and committing or undoing a step."""

import numpy as np

from ddcd.kernel import band, fibre_member, geometry, kinds, lookahead, member_ends, vectors
from ddcd.kernel.basic import Triple, leaning_load, times_stiffness
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import (
    WIDTH,
    filled,
    greatest,
    larger,
    load,
    running,
    scatter,
    store,
    total,
    where_less,
)
from ddcd.kernel.layout import COROTATIONAL, LINEAR, P_DELTA, Members, Record, System


@compiled
def advance(members: Members, system: System, load_change: float) -> None:
    """Move by `system.correction` and this change of load, and find the unbalanced forces there."""
    scalars = system.scalars[0]
    scalars.load += load_change
    scalars.iterations += 1
    _begin(system)
    inner_error, any_force, scalars.unstable = 0.0, 0.0, 0
    upcoming = lookahead.first(members)
    for index in range(len(members.elements)):
        element = members.elements[index]
        if index == upcoming:
            lookahead.fetch_fibres(members, index)
            upcoming = lookahead.fetch_stations(members, index + 1)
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
        force, pending, rate = element.force, element.pending, element.rate
        bending = max(abs(pending[1]), abs(pending[2])) * element.per_length
        inner_error = max(inner_error, element.error, abs(pending[0]), bending)
        any_force += pending[0]
        scalars.unstable += element.unstable
        resisted = force[0] + pending[0], force[1] + pending[1], force[2] + pending[2]
        geometry.resist(element, resisted, overturning(element, scalars), system.residual)
        if rate[0] != 0 or rate[1] != 0 or rate[2] != 0:
            geometry.resist(element, (rate[0], rate[1], rate[2]), 0.0, system.tangent)
    scalars.error = inner_error if np.isfinite(any_force) else np.inf


@inlined
def _force_change(element: Record, row: int, deformation: Triple, factor: float) -> float:
    change = element.pending[row] + times_stiffness(element, row, deformation) + element.rate[row] * factor
    element.force[row] += change
    return change


@inlined
def _begin(system: System) -> None:
    scalars = system.scalars[0]
    scale = filled(scalars.committed_scale)
    for start in range(0, len(system.displacement), WIDTH):
        growing = load(system.growing, start)
        applied = load(system.held, start) + growing * scalars.load
        store(system.displacement, start, load(system.displacement, start) + load(system.correction, start))
        store(system.residual, start, applied)
        store(system.tangent, start, growing)
        scale = larger(scale, applied * load(system.per_force, start))
    scalars.force_scale = greatest(scale)


@inlined
def overturning(element: Record, scalars: Record) -> float:
    """P-Δ's moment against the sway. Corotational geometry has the member's own in its turned chord."""
    own = element.force[0] if scalars.geometry == P_DELTA else 0.0
    leaning = 0.0 if scalars.geometry == LINEAR else leaning_load(element, scalars.load)
    return (own - leaning) * element.length * element.sway


@compiled
def connect(element: Record, system: System) -> None:
    """Find where an element's stiffness goes in the band."""
    free, entry = system.scalars[0].free, 0
    for row in range(6):
        for column in range(row + 1):
            first, second = np.int64(element.dofs[row]), np.int64(element.dofs[column])
            low, high = min(first, second), max(first, second)
            element.places[entry] = band.place_of(system.band, high, low) if high < free else band.SPARE
            entry += 1


@compiled
def factorise(members: Members, system: System, overload: float) -> int:
    """Add the members' tangent stiffness to the band, with P-Δ times `overload`, and factorise it.

    Returns the count of its negative eigenvalues.
    """
    scalars = system.scalars[0]
    share = 0.0 if scalars.geometry == LINEAR else overload
    for index in range(len(members.elements)):
        element = members.elements[index]
        string = share * (element.force[0] - leaning_load(element, scalars.load))
        shear = (element.force[2] - element.force[1]) * element.chord[2]
        entries = geometry.end_stiffness(element, string, shear if scalars.geometry == COROTATIONAL else 0.0)
        scatter(system.band, element.places, entries)
    return band.factorise(system.band, scalars.free)


@compiled
def measure(system: System) -> None:
    """Add the nodes' unbalanced forces to the error, and make it relative."""
    scalars = system.scalars[0]
    error, whole = filled(scalars.error), filled(0.0)
    for start in range(0, scalars.free, WIDTH):
        unbalanced = load(system.residual, start) * load(system.per_force, start)
        unbalanced = where_less(running(filled(1.0)), scalars.free - start + 0.5, unbalanced, 0.0)
        error, whole = larger(error, unbalanced), whole + unbalanced
    scalars.error = greatest(error) / scalars.force_scale if np.isfinite(total(whole)) else np.inf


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
    vectors.copy(system.displacement, system.increment)
    vectors.add(system.committed, -1.0, system.increment)
    vectors.copy(system.displacement, system.committed)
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
    vectors.copy(system.committed, system.displacement)
    vectors.clear(system.correction)
    vectors.clear(system.tangent)
    scalars.load, scalars.stale = scalars.committed_load, False
