"""Measures of the frame's state that steer an analysis or end it."""

import math

from ddcd.arrays import Floats, StructArray
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import BRACE, COROTATIONAL, Members, System

COLLAPSE_DRIFT = 0.2
RUNAWAY_DISTORTION = 0.5


@compiled
def worst_storey(drifts: StructArray, displacement: Floats) -> tuple[int, float]:
    """The storey that drifts most under these displacements, or −1, and its drift ratio."""
    worst, largest, drift = -1, 0.0, 0.0
    for index in range(len(drifts)):
        term = drifts[index]
        drift += term.weight * displacement[term.dof]
        if index + 1 == len(drifts) or drifts[index + 1].storey != term.storey:
            if abs(drift) > abs(largest):
                worst, largest = term.storey, drift
            drift = 0.0
    return worst, largest


@compiled
def largest_drift(system: System) -> float:
    return abs(worst_storey(system.drifts, system.displacement)[1])


@compiled
def has_slack_brace(members: Members) -> bool:
    """A brace that buckles or goes slack makes forces jump in a frame that goes on standing."""
    for index in range(len(members.elements)):
        element = members.elements[index]
        section = members.sections[element.section]
        softest = min(element.stiffness[0, 0], members.committed[index].stiffness[0, 0])
        if section.kind >= BRACE and softest * element.length < 0.6 * section.axial_stiffness:
            return True
    return False


@compiled
def distortion(members: Members, system: System) -> float:
    """The largest rotation or stretch of any element: what grows without limit in a mechanism."""
    largest = 0.0
    for index in range(len(members.elements)):
        element = members.elements[index]
        turned = max(abs(element.deformation[1]), abs(element.deformation[2]), 2 * element.bulge)
        swayed = 0.0 if system.scalars[0].geometry == COROTATIONAL else abs(element.sway)
        largest = max(largest, turned, swayed, abs(element.deformation[0]) / element.length)
    return largest


@compiled
def longest_move(members: Members) -> float:
    """The farthest that an element has swayed or bulged."""
    longest = 0.0
    for element in members.elements:
        longest = max(longest, max(abs(element.sway), element.bulge) * element.length)
    return longest


@compiled
def redistribution(members: Members, system: System) -> float:
    """How far any element's forces ended from the step's linear prediction, relative to their size."""
    largest = 0.0
    for index in range(len(members.elements)):
        element = members.elements[index]
        section, force, predicted = members.sections[element.section], element.force, element.predicted
        radius = math.sqrt(section.bending_stiffness / section.axial_stiffness)
        moved = max(abs(force[1] - predicted[1]), abs(force[2] - predicted[2]))
        size = abs(force[0]) * radius + max(abs(force[1]), abs(force[2]))
        size = max(size, 0.1 * system.scalars[0].force_scale * element.length)
        largest = max(largest, (abs(force[0] - predicted[0]) * radius + moved) / size)
    return largest


@compiled
def reshaping(members: Members) -> float:
    """How far any chord rotation ended from the step's linear prediction, over the largest of them."""
    moved, largest = 0.0, 1e-3
    for element in members.elements:
        moved, largest = max(moved, abs(element.sway - element.predicted[3])), max(largest, abs(element.sway))
    return moved / largest
