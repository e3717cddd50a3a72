"""Raising a load to its full value, or to the largest that the frame can carry."""

from ddcd.kernel import newton
from ddcd.kernel.gauges import has_slack_brace, redistribution
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import Log, Members, Record, System
from ddcd.kernel.newton import CAUTIOUS, CONVERGED, DIVERGED, LEAPING, LOG_FULL, PATIENT, UNSTABLE
from ddcd.kernel.shortening import let_shorten
from ddcd.kernel.stepping import accept, fitted, growth, is_full, standing

_RESOLUTION = 2e-4  # of a collapse load
_LEAPS = (0.005, 0.01, 0.02)  # of the load
_WANTED_REDISTRIBUTION, _LARGEST_REDISTRIBUTION = 0.05, 0.15


@compiled
def raise_load(members: Members, system: System, path: Record, log: Log) -> int:
    """Follow stable equilibria up to `path.target`. Whatever stops the smallest step is the outcome."""
    scalars = system.scalars[0]
    was_cut = False
    if scalars.steps == 0 and path.target > 0:
        _allow_for_cracking(members, system, path)
    while scalars.load < path.target:
        if is_full(system, log):
            return LOG_FULL
        size = fitted(path.size, path.target - scalars.load)
        smallest = size <= _RESOLUTION * max(scalars.load, 1e-6)
        path.effort = PATIENT if smallest else CAUTIOUS
        outcome = _try_step(members, system, path, size)
        # Just past a limit the iteration only creeps. A longer step shows where the frame is going.
        for leap in _LEAPS:
            may_snap = path.effort == PATIENT and outcome != CONVERGED and has_slack_brace(members)
            if smallest and (outcome == DIVERGED or may_snap):
                path.effort, size = LEAPING, max(leap * scalars.load, size)
                beyond = _try_step(members, system, path, size)
                outcome = outcome if beyond == DIVERGED else beyond
        if outcome == CONVERGED:
            factor = growth(redistribution(members, system), _WANTED_REDISTRIBUTION)
            accept(members, system, log)
            path.size = max(size * min(factor, 1.0 if was_cut else 2.0), _RESOLUTION * scalars.load)
        elif smallest and outcome == DIVERGED and let_shorten(members, True):
            newton.undo(members, system)
        elif smallest:
            return outcome
        else:
            path.size = size / 2
        was_cut = outcome != CONVERGED
    return CONVERGED


@compiled
def _allow_for_cracking(members: Members, system: System, path: Record) -> None:
    """Concrete cracks under the least load, so the first step departs from its prediction however short.

    Measured against the whole load, a short one is close enough.
    """
    scalars = system.scalars[0]
    for section in members.sections:
        if section.concrete.modulus > 0:
            path.size = path.target / 16
            for row in range(len(system.growing)):
                whole = path.target * abs(system.growing[row]) * system.per_force[row]
                scalars.committed_scale = max(scalars.committed_scale, whole)
            return


@compiled
def _try_step(members: Members, system: System, path: Record, size: float) -> int:
    """Unless it converges to a stable state nearby, the step is undone."""
    scalars = system.scalars[0]
    path.by_load, path.aim = True, path.target if size >= path.target - scalars.load else scalars.load + size
    outcome = newton.step(members, system, path)
    if outcome == CONVERGED:
        # Forces that jump in the smallest step have snapped through to another branch.
        is_near = redistribution(members, system) < _LARGEST_REDISTRIBUTION
        is_near |= path.effort != CAUTIOUS and has_slack_brace(members)
        outcome = standing(members, system) if is_near and scalars.unstable == 0 else UNSTABLE
    if outcome == CONVERGED:
        scalars.load = path.aim
    else:
        newton.undo(members, system)
    return outcome
