"""What concrete changes in a section's record."""

import numpy as np

from ddcd.arrays import Floats
from ddcd.damage.composite import composite_curves
from ddcd.damage.polygon import sides
from ddcd.kernel import layout
from ddcd.kernel.layout import Record
from ddcd.model.sections.composite import Composite


def set_stiffness(record: Record, section: Composite, has_fibres: bool) -> None:
    """Fibres crack by themselves. An elastic member starts with the stiffness of a cracked one."""
    record["axial_stiffness"] = section.axial_stiffness
    record["bending_stiffness"] = section.bending_stiffness if has_fibres else section.cracked_stiffness


def set_fibres(record: Record, section: Composite, up: int) -> None:
    """`up` is −1 in a member that is drawn from right to left, whose own levels count downwards."""
    (steel, concrete), curve, fibres = section.layers, section.curve, record["concrete"]
    record["levels"], record["centre"] = up * steel[0], up * section.centres[0]
    low, high = np.multiply(section.yield_factors, section.steel.yield_strain)
    record["yield_strain"], record["yield_shift"] = (high + low) / 2, (high - low) / 2
    fibres["modulus"], fibres["strength"], fibres["peak_strain"] = curve[:3]
    fibres["shape"], fibres["levels"], fibres["areas"] = (curve.v, curve.w), up * concrete[0], concrete[1]


def curve_sides(section: Composite, up: int) -> dict[int, Floats]:
    curves = composite_curves(section)
    corners = {
        layout.FIRST_YIELD: curves.first_yield,
        layout.PLASTIC: curves.plastic,
        layout.FAILURE: curves.failure,
    }
    return {curve: sides(each) * (1, up) for curve, each in corners.items()}


def strengths(section: Composite) -> Floats:
    """The squash load and the mean of the two plastic moments: what the yield rotation is made of."""
    return np.array([section.squash_load, np.mean(section.plastic_moments())])
