"""The integer programmes of a search: one section a group, within the taper and the cap on sections."""

import time
import warnings
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from ddcd.arrays import Floats
from ddcd.search.sizing.sensitivities import Effects, Options
from ddcd.search.sizing.space import AREA_ROUNDING, Choice, Space
from ddcd.search.sizing.trials import Effort, Trial

# The limits count nodes, not seconds, so that a case always gives the same design.
HIGHS = {
    "threads": 1,
    "mip_max_nodes": 30,
    "mip_rel_gap": 0.02,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
NEGLIGIBLE_EFFECT = 1e-3
# Every move makes the prediction less sure, so one of a size must save this share of a mean group's cost.
DOUBT = 0.02


class _Programme:
    """One binary for each option."""

    def __init__(self, space: Space, options: Options) -> None:
        import cvxpy

        self.options = options
        self.picked = cvxpy.Variable(len(options.group), boolean=True)
        self.constraints = [_membership(options.group) @ self.picked == 1]
        if space.stacks:
            self.constraints.append(_taper(space, options) @ self.picked <= 0)
        kinds = options.gather(space.kinds)
        if space.spare_kinds is not None and (counted := np.flatnonzero(kinds >= 0)).size:
            distinct, kind = np.unique(kinds[counted], return_inverse=True)
            used = cvxpy.Variable(len(distinct), boolean=True)
            self.constraints += [self.picked[counted] <= used[kind], cvxpy.sum(used) <= space.spare_kinds]

    def solve(self, objective: Any, effort: Effort, settings: dict[str, Any]) -> Choice | None:
        import cvxpy

        started = time.perf_counter()
        problem = cvxpy.Problem(cvxpy.Minimize(objective), self.constraints)
        try:
            with warnings.catch_warnings(action="ignore"):  # Stopping at a limit is called "inaccurate".
                problem.solve(
                    solver=cvxpy.HIGHS, time_limit=min(max(effort.seconds_left, 1.0), 1e9), **settings
                )
        except cvxpy.SolverError:
            return None
        finally:
            effort.programme_seconds += time.perf_counter() - started
        if self.picked.value is None:
            return None
        picked = np.flatnonzero(self.picked.value > 0.5)
        whole = self.options.group[picked].tolist() == np.unique(self.options.group).tolist()
        return tuple(self.options.index[picked].tolist()) if whole else None


def _membership(group: Any) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))))


def _taper(space: Space, options: Options) -> sparse.csr_array:
    """For each size: if the upper column has at least this, so has the lower. Tighter than comparing sums."""
    girths, rows = options.gather(space.girths), []
    measures = [options.gather(space.areas), *([girths] if girths.any() else [])]
    for sizes, (lower, upper) in product(measures, space.stacks):
        side = (options.group == upper).astype(float) - (options.group == lower)
        rows += [side * (sizes >= size - AREA_ROUNDING) for size in np.unique(sizes[options.group == upper])]
    return sparse.csr_array(np.array(rows))


def nearest_allowed(space: Space, wanted: Choice, effort: Effort) -> Choice | None:
    """The allowed design that departs least from this one; growing a section is preferred to shrinking it."""
    if space.allows(wanted):
        return wanted
    options = Options.of([range(len(shapes)) for shapes in space.sections])
    growth = options.gather([np.log(each / each[i]) for each, i in zip(space.moduli, wanted, strict=True)])
    weights = np.array([costs[i] for costs, i in zip(space.costs, wanted, strict=True)])[options.group]
    departure = weights / weights.mean() * (np.abs(growth) + growth**2) * np.where(growth < 0, 4, 1)
    programme = _Programme(space, options)
    return programme.solve(departure @ programme.picked, effort, {"threads": 1, "mip_rel_gap": 0.01})


def best_step(
    effects: Effects, centre: Trial, penalty: float, radius: int, shunned: Sequence[Choice], effort: Effort
) -> Choice | None:
    """The design of least predicted cost and penalty, at most `radius` sizes from the centre in all."""
    import cvxpy

    options, space = effects.options, effects.space
    programme = _Programme(space, options)
    picked, here = programme.picked, options.positions(centre.choice)
    excess, changes = effects.around(centre, reach=min(radius, 4))
    changes = np.where(np.abs(changes) < NEGLIGIBLE_EFFECT, 0.0, changes)
    sizes = np.abs(np.arange(len(options.group)) - here[options.group])
    programme.constraints.append(sizes @ picked <= radius)
    for choice in shunned:
        programme.constraints.append(cvxpy.sum(picked[options.positions(choice)]) <= len(choice) - 1)
    per_group = centre.cost / len(centre.choice)
    costs: Floats = effects.costs - effects.costs[here][options.group]
    objective = (costs + DOUBT * per_group * sizes**2) @ picked
    if len(excess):
        slack = cvxpy.Variable(len(excess), nonneg=True)
        programme.constraints.append(sparse.csr_array(changes.T) @ picked + excess <= slack)
        objective += penalty * cvxpy.sum(slack)
    return programme.solve(objective * (100 / per_group), effort, HIGHS)
