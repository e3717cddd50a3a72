"""EN 1994-1-1:2004, for composite members. Units are kN and m; tension and sagging are positive."""

import math

import numpy as np

from ddcd.arrays import Floats
from ddcd.codes.eurocode import en1993
from ddcd.model.sections.composite import Composite

MEMBER_BOW = 1 / 300  # of the length of a filled tube, Table 6.5


def moment_factor(fy: float) -> float:
    """αM: the share of its plastic moment that a column may use, 6.7.3.6(1). fy is in kPa."""
    return 0.9 if fy <= 355e3 else 0.8


def section_ratio(section: Composite, axial: Floats, moment: Floats) -> Floats:
    """M over the plastic moment beside N, or N over its own limit if that is more, 6.7.3.2."""
    limit = np.where(axial > 0, section.shape.area * section.steel.design_fy, section.squash_load)
    both_ways = section.plastic_moments(), section.plastic_moments(axial)
    alone, beside = (np.where(moment > 0, sagging, hogging) for sagging, hogging in both_ways)
    # Compression may not raise the resistance, since the two need not come together, 6.7.3.6(2).
    return np.maximum(np.abs(axial) / limit, np.abs(moment) / beside.clip(1e-3 * alone, alone))


def bow_moment(compression: float, length: float, critical: float) -> float:
    """The second-order moment from a column's own imperfection, below its critical load, 6.7.3.4."""
    return compression * MEMBER_BOW * length / max(1 - compression / critical, 1e-3)


def buckling_resistance(tube: Composite, length: float) -> float:
    """χ·Npl of a filled tube about its other axis, with EI = E·Ia + 0.6·Ec·Ic and curve a, 6.7.3.3 and 5."""
    stiffness = (
        tube.steel.modulus * tube.shape.weak_inertia + 0.6 * tube.curve.modulus * tube.filling.weak_inertia
    )
    nominal = tube.shape.area * tube.steel.fy + tube.filling.area * tube.concrete.fc
    slender = length / math.pi * math.sqrt(nominal / stiffness)
    return en1993.buckling_reduction(slender, "a") * tube.squash_load
