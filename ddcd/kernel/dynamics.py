"""A time history, as Python calls it."""

import math

from ddcd.kernel import newmark
from ddcd.kernel.gauges import RUNAWAY_DISTORTION, distortion, largest_drift
from ddcd.kernel.jit import compiled, entry
from ddcd.kernel.layout import Members, Record, System
from ddcd.kernel.motion import ACCELERATION, DISPLACEMENT, Motion
from ddcd.kernel.newton import CONVERGED, DRIFTED, RUNAWAY
from ddcd.kernel.shortening import let_shorten

COLLAPSE_DRIFT = 0.1
_PARTS = 256  # of a step: the finest that it is cut


@entry
def shake(members: Members, system: System, motion: Motion) -> int:
    """From rest under the held loads. Whatever the outcome, the state is the last in equilibrium."""
    clock, system.scalars[0].brief = motion.clock[0], True
    newmark.undo(members, system, motion)
    clock.ground = motion.ground[0]
    for row in range(system.scalars[0].free):
        motion.acceleration[row] = -clock.ground
    _read(system, motion, 0.0)
    for gauge in motion.gauges:
        gauge.origin, gauge.now, gauge.peak = gauge.now, 0.0, 0.0
    _trace(members, motion)
    for sample in range(len(motion.ground) - 1 + math.ceil(clock.tail / clock.interval)):
        outcome = _cross(members, system, motion, sample)
        if outcome != CONVERGED:
            return outcome
        _trace(members, motion)
    return CONVERGED


@compiled
def _cross(members: Members, system: System, motion: Motion, sample: int) -> int:
    """Go on to the next sample, in steps that are halved where they fail and doubled again after."""
    scalars, clock, last = system.scalars[0], motion.clock[0], len(motion.ground) - 1
    start = motion.ground[sample] if sample <= last else 0.0
    end = motion.ground[sample + 1] if sample < last else 0.0
    done, parts, whole = 0, _PARTS, _PARTS * clock.substeps
    while done < whole:
        size, ground = clock.interval * parts / whole, start + (end - start) * (done + parts) / whole
        scalars.leaping = parts <= _PARTS // 16
        outcome = newmark.step(members, system, motion, size, ground)
        if outcome == CONVERGED:
            newmark.accept(members, system, motion, size, ground)
            _read(system, motion, size * _settling(clock, last))
            if largest_drift(system) > COLLAPSE_DRIFT:
                return DRIFTED
            if distortion(members, system) > RUNAWAY_DISTORTION:
                return RUNAWAY
            done += parts
            parts = 2 * parts if parts < _PARTS and done % (2 * parts) == 0 else parts
        else:
            has_remedy = parts <= _PARTS // 4 and let_shorten(members, True)
            newmark.undo(members, system, motion)
            if has_remedy:
                continue
            if parts == 1:
                return outcome
            parts //= 2
    return CONVERGED


@compiled
def _settling(clock: Record, last: int) -> float:
    """A Hann window over the free vibration. Under it, the mean is where the frame comes to rest."""
    since = clock.time - last * clock.interval
    return math.sin(math.pi * since / clock.tail) ** 2 if 0 < since < clock.tail else 0.0


@compiled
def _read(system: System, motion: Motion, weight: float) -> None:
    clock = motion.clock[0]
    for gauge in motion.gauges:
        gauge.now = -gauge.origin
    for term in motion.terms:
        if term.source == DISPLACEMENT:
            value = system.displacement[term.dof]
        elif term.source == ACCELERATION:
            value = motion.acceleration[term.dof] + clock.ground
        else:
            value = motion.unbalanced[term.dof]
        motion.gauges[term.gauge].now += term.weight * value
    for gauge in motion.gauges:
        gauge.peak = max(gauge.peak, abs(gauge.now))
        gauge.residual += weight * gauge.now
    clock.settled += weight


@compiled
def _trace(members: Members, motion: Motion) -> None:
    clock = motion.clock[0]
    if clock.rows == len(motion.trace):
        return
    row, count = motion.trace[clock.rows], len(motion.gauges)
    for index in range(count):
        row[index] = motion.gauges[index].now
    for index in range(2 * len(members.ends)):
        end = members.ends[index // 2, index % 2]
        row[count + 2 * index] = end.moment
        row[count + 2 * index + 1] = end.plastic + end.moment * end.flexibility / end.strength
    clock.rows += 1
