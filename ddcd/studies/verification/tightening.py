"""Lower targets for the pushover, by as much as the time histories overshoot the real ones."""

from dataclasses import replace
from typing import Any

import numpy as np

from ddcd.model.case import Case
from ddcd.model.targets import Targets
from ddcd.studies.verification.comparison import Comparison, Verification

_MARGIN = 0.02  # of damage, and of a limit: it makes sure that the frame at hand is not chosen again
_CUTS = np.linspace(0, 0.2, 41)  # of damage, in one round
_LEAST_RATIO = 0.7  # of a limit, in one round


def tightened(case: Case, verification: Verification, share: float) -> Case:
    """`case` with `share` of the cut that the verification of its design calls for.

    Each cut starts from what the pushover reached. A damage target below 0 asks for an elastic reserve.
    """
    fallen = {run.scenario for run in verification.runs if run.status == "collapse"}
    # A group's own target would hide that of its bases, so such a group is tightened by role.
    with_bases = {c.place.group for c in verification.comparisons if c.place and c.place.role == "bases"}
    for each in verification.comparisons:
        if each.check == "drift" and each.scenario in fallen:
            case = _with_limit(case, each, each.pushed * (1 - share * (1 - _LEAST_RATIO)))
        elif each.place and not each.passed:
            target = each.pushed - share * (_cut(each) + _MARGIN)
            case = _with_damage(case, each, target, each.place.group in with_bases)
        elif each.limit is not None and not each.passed:
            ratio = max(each.limit / each.mean - _MARGIN, _LEAST_RATIO)
            reached = each.pushed if each.pushed > 0 else each.limit
            case = _with_limit(case, each, reached * (1 - share * (1 - ratio)))
    return case


def _cut(miss: Comparison) -> float:
    """The least drop in every record's damage that would bring the mean to the target."""
    lowered = miss.shaken.clip(max=1) - _CUTS[:, None]
    is_enough = lowered.clip(min=0).mean(axis=1) <= (1 if miss.limit is None else miss.limit)
    return float(_CUTS[is_enough.argmax()] if is_enough.any() else _CUTS[-1])


def _with_damage(case: Case, miss: Comparison, target: float, by_role: bool) -> Case:
    assert miss.place is not None
    (group, role, member), targets = miss.place, _targets(case, miss.scenario)
    if member:
        targets = replace(
            targets, members={**targets.members, member: _lower(targets.members[member], target)}
        )
    elif by_role and group not in targets.groups:
        if targets.bases is None:  # They would follow the columns.
            targets = replace(targets, bases=targets.columns)
        targets = _with(targets, role, _lower(getattr(targets, role), target))
    else:
        targets = replace(
            targets, groups={**targets.groups, group: _lower(targets.groups.get(group), target)}
        )
    return _with_scenario(case, miss.scenario, targets=targets)


def _with_limit(case: Case, miss: Comparison, limit: float) -> Case:
    if miss.check == "overall_damage":
        targets = replace(_targets(case, miss.scenario), overall=limit)
        return _with_scenario(case, miss.scenario, targets=targets)
    if miss.check == "drift" and miss.scenario != "seismic":
        return _with_scenario(case, miss.scenario, drift=limit)
    return replace(case, limits=_with(case.limits, miss.check, limit))


def _with(table: Any, key: str, value: float) -> Any:
    return replace(table, **{key: value})


def _lower(present: float | None, target: float) -> float:
    return target if present is None else min(present, target)


def _targets(case: Case, scenario: str) -> Targets:
    assert case.seismic is not None
    return case.targets if scenario == "seismic" else case.seismic.hazards[scenario].targets


def _with_scenario(case: Case, scenario: str, **changes: Any) -> Case:
    assert case.seismic is not None
    if scenario == "seismic":
        return replace(case, **changes)
    hazards = {**case.seismic.hazards}
    hazards[scenario] = replace(hazards[scenario], **changes)
    return replace(case, seismic=replace(case.seismic, hazards=hazards))
