"""Checks of single members to EN 1993-1-1, under the forces at the end of an analysis."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import cast

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.requirement import Requirement, limited
from ddcd.codes.eurocode import en1993, en1994
from ddcd.model.sections.profiles import ElasticProfile, Shape

Ratio = Callable[[StaticResult, int, Shape], float]  # of the member with this index and section


def member_checks(structure: Structure, *, sizing: bool) -> list[Requirement]:
    """In `sizing`, the members that are being sized must be of class 1.

    Braces carry no shear, and the analysis follows their buckling. A tie does not buckle locally either.
    """
    case = structure.case
    shaped = [i for i in shaped_members(structure) if not structure.members[i].tension_only]
    bent = [i for i in shaped if structure.members[i].role != "brace"]
    sized = [i for i in shaped if sizing and structure.members[i].group in case.sizing.candidates]
    given = sorted({*shaped} - {*sized})
    return [
        *by_member(structure, "shear", bent, _shear, case.limits.shear),
        *by_member(structure, "weak_axis_buckling", bent, _buckling, case.limits.weak_axis_buckling),
        *_class_of_groups(structure, sized),
        *by_member(structure, "section_class", given, _slenderness, case.limits.section_class),
    ]


def shaped_members(structure: Structure) -> list[int]:
    """The members whose strength is known."""
    return [i for i, member in enumerate(structure.members) if not isinstance(member.profile, ElasticProfile)]


def by_member(
    structure: Structure, check: str, indices: Sequence[int], ratio: Ratio, enforced: bool
) -> list[Requirement]:
    """A ratio that must not pass 1 in any of these members."""

    def measure(scenario: StaticResult) -> Floats:
        members = scenario.structure.members
        return np.array(
            [ratio(scenario, i, p) for i in indices if isinstance(p := members[i].profile, Shape)]
        )

    chosen = [structure.members[i] for i in indices]
    names, groups = [member.name for member in chosen], [member.group for member in chosen]
    return limited(check, names, measure, 1.0, keys=groups, enforced=enforced)


def _class_of_groups(structure: Structure, sized: Sequence[int]) -> list[Requirement]:
    """The members of a sized group share a section, so the most compressed one decides its class."""
    groups = defaultdict(list)
    for index in sized:
        groups[structure.members[index].group, structure.members[index].role].append(index)

    def measure(scenario: StaticResult) -> Floats:
        compression, profiles = scenario.extremes.compression.tolist(), scenario.structure.profiles
        worst = (max(indices, key=compression.__getitem__) for indices in groups.values())
        return np.array([_slenderness(scenario, i, cast(Shape, profiles[i])) for i in worst])

    return limited("section_class", [group for group, _ in groups], measure, 1.0)


def _shear(scenario: StaticResult, index: int, shape: Shape) -> float:
    return scenario.extremes.shear[index] / en1993.shear_resistance(shape, scenario.case.steel)


def _buckling(scenario: StaticResult, index: int, shape: Shape) -> float:
    structure = scenario.structure
    length = structure.members[index].restraint or structure.lengths[index]
    resistance = en1993.buckling_resistance(shape, scenario.case.steel, length, weak=True)
    if (both := structure.composites[index]) and not both.slab:
        resistance = en1994.buckling_resistance(both, length)
    return scenario.extremes.compression[index] / resistance


def _slenderness(scenario: StaticResult, index: int, shape: Shape) -> float:
    fy, is_brace = scenario.case.steel.fy, scenario.structure.members[index].role == "brace"
    compression = shape.area * fy if is_brace else float(scenario.extremes.compression[index])
    return en1993.class_1_ratio(shape, fy, compression)
