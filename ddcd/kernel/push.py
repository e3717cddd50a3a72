"""Pushing a frame to a roof displacement, past peaks and round the places where the roof turns back."""

from ddcd.kernel import assembly, controls, newton, vectors
from ddcd.kernel.controls import CONTROLS, MEMBER, ROOF, STOREY
from ddcd.kernel.gauges import has_slack_brace, longest_move, reshaping
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import Log, Members, Record, System
from ddcd.kernel.newton import AT_STOP_LOAD, CONVERGED, DIVERGED, EXHAUSTED, LOG_FULL, NORMAL, PATIENT
from ddcd.kernel.shortening import let_shorten
from ddcd.kernel.stepping import accept, fitted, growth, is_full, standing

# The load's departure from the step's linear prediction, over the peak load.
_WANTED_DEVIATION, _LARGEST_DEVIATION = 0.01, 0.025
_BEFORE_PEAK, _PAST_PEAK = 0.5, 3.0  # what the same departure of the shape counts for
_SMALLEST, _STALLED, _NEAR_FORK = 0.002, 0.032, 0.04  # of the largest step
_FORK_OVERLOAD = 1.3  # on P-Δ
_MOST_ITERATIONS = 20_000


@compiled
def push(members: Members, system: System, path: Record, log: Log) -> int:
    """Go on until the roof reaches `path.target`, the load `path.stop_load`, or the frame collapses."""
    scalars = system.scalars[0]
    last_iteration = scalars.iterations + _MOST_ITERATIONS
    while _roof(system, path) < path.target * (1 - 1e-9):
        if is_full(system, log):
            return LOG_FULL
        path.largest = max(path.largest, _roof(system, path) / 8)
        if scalars.iterations > last_iteration or not _find_step(members, system, path):
            return DIVERGED
        accept(members, system, log)
        path.peak_load = max(path.peak_load, scalars.load)
        outcome = standing(members, system)
        if outcome != CONVERGED:
            return outcome
        if scalars.load <= 1e-9 * path.peak_load:
            return EXHAUSTED
        if scalars.load >= path.stop_load * (1 - 1e-9):
            return AT_STOP_LOAD
    return CONVERGED


@compiled
def _roof(system: System, path: Record) -> float:
    return vectors.dot(system.roof, system.displacement) - path.origin


@compiled
def _find_step(members: Members, system: System, path: Record) -> bool:
    """Reach the next equilibrium with the first control that can. The second round accepts a jump."""
    # Where the roof stands still or turns back, the deformation that goes on sets the scale.
    first, largest_other = _first_control(system, path), max(path.largest, longest_move(members) / 8)
    size = min(max(path.size, 2 * _SMALLEST * path.largest), largest_other)
    for attempt in range(2 * CONTROLS):
        path.control = (first + attempt) % CONTROLS
        path.effort = NORMAL if attempt < CONTROLS else PATIENT
        path.size = size if attempt == 0 else max(size / 4, _STALLED * path.largest)
        if path.control == ROOF:
            path.size = min(path.size, path.largest)
        if not controls.choose(members, system, path):
            continue
        if path.control == MEMBER:
            system.scalars[0].weak = -1.0
            newton.undo(members, system)
        while path.size >= _SMALLEST * path.largest:
            if _try_step(members, system, path):
                return True
            if path.size < _STALLED * path.largest and let_shorten(members, True):
                path.size = 4 * _STALLED * path.largest
            newton.undo(members, system)
    return False


@compiled
def _first_control(system: System, path: Record) -> int:
    """That of the last step, until the roof is under way again."""
    advance = vectors.dot(system.roof, system.increment)
    is_under_way = advance > 0.1 * path.size or 3 * advance > path.target - _roof(system, path)
    if is_under_way or system.scalars[0].load == 0:
        return ROOF
    # A control that only gets by with tiny steps hands over to the next.
    return path.control if path.size > _STALLED * path.largest else (path.control + 1) % CONTROLS


@compiled
def _try_step(members: Members, system: System, path: Record) -> bool:
    """Take a step of about `path.size`, and set the size of the next attempt."""
    scalars = system.scalars[0]
    remaining = path.target - _roof(system, path)
    size = fitted(path.size, remaining) if path.control == ROOF else path.size
    start, _, per_load = controls.reading(members, system, path)
    unstable = _hidden_instabilities(members, system, path)
    is_small = size < 8 * _SMALLEST * path.largest
    path.size = size / 2
    path.by_load, path.aim, path.final = False, start + size, path.control == ROOF and size == remaining
    ahead = scalars.load + size / per_load
    # A load that ends or pauses the push is met exactly. Near a peak only displacements can get there.
    if not is_small and not 0 < ahead < path.stop_load:
        path.by_load, path.aim, path.final = True, min(max(ahead, 0.0), path.stop_load), False
    if newton.step(members, system, path) != CONVERGED:
        return False
    taken = controls.reading(members, system, path)[0] - start
    if not 0 < taken < 1.5 * size or _roof(system, path) > path.target * (1 + 1e-9):
        return False
    # A first step is predicted as elastic. Against its own load, its error would not shrink with it.
    scale = max(
        path.peak_load, abs(scalars.load), path.largest / per_load if scalars.committed_load == 0 else 0.0
    )
    deviation = abs(scalars.load - scalars.committed_load - taken / per_load) / scale
    if path.control <= STOREY:
        # Past the peak the drift gathers in a few storeys, and a long step may pick the wrong ones.
        weight = _PAST_PEAK if scalars.unstable > 0 else _BEFORE_PEAK
        deviation = max(deviation, weight * reshaping(members))
    may_jump = path.effort == PATIENT or (is_small and has_slack_brace(members))
    if deviation > _LARGEST_DEVIATION and not may_jump:
        path.size = size * min(growth(deviation, _WANTED_DEVIATION), 0.5)
        return False
    overshot = not -1e-9 * scale <= scalars.load <= path.stop_load * (1 + 1e-9)
    if not is_small and (overshot or _hidden_instabilities(members, system, path) > unstable):
        return False
    path.size = size * growth(deviation, _WANTED_DEVIATION)
    if _is_near_fork(members, system):
        short = _NEAR_FORK * path.largest
        if size > 1.2 * short and not may_jump:
            path.size = max(size / 2, short)
            return False
        path.size = min(path.size, short)
    return True


@compiled
def _is_near_fork(members: Members, system: System) -> bool:
    """Whether a little more P-Δ would give a falling frame a second way to fall. It uses up the band.

    Which way it then takes depends on small differences, which a long step does not resolve.
    """
    unstable = system.scalars[0].unstable
    if unstable == 0:
        return False
    for element in members.elements:
        unstable -= element.unstable
    vectors.clear(system.band)
    return assembly.factorise(members, system, _FORK_OVERLOAD) > unstable


@compiled
def _hidden_instabilities(members: Members, system: System, path: Record) -> int:
    """The tangent's unstable modes that the control does not hold. A new one means a fork in the path."""
    return system.scalars[0].unstable - (controls.reading(members, system, path)[2] < 0)
