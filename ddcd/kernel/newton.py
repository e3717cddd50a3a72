"""One step along an equilibrium path, by Newton's method."""

import numpy as np

from ddcd.kernel import assembly, band, controls, vectors
from ddcd.kernel.gauges import RUNAWAY_DISTORTION, distortion
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import Members, Record, System

# Unbalanced force over the largest applied one.
PUSH_TOLERANCE, LOAD_TOLERANCE = 1e-4, 1e-5
FINAL_TOLERANCE = 1e-8  # sought for the state that is reported, where rounding allows it
NEAR = 0.05  # an iteration whose error has stayed below this still follows the frame's own behaviour
WEAK = 0.03  # P-δ that amplifies less is left to the next iteration, which is cheaper than solving for it
_FLOOR = 1e-4  # of E

# How a step, or a whole path, ended.
CONVERGED, UNSTABLE, RUNAWAY, DRIFTED, EXHAUSTED, DIVERGED, AT_STOP_LOAD, LOG_FULL = range(8)
# How hard a step tries.
CAUTIOUS, NORMAL, PATIENT, LEAPING = range(4)
_ITERATIONS = (25, 35, 200, 1000)


@compiled
def iterate(members: Members, system: System, load_change: float) -> None:
    """Apply the correction and a change of load, and solve for the next correction and the tangent."""
    scalars = system.scalars[0]
    vectors.add(system.tangent, load_change, system.correction)
    assembly.advance(members, system, load_change)
    assembly.measure(system)
    vectors.clear(system.band)
    scalars.unstable += assembly.factorise(members, system, 1.0)
    vectors.copy(system.residual, system.correction)
    band.solve(system.band, scalars.free, (system.correction, system.tangent))


@compiled
def step(members: Members, system: System, path: Record) -> int:
    """From the committed state, find the equilibrium at which the load factor, or the control, is `path.aim`.

    A CAUTIOUS step gives up at the first unstable tangent. UNSTABLE and RUNAWAY mean that no
    equilibrium was found, and that close to equilibrium the tangent was unstable or had no stiffness.
    """
    scalars = system.scalars[0]
    verdict, least_error, worst_error, stalled, polished = DIVERGED, np.inf, 0.0, 0, 0
    scalars.leaping = path.effort == LEAPING or (path.pushing and path.effort == PATIENT)
    for iteration in range(_ITERATIONS[path.effort]):
        load_change = _load_change(members, system, path)
        _choose_tangent(scalars, path, iteration, polished > 0)
        iterate(members, system, load_change)
        if iteration == 0:
            assembly.note_prediction(members, system)
        if scalars.error < (PUSH_TOLERANCE if path.pushing else LOAD_TOLERANCE):
            polished += 1
            if not path.final or scalars.error < FINAL_TOLERANCE or polished > 4:
                return CONVERGED
        elif path.by_load and distortion(members, system) > RUNAWAY_DISTORTION:
            return RUNAWAY if (iteration < 6 or worst_error < NEAR) and verdict == DIVERGED else verdict
        if scalars.unstable > 0 and (iteration < 3 or worst_error < NEAR or path.effort == CAUTIOUS):
            verdict = UNSTABLE
        stalled = 0 if scalars.error < least_error else stalled + 1
        least_error, worst_error = min(least_error, scalars.error), max(worst_error, scalars.error)
        if not scalars.error < 1e12 or (path.effort < PATIENT and stalled > 5):
            break
        if path.effort == CAUTIOUS and verdict == UNSTABLE:
            break
    return verdict


@compiled
def _choose_tangent(scalars: Record, path: Record, iteration: int, is_polishing: bool) -> None:
    """Load control judges stability by the tangent, so it gets the true one."""
    scalars.weak = 0.0 if not path.pushing or is_polishing or path.effort == PATIENT else WEAK
    if path.pushing and path.control == controls.MEMBER:
        scalars.weak = -1.0
    scalars.floor = stiffening(scalars, iteration) if path.pushing else 0.0


@compiled
def stiffening(scalars: Record, iteration: int) -> float:
    """Without hardening a yielded section has no stiffness to steer by. Lend it some until it converges."""
    floor = _FLOOR * (1.0 if iteration == 0 else min(10 * scalars.error, 1.0))
    return 10 * floor if scalars.leaping else floor


@compiled
def _load_change(members: Members, system: System, path: Record) -> float:
    if path.by_load:
        return path.aim - system.scalars[0].load
    now, correction, per_load = controls.reading(members, system, path)
    return (path.aim - now - correction) / per_load


@compiled
def undo(members: Members, system: System) -> None:
    """Return to the committed state. New loads may unload what has yielded, so they start elastic."""
    scalars = system.scalars[0]
    scalars.floor = 1.0 if scalars.committed_load == 0 else 0.0
    assembly.restore(members, system)
    iterate(members, system, 0.0)
