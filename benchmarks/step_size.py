"""What the solver's long steps cost in accuracy: the stress run's frames again, in 300 steps."""

import numpy as np

import ddcd
from benchmarks.frames import random_frame
from benchmarks.measure import print_table
from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.lateral_push import LateralPush
from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.termination import termination
from ddcd.kernel.solvers.displacement_control import FEWEST_STEPS
from ddcd.kernel.solvers.outcomes import CONVERGED

FRAMES, SHORT_STEPS = 2000, 300


def in_short_steps(case):
    pusher, target = LateralPush(Structure(case), 1), case.seismic.roof
    for roof in np.linspace(0, target, SHORT_STEPS + 1)[1:]:
        if (outcome := pusher.solver.push(roof, target / FEWEST_STEPS)) != CONVERGED:
            break
    return PushoverResult(
        "seismic", pusher, termination(outcome, pusher.solver.roof / target, "the target"), target
    )


def step_error(case, result):
    """The largest difference in a member's damage. None if the short steps end before the target."""
    finer = in_short_steps(case)
    if finer.status != "ok":
        return None
    return max(abs(damage - finer.damage.members[name]) for name, damage in result.damage.members.items())


def rows():
    cases = {seed: ddcd.build_case(**random_frame(seed)) for seed in range(FRAMES)}
    results = ((seed, ddcd.pushover(case)) for seed, case in cases.items())
    errors = {seed: step_error(cases[seed], result) for seed, result in results if result.status == "ok"}
    points = {seed: 100 * error for seed, error in errors.items() if error is not None}
    worst = max(points, key=points.get)
    yield "Frames that reach the target", len(errors)
    yield "Of those, not in short steps", len(errors) - len(points)
    yield "Median difference, points of damage", f"{np.median(list(points.values())):.2f}"
    for limit in (0.5, 1, 2):
        yield f"Frames that differ by over {limit:g}", sum(error > limit for error in points.values())
    yield "Largest difference", f"{points[worst]:.1f}, seed {worst}"


if __name__ == "__main__":
    print_table("Step size", (f"Against {SHORT_STEPS} steps", "Result"), rows())
