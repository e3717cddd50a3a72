"""First designs for a search, from a few rounds of sizing each member for its elastic forces."""

from dataclasses import replace

import numpy as np

from ddcd.analysis.results.static_result import StaticResult
from ddcd.search.sizing.milp import nearest_allowed
from ddcd.search.sizing.space import Choice, Space
from ddcd.search.sizing.trials import Trials

ROUNDS = 3


def stressed(trials: Trials, column_reserve: float, reserve: float = 1.0) -> Choice | None:
    """An allowed design whose members resist `reserve` times their forces, and its columns that much more."""
    space, choice = trials.space, trials.space.strongest
    for _ in range(ROUNDS):
        scenarios = _elastic_scenarios(trials, choice)
        if any(scenario.status != "ok" for scenario in scenarios):
            break
        choice = tuple(
            _lightest(space, g, scenarios, reserve * (column_reserve if members[0].role == "column" else 1.0))
            for g, members in enumerate(space.members)
        )
    return nearest_allowed(space, choice, trials.effort)


def _elastic_scenarios(trials: Trials, choice: Choice) -> list[StaticResult]:
    """A push to a given roof displacement has no design forces, so it stays as it is."""
    structure, seismic = trials.structure_of(choice), trials.space.case.seismic
    has_forces = seismic is None or seismic.ag is not None
    trials.effort.analyses += 1
    situations = (rule.situation for rule in trials.margins.rules)
    return [
        replace(each, elastic=has_forces or each.kind != "seismic" or each.ag is not None).analyse(structure)
        for each in situations
    ]


def _lightest(space: Space, group: int, scenarios: list[StaticResult], reserve: float) -> int:
    """The first candidate with N/Npl + M/Mpl ≤ 1, or else the one that comes closest."""
    structure = scenarios[0].structure
    own = [i for i, member in enumerate(structure.members) if member.group == space.groups[group]]
    axial = np.concatenate([np.maximum(s.extremes.compression, s.extremes.tension)[own] for s in scenarios])
    moment = np.concatenate([s.extremes.moment[own] for s in scenarios])
    if space.members[group][0].role == "brace" and not space.members[group][0].tension_only:
        axial = 2 * reserve * axial  # once one diagonal of an X has buckled, the other carries its force too
    stresses = axial[:, None] / space.areas[group] + reserve * moment[:, None] / space.moduli[group]
    return int(np.maximum(stresses.max(axis=0) / space.case.steel.design_fy, 1).argmin())
