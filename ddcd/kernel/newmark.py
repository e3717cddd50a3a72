"""One time step by Newmark's average acceleration, with Newton's method inside it."""

import numpy as np

from ddcd.kernel import assembly, band, vectors
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import Members, System
from ddcd.kernel.motion import Motion
from ddcd.kernel.newton import CONVERGED, DIVERGED, NEAR, UNSTABLE, WEAK, stiffening

# What is left unbalanced is carried into the next step, so it does not add up.
TOLERANCE = 2e-4


@compiled
def step(members: Members, system: System, motion: Motion, size: float, ground: float) -> int:
    """From the committed state, find the equilibrium `size` later, under this ground acceleration.

    UNSTABLE means that a member buckles between its ends, where it has no mass to hold it.
    """
    scalars, clock = system.scalars[0], motion.clock[0]
    if clock.factorised != size or _is_outdated(members):
        _factorise(members, system, motion, size)
    vectors.clear(motion.moved)
    vectors.clear(motion.dragged)
    vectors.copy(motion.unbalanced, system.residual)
    _add_inertia(system, motion, size, ground)
    verdict, least_error, worst_error, stalled = DIVERGED, np.inf, 0.0, 0
    for iteration in range(100 if scalars.leaping else 20):
        if iteration > 0 and (iteration > 1 or _is_outdated(members)):
            _factorise(members, system, motion, size)
        vectors.copy(system.residual, system.correction)
        band.solve(system.band, scalars.free, (system.correction,))
        scalars.weak, scalars.floor = (
            0.0 if scalars.leaping else WEAK,
            stiffening(scalars, iteration),
        )
        assembly.advance(members, system, 0.0)
        if iteration == 0:
            assembly.note_prediction(members, system)
        vectors.add(system.correction, 1.0, motion.moved)
        band.multiply(motion.damping, motion.moved, motion.dragged)
        vectors.copy(system.residual, motion.trial)
        _add_inertia(system, motion, size, ground)
        assembly.measure(system)
        if scalars.error < TOLERANCE:
            return UNSTABLE if scalars.unstable > 0 else CONVERGED
        if scalars.unstable > 0 and (iteration < 3 or worst_error < NEAR):
            verdict = UNSTABLE
        stalled = 0 if scalars.error < least_error else stalled + 1
        least_error, worst_error = min(least_error, scalars.error), max(worst_error, scalars.error)
        if not scalars.error < 1e12 or (stalled > 4 and not scalars.leaping):
            break
    return verdict


@compiled
def _is_outdated(members: Members) -> bool:
    """Whether some stiffness has moved away from the factorised one."""
    moved = False
    for element in members.elements:
        for row in range(3):
            old = element.assembled[row]
            moved |= abs(element.stiffness[row, row] - old) > 0.01 * abs(old)
    return moved


@compiled
def _factorise(members: Members, system: System, motion: Motion, size: float) -> None:
    vectors.scale(motion.damping, 2 / size, system.band)
    for row in range(system.scalars[0].free):
        system.band.flat[band.place_of(system.band, row, row)] += 4 / size**2 * motion.mass[row]
    assembly.factorise(members, system, 1.0)
    for element in members.elements:
        for row in range(3):
            element.assembled[row] = element.stiffness[row, row]
    motion.clock[0].factorised = size


@compiled
def _add_inertia(system: System, motion: Motion, size: float, ground: float) -> None:
    scalars, rate = system.scalars[0], 2 / size
    for row in range(scalars.free):
        acceleration = rate * (rate * motion.moved[row] - 2 * motion.velocity[row]) - motion.acceleration[row]
        drag = rate * motion.dragged[row] - motion.drag[row]
        system.residual[row] -= motion.mass[row] * (acceleration + ground) + drag
        scalars.force_scale = max(scalars.force_scale, abs(motion.mass[row] * ground))


@compiled
def accept(members: Members, system: System, motion: Motion, size: float, ground: float) -> None:
    """Commit the step, and add up its energies."""
    clock, rate, kinetic = motion.clock[0], 2 / size, 0.0
    for row in range(system.scalars[0].free):
        moved, mass = motion.moved[row], motion.mass[row]
        velocity = rate * moved - motion.velocity[row]
        if mass > 0:
            motion.acceleration[row] = rate * (velocity - motion.velocity[row]) - motion.acceleration[row]
            motion.velocity[row] = velocity
        motion.drag[row] = rate * motion.dragged[row] - motion.drag[row]
        kinetic += mass * velocity**2 / 2
        clock.input -= mass * (ground + clock.ground) / 2 * moved
        clock.damped += motion.dragged[row] * moved / size
        clock.strained -= system.held[row] * moved
    clock.strained += _work_on_members(members, system)
    clock.kinetic, clock.ground, clock.time = kinetic, ground, clock.time + size
    clock.largest_input = max(clock.largest_input, clock.input)
    clock.largest_gap = max(clock.largest_gap, abs(clock.input - kinetic - clock.damped - clock.strained))
    vectors.copy(motion.trial, motion.unbalanced)
    assembly.commit(members, system)


@compiled
def _work_on_members(members: Members, system: System) -> float:
    """From their own forces and deformations, not from the frame's equations."""
    scalars, work = system.scalars[0], 0.0
    for index in range(len(members.elements)):
        now, before = members.elements[index], members.committed[index]
        for row in range(3):
            work += (now.force[row] + before.force[row]) * (now.deformation[row] - before.deformation[row])
        work += (assembly.overturning(now, scalars) + assembly.overturning(before, scalars)) * (
            now.sway - before.sway
        )
    return work / 2


@compiled
def undo(members: Members, system: System, motion: Motion) -> None:
    """Return to the committed state, ready for a step."""
    system.scalars[0].floor = 0.0
    assembly.restore(members, system)
    assembly.advance(members, system, 0.0)
    vectors.copy(system.residual, motion.unbalanced)
    motion.clock[0].factorised = 0.0
