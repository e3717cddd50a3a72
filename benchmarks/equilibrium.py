"""A check of a random frame's last state by statics alone, from the public result and the case."""

import math
from collections import defaultdict

import numpy as np

from ddcd.model.steel import GRAVITY

TOLERANCE = 0.002


def unbalance(case, result):
    """The largest force or moment left over at any joint, supports included.

    Each member's shear comes from its own moment balance, so a wrong end moment, axial force,
    reaction, displacement or base shear shows. Forces are relative to the heaviest floor's weight
    plus the base shear, and moments to the largest in the frame.
    """
    frame = case.frame
    weights = {member.name: _weight(case, member) for member in frame.members}
    share = _share_of_gravity(result, sum(weights.values()))
    joints = defaultdict(lambda: np.zeros(3))
    for node, reaction in result.reactions.items():
        joints[node] += reaction
    for node, force in _lateral_pattern(frame, weights).items():
        joints[node][0] += force * result.base_shear
    for member in frame.members:
        start, end = _end_forces(case, result, member, share * weights[member.name])
        joints[member.start] -= start
        joints[member.end] -= end
    force = sum(weights.values()) / len(frame.grid.storeys) + abs(result.base_shear)
    moment = max(np.abs(diagram.moment).max() for diagram in result.diagrams.values()) or 1.0
    return float((np.abs(list(joints.values())) / (force, force, moment)).max())


def _weight(case, member):
    """kN. The generator's one load case has uniform loads on the beams, and perhaps self-weight."""
    (loads,) = case.loads.values()
    line = -sum(load.y[0] for load in loads.lines if load.member == member.name)
    return (line + loads.self_weight * GRAVITY * member.profile.mass_per_length) * case.frame.length(member)


def _share_of_gravity(result, weight):
    """All of it, unless the frame fell before the push began."""
    if result.status == "ok" or result.roof != 0:
        return 1.0
    return sum(reaction[1] for reaction in result.reactions.values()) / weight


def _lateral_pattern(frame, weights):
    """Weight times height at each node, adding up to 1."""
    forces = defaultdict(float)
    for member in frame.members:
        for node in (member.start, member.end):
            forces[node] += weights[member.name] * frame.nodes[node][1]
    total = sum(forces.values())
    return {node: force / total for node, force in forces.items()}


def _end_forces(case, result, member, weight):
    """(fx, fy, m) that the two joints exert on a member."""
    diagram, geometry = result.diagrams[member.name], case.analysis.geometry
    chord = np.subtract(case.frame.nodes[member.end], case.frame.nodes[member.start])
    moved = np.subtract(result.nodes[member.end][:2], result.nodes[member.start][:2])
    if geometry == "corotational":
        chord = chord + moved
    length = math.hypot(*chord)
    along = chord / length
    across = np.array([-along[1], along[0]])
    tension = (diagram.axial[0] + diagram.axial[-1]) / 2
    shear = (diagram.moment[0] - diagram.moment[-1]) / length
    if geometry == "p-delta":
        shear += tension * (moved @ across) / length
    pull, lift = tension * along + shear * across, np.array([0.0, weight / 2])
    return (*(lift - pull), -diagram.moment[0]), (*(lift + pull), diagram.moment[-1])
