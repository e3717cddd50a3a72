"""The conventional check: capacity ratios to EN 1993-1-1, from an elastic second-order analysis."""

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.criteria.members import by_member, shaped_members
from ddcd.checks.requirement import Requirement
from ddcd.codes.eurocode import en1993, en1994
from ddcd.model.sections.composite import Composite
from ddcd.model.sections.profiles import Shape
from ddcd.model.steel import Steel


def capacity_checks(structure: Structure) -> list[Requirement]:
    return by_member(structure, "capacity", shaped_members(structure), capacity_ratio, True)


def capacity_ratio(scenario: StaticResult, index: int, shape: Shape) -> float:
    """The worst of the cross-section, of shear, and of buckling in the plane over the member's length."""
    steel, forces = scenario.case.steel, scenario.extremes
    if scenario.structure.members[index].role == "brace":
        return _brace_ratio(scenario, index, shape)
    if both := scenario.structure.composites[index]:
        return _composite_ratio(scenario, index, both)
    compression, shear, moment = forces.compression[index], forces.shear[index], forces.moment[index]
    diagram = scenario.diagrams[scenario.structure.members[index].name]
    peak = np.abs(diagram.moment).argmax()
    axial = max(compression, forces.tension[index])
    shear_ratio = shear / en1993.shear_resistance(shape, steel)
    places = [(moment, diagram.shear[peak])]
    if shear_ratio > 0.5:
        places += zip(diagram.moment, diagram.shear, strict=True)
    section = max(_section_ratio(shape, steel, axial, m, v) for m, v in places)
    length, cm = scenario.structure.lengths[index], _moment_factor(diagram.at, diagram.moment)
    buckling = (
        en1993.in_plane_ratio(shape, steel, length, compression, moment, cm) if compression > 0 else 0.0
    )
    return float(max(section, shear_ratio, buckling))


def _brace_ratio(scenario: StaticResult, index: int, shape: Shape) -> float:
    """Tension over Npl, or compression over the buckling resistance of the whole length."""
    steel, forces, length = scenario.case.steel, scenario.extremes, scenario.structure.lengths[index]
    buckling = min(en1993.buckling_resistance(shape, steel, length, weak=weak) for weak in (False, True))
    return float(
        max(forces.tension[index] / (shape.area * steel.design_fy), forces.compression[index] / buckling)
    )


def _composite_ratio(scenario: StaticResult, index: int, section: Composite) -> float:
    """To EN 1994-1-1, with the shear on the steel alone. A filled tube takes the moment of its bow too."""
    structure, steel = scenario.structure, scenario.case.steel
    member, length = structure.members[index], structure.lengths[index]
    line = scenario.diagrams[member.name]
    moments = scenario.case.frame.up(member) * line.moment
    if not section.slab:
        critical = np.pi**2 * section.cracked_stiffness / length**2
        bow = en1994.bow_moment(scenario.extremes.compression[index], length, critical)
        moments = (np.abs(moments) + bow * np.sin(np.pi * line.at)) / en1994.moment_factor(steel.fy)
    shear_ratio = scenario.extremes.shear[index] / en1993.shear_resistance(section.shape, steel)
    if shear_ratio > 0.5:
        moments = moments / [max(en1993.left_by_shear(section.shape, steel, v), 1e-3) for v in line.shear]
    return float(max(shear_ratio, en1994.section_ratio(section, line.axial, moments).max()))


def _section_ratio(shape: Shape, steel: Steel, axial: float, moment: float, shear: float) -> float:
    """M/MN, or N/Npl if that is more. The linear sum of 6.2.1(7) takes over where MN nears zero."""
    plastic = shape.plastic_modulus * steel.design_fy
    n = axial / (shape.area * steel.design_fy)
    resistance = en1993.moment_resistance(shape, steel, axial, shear)
    ratio = max(n, abs(moment) / max(resistance, 1e-3 * plastic))
    return min(ratio, max(n + abs(moment) / plastic, 1.001)) if ratio > 1 else ratio


def _moment_factor(at: Floats, moment: Floats) -> float:
    """Cm from the end moments. It is 1, the largest value of Table B.3, under a load within the span."""
    small, large = sorted((moment[0], moment[-1]), key=abs)
    straight = moment[0] + (moment[-1] - moment[0]) * at / at[-1]
    if np.abs(moment - straight).max() >= 0.1 * abs(large):
        return 1.0
    return en1993.moment_factor(small / large)
