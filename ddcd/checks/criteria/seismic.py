"""Checks of a frame to EN 1998-1: second-order effects, damage limitation and strong columns."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.criteria.damage import storey_names
from ddcd.checks.requirement import Requirement, limited
from ddcd.codes.eurocode import en1993, en1998
from ddcd.model.sections.profiles import ElasticProfile, Shape


class Joint(NamedTuple):
    """The members that are rigidly joined at a node, by index."""

    node: str
    columns: list[int]
    beams: list[int]


def drift_checks(structure: Structure) -> list[Requirement]:
    """θ and damage limitation, from the drifts at the design shear."""
    limits, storeys = structure.case.limits, storey_names(structure)
    theta, frequent = limits.theta, limits.damage_limitation
    return [
        *limited("theta", storeys, _theta, theta or en1998.LARGEST_THETA, enforced=theta is not None),
        *limited(
            "damage_limitation",
            storeys,
            _frequent_drift,
            frequent or en1998.BRITTLE_PARTITIONS_DRIFT,
            enforced=frequent is not None,
        ),
    ]


def _theta(push: StaticResult) -> Floats:
    assert isinstance(push, PushoverResult) and push.case.seismic
    q = push.case.seismic.q
    storeys = zip(push.storey_weights, np.abs(push.storey_shears), np.abs(push.design_drifts), strict=True)
    return np.array([en1998.drift_sensitivity(p, v, drift, q) if v > 0 else 0.0 for p, v, drift in storeys])


def _frequent_drift(push: StaticResult) -> Floats:
    assert isinstance(push, PushoverResult) and push.case.seismic
    return np.array([en1998.frequent_drift(abs(drift), push.case.seismic.q) for drift in push.design_drifts])


def joints(structure: Structure) -> list[Joint]:
    """The joints below the roof: those with a rigid beam, from which a column rises."""
    frame = structure.case.frame
    rigid: dict[tuple[str, str], list[int]] = defaultdict(list)
    under_a_column, of_unknown_strength = set(), set()
    for index, member in enumerate(structure.members):
        ends = (member.start, member.end)
        if member.role == "column":
            under_a_column.add(min(ends, key=lambda node: frame.nodes[node][1]))
        for node, released in zip(ends, member.released, strict=True):
            if not released:
                rigid[node, member.role].append(index)
                if isinstance(member.profile, ElasticProfile):
                    of_unknown_strength.add(node)
    clamped = {node for node, support in frame.supports.items() if support.rotation}
    checked = under_a_column - of_unknown_strength - clamped
    found = (
        Joint(node, rigid[node, "column"], rigid[node, "beam"]) for node in frame.nodes if node in checked
    )
    return [joint for joint in found if joint.beams and joint.columns]


def strong_columns(structure: Structure) -> list[Requirement]:
    """ΣMRc/ΣMRb at each joint, with the columns' resistance reduced by their axial force.

    A sway makes the beams on one side of a joint sag and those on the other hog; the worse way counts.
    """
    found, members, nodes = joints(structure), structure.members, structure.case.frame.nodes
    middles = [(nodes[member.start][0] + nodes[member.end][0]) / 2 for member in members]
    limit = structure.case.limits.strong_columns

    def measure(scenario: StaticResult) -> Floats:
        strength = _bending_strengths(scenario)

        def ratio(joint: Joint) -> float:
            on_the_left = {i: middles[i] < nodes[joint.node][0] for i in joint.beams}
            beams = (
                sum(strength[i][left == way] for i, left in on_the_left.items()) for way in (True, False)
            )
            return sum(min(strength[i]) for i in joint.columns) / max(beams)

        return np.array([ratio(joint) for joint in found])

    return limited(
        "strong_columns",
        [f"joint {joint.node}" for joint in found],
        measure,
        limit or en1998.BEAM_OVERSTRENGTH,
        keys=[tuple(members[i].group for i in joint.columns + joint.beams) for joint in found],
        enforced=limit is not None,
        at_least=True,
    )


def _bending_strengths(scenario: StaticResult) -> dict[int, tuple[float, ...]]:
    """Sagging and hogging."""
    structure, steel, forces = scenario.structure, scenario.case.steel, scenario.extremes
    pushed, pulled = ((each * structure.is_column).tolist() for each in (forces.compression, forces.tension))
    found: dict[int, tuple[float, ...]] = {}
    for i, (profile, both) in enumerate(zip(structure.profiles, structure.composites, strict=True)):
        if both:
            axial = [force for force in (-pushed[i], pulled[i]) if force] or [0.0]
            found[i] = tuple(np.min([both.plastic_moments(force) for force in axial], axis=0).tolist())
        elif isinstance(profile, Shape):
            found[i] = 2 * (en1993.moment_resistance(profile, steel, max(pushed[i], pulled[i])),)
    return found
