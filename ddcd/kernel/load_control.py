"""Raising a load to its full value, or to the largest that the frame can carry."""

from ddcd.kernel import newton
from ddcd.kernel.gauges import has_slack_brace, redistribution
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import Log, Members, Record, System
from ddcd.kernel.newton import CAUTIOUS, CONVERGED, LOG_FULL, PATIENT, UNSTABLE
from ddcd.kernel.stepping import accept, fitted, growth, is_full, standing

_RESOLUTION = 1e-4  # of a collapse load
_WANTED_REDISTRIBUTION, _LARGEST_REDISTRIBUTION = 0.05, 0.15


@compiled
def raise_load(members: Members, system: System, path: Record, log: Log) -> int:
    """Follow stable equilibria up to `path.target`. Whatever stops the smallest step is the outcome."""
    scalars = system.scalars[0]
    was_cut = False
    while scalars.load < path.target:
        if is_full(system, log):
            return LOG_FULL
        remaining = path.target - scalars.load
        size = fitted(path.size, remaining)
        smallest = size <= _RESOLUTION * max(scalars.load, 1e-6)
        path.by_load, path.effort = True, PATIENT if smallest else CAUTIOUS
        path.aim = path.target if size == remaining else scalars.load + size
        outcome = newton.step(members, system, path)
        moved = redistribution(members, system)
        if outcome == CONVERGED:
            # Forces that jump in the smallest step have snapped through to another branch.
            is_near = moved < _LARGEST_REDISTRIBUTION or (smallest and has_slack_brace(members))
            stable = scalars.unstable == 0 and is_near
            outcome = standing(members, system) if stable else UNSTABLE
        if outcome == CONVERGED:
            scalars.load = path.aim
            accept(members, system, log)
            path.size = size * min(growth(moved, _WANTED_REDISTRIBUTION), 1.0 if was_cut else 2.0)
            path.size = max(path.size, _RESOLUTION * scalars.load)
        else:
            newton.undo(members, system)
            if smallest:
                return outcome
            path.size = size / 2
        was_cut = outcome != CONVERGED
    return CONVERGED
