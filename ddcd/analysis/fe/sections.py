"""Profiles as the kernel's section records."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ddcd.analysis.fe import composite_sections
from ddcd.analysis.fe.hinge_laws import set_hinge_law
from ddcd.arrays import Floats, StructArray
from ddcd.damage.section import failure_sides, plastic_sides
from ddcd.kernel import layout
from ddcd.kernel.layout import Record
from ddcd.model.case import Case
from ddcd.model.frame import Member
from ddcd.model.sections.composite import Composite
from ddcd.model.sections.profiles import ElasticProfile, Profile, Shape

GEOMETRIES = {"linear": layout.LINEAR, "p-delta": layout.P_DELTA, "corotational": layout.COROTATIONAL}
Purpose = Literal["elastic", "static", "cyclic"]
_NEVER = 1e30  # a yield strain that nothing reaches


class SectionAssignment(NamedTuple):
    """A profile, and one of the members that use it in the same way."""

    profile: Profile
    member: Member
    composite: Composite | None


def section_records(makes: Sequence[SectionAssignment], case: Case, purpose: Purpose) -> StructArray:
    records = _elastic([make.profile for make in makes], case)
    kinds = records["kind"] = [_kind(make, case, purpose) for make in makes]
    composites = {row: make.composite for row, make in enumerate(makes) if make.composite}
    for row, section in composites.items():
        has_fibres = purpose != "elastic" and kinds[row] == layout.FIBRE
        composite_sections.set_stiffness(records[row], section, has_fibres)
    if purpose == "elastic":
        return records
    shapes = {
        row: make.profile
        for row, make in enumerate(makes)
        if isinstance(make.profile, Shape) and kinds[row] != layout.HINGED
    }
    if shapes:
        _add_fibres(records, shapes, case)
    if any(kinds) or purpose == "cyclic" or case.analysis.damage_curves == "fibres":
        for record, make in zip(records, makes, strict=True):
            _add_details(record, make.profile, case)
    for row, section in composites.items():
        _add_concrete(records[row], section, case.frame.up(makes[row].member))
    return records


def _kind(make: SectionAssignment, case: Case, purpose: Purpose) -> int:
    profile, member, _ = make
    if member.tension_only:
        return layout.TIE
    if purpose == "elastic" or (isinstance(profile, ElasticProfile) and member.role == "brace"):
        return layout.FIBRE
    if isinstance(profile, ElasticProfile):
        return layout.HINGED if profile.yields else layout.FIBRE
    if member.role == "brace":
        return layout.BRACE
    return layout.HINGED if case.analysis.model == "hinge" else layout.FIBRE


def _elastic(profiles: Sequence[Profile], case: Case) -> StructArray:
    steel, records = case.steel, layout.blank(len(profiles), layout.SECTION)
    records["axial_stiffness"] = [steel.modulus * profile.area for profile in profiles]
    records["bending_stiffness"] = [steel.modulus * profile.inertia for profile in profiles]
    if case.analysis.shear_deformation:
        records["shear_flexibility"] = [
            1 / (steel.shear_modulus * profile.shear_area) for profile in profiles
        ]
    records["modulus"], records["hardening_modulus"] = steel.modulus, steel.hardening * steel.modulus
    records["yield_strain"], records["ultimate_strain"] = _NEVER, steel.ultimate_strain
    records["geometry"] = GEOMETRIES[case.analysis.geometry]
    return records


def _add_fibres(records: StructArray, shapes: dict[int, Shape], case: Case) -> None:
    steel, rows = case.steel, slice(None) if len(shapes) == len(records) else list(shapes)
    sizes = np.array(
        [(s.depth / 2, s.area, s.elastic_modulus, s.area, s.plastic_modulus) for s in shapes.values()]
    )
    layers = np.array([shape.layer_table for shape in shapes.values()])
    records["yield_strain"][rows], records["extreme"][rows] = steel.yield_strain, sizes[:, 0]
    records["per_yield"][rows] = 1 / (sizes[:, 1:3] * steel.design_fy)
    records["per_failure"][rows] = 1 / (sizes[:, 3:] * steel.design_fu)
    records["levels"][rows], records["areas"][rows] = layers[..., 0], layers[..., 1]


def _add_details(record: Record, profile: Profile, case: Case) -> None:
    steel = case.steel
    if isinstance(profile, Shape):
        strengths = np.array([profile.area, profile.plastic_modulus]) * steel.design_fy
        if case.analysis.damage_curves == "fibres":
            set_curve(record, layout.FAILURE, failure_sides(profile, steel))
    elif record["kind"] == layout.HINGED:
        strengths = np.array([profile.squash_load, profile.plastic_moment]) / steel.gamma_m
    else:
        return
    plastic = plastic_sides(strengths[0], strengths[1], case.hinges.interaction)
    set_curve(record, layout.PLASTIC, plastic)
    if record["kind"] == layout.HINGED:
        set_curve(record, layout.FIRST_YIELD, plastic)
        record["per_failure"] = steel.fy / steel.fu / strengths
        set_hinge_law(record["hinge"], case.hinges)
    elif record["kind"] == layout.BRACE:
        record["geometry"], record["bow"] = layout.COROTATIONAL, case.analysis.brace_bow


def _add_concrete(record: Record, section: Composite, up: int) -> None:
    curves = composite_sections.curve_sides(section, up)
    if record["kind"] == layout.HINGED:
        curves[layout.FIRST_YIELD] = curves[layout.PLASTIC]
    else:
        composite_sections.set_fibres(record, section, up)
    record["curves"] = 0
    for curve, sides in curves.items():
        set_curve(record, curve, sides)
    record["per_failure"] = section.steel.fy / section.steel.fu / composite_sections.strengths(section)


def set_curve(record: Record, curve: int, sides: Floats) -> None:
    """`sides` has a row (a, b) for each a·N + b·M = 1."""
    record["sides"][curve], record["curves"][curve, :, : len(sides)] = len(sides), sides.T
