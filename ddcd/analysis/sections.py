"""Profiles as the kernel's section records."""

from collections.abc import Sequence

import numpy as np

from ddcd.damage.section import failure_sides
from ddcd.kernel.layout import SECTION, Records
from ddcd.model.case import Case
from ddcd.model.profiles import Profile, Shape

_NEVER = 1e30  # a yield strain that nothing reaches


def section_records(profiles: Sequence[Profile], case: Case, elastic: bool) -> Records:
    steel, records = case.steel, np.zeros(len(profiles), SECTION)
    area, inertia, shear_area = np.array([(p.area, p.inertia, p.shear_area) for p in profiles]).T
    records["axial_stiffness"], records["bending_stiffness"] = steel.modulus * area, steel.modulus * inertia
    if case.analysis.shear_deformation:
        records["shear_flexibility"] = 1 / (steel.shear_modulus * shear_area)
    records["modulus"], records["hardening_modulus"] = steel.modulus, steel.hardening * steel.modulus
    records["yield_strain"], records["ultimate_strain"] = _NEVER, steel.ultimate_strain
    shapes = {row: p for row, p in enumerate(profiles) if isinstance(p, Shape) and not elastic}
    if not shapes:
        return records
    rows = slice(None) if len(shapes) == len(profiles) else list(shapes)
    sizes = np.array(
        [(s.depth / 2, s.area, s.elastic_modulus, s.area, s.plastic_modulus) for s in shapes.values()]
    )
    layers = np.array([shape.layers for shape in shapes.values()])
    records["yield_strain"][rows], records["extreme"][rows] = steel.yield_strain, sizes[:, 0]
    records["per_yield"][rows] = 1 / (sizes[:, 1:3] * steel.design_fy)
    records["per_failure"][rows] = 1 / (sizes[:, 3:] * steel.design_fu)
    records["levels"][rows], records["areas"][rows] = layers[..., 0], layers[..., 1]
    if case.analysis.damage_curves == "fibres":
        records["failure_sides"][rows] = [failure_sides(shape, steel) for shape in shapes.values()]
    return records
