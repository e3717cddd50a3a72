"""Targets for damage, and the limits on drift and on the state of the hinges."""

from collections import Counter

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.requirement import Requirement, limited
from ddcd.checks.situations import Situation
from ddcd.damage import scale
from ddcd.model.frame import Member
from ddcd.model.targets import Targets

FAILURE = 1 - 1e-9  # a section whose damage reaches 1 has failed, whatever its target
UNSTRESSED = -2.0  # the floor of signed damage, for members that are given as elastic


def damage_target(targets: Targets, member: Member, is_base: bool, storeys: int) -> float:
    """The most specific target for one half of a member."""
    by_role = [targets.bases if is_base else None, getattr(targets, f"{member.role}s")]
    by_level = scale.damage_limit(targets.level, storeys) if targets.level else None
    choices = (
        targets.members.get(member.name),
        targets.groups.get(member.group),
        *by_role,
        by_level,
        FAILURE,
    )
    return min(next(choice for choice in choices if choice is not None), FAILURE)


def damage_checks(structure: Structure, situation: Situation) -> list[Requirement]:
    return [
        _member_damage(structure, situation.targets),
        *_overall_damage(structure, situation.targets),
        *_drift(structure, situation),
        *_hinges(structure),
    ]


def _signed(scenario: StaticResult) -> Floats:
    return np.maximum(scenario.signed_damage, UNSTRESSED)


def _member_damage(structure: Structure, targets: Targets) -> Requirement:
    subjects, keys, limits = [], [], []
    for member, bases in zip(structure.members, structure.is_base.tolist(), strict=True):
        for half, is_base in enumerate(bases):
            subjects.append(f"the base of {member.name}" if is_base else member.name)
            own = member.name if member.name in targets.members else ""
            keys.append((member.group, member.role, is_base, own, half))
            limits.append(damage_target(targets, member, is_base, structure.storey_count))
    return Requirement(
        "damage", subjects, keys, lambda s: _signed(s).ravel(), np.array(limits), 1.0, ceiling=1.0
    )


def _overall_damage(structure: Structure, targets: Targets) -> list[Requirement]:
    limit = targets.overall
    if limit is None and targets.level:
        limit = scale.overall_limit(targets.level, structure.storey_count)
    if limit is None:
        return []

    def measure(scenario: StaticResult) -> Floats:
        return np.array([scenario.damage.overall or min(_signed(scenario).max(), 0.0)])

    return limited("overall_damage", ["the frame"], measure, limit, scale=0.5)


def storey_names(structure: Structure) -> list[str]:
    """Storeys that stand side by side share a number, so their levels tell them apart."""
    counts = Counter(storey.number for storey in structure.storeys)
    return [
        f"storey {each.number}" + (f" ({each.bottom:g} to {each.top:g} m)" if counts[each.number] > 1 else "")
        for each in structure.storeys
    ]


def _drift(structure: Structure, situation: Situation) -> list[Requirement]:
    if situation.drift is None:
        return []
    return limited("drift", storey_names(structure), lambda s: s.peak_drifts, situation.drift)


def _hinges(structure: Structure) -> list[Requirement]:
    limits = structure.case.limits
    found = []
    if limits.point_damage is not None:
        found += _after_yield(structure, "point_damage", "point_damage", limits.point_damage, 0.05)
    if limits.plastic_rotation is not None:
        found += _after_yield(structure, "plastic_rotation", "rotation_ratio", limits.plastic_rotation, 1.0)
    return found


def _after_yield(
    structure: Structure, check: str, result: str, limit: float, usual: float
) -> list[Requirement]:
    """A limit on a `result` that stays 0 until a member yields; the signed damage gives it a slope there."""

    def measure(scenario: StaticResult) -> Floats:
        values = getattr(scenario, result)
        return np.where(values > 0, values, usual * np.minimum(_signed(scenario).max(axis=1), 0))

    names, groups = [m.name for m in structure.members], [m.group for m in structure.members]
    return limited(check, names, measure, limit, keys=groups, scale=4 * max(limit, usual))
