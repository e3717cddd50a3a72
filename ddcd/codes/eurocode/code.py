"""The Eurocodes as a `DesignCode`. That interface documents each method, and each formula its clause."""

from ddcd.codes.eurocode import en1993, en1994, en1998
from ddcd.codes.interface import MemberForces
from ddcd.model.case import Case
from ddcd.model.frame import Member
from ddcd.model.sections.composite import Composite
from ddcd.model.sections.profiles import Shape


class Eurocodes:
    """EN 1993-1-1 for steel members, EN 1994-1-1 for composite members and EN 1998-1 for earthquakes."""

    steel_standard, default_limits = "EN 1993-1-1", en1998.LIMITS
    sway_imperfection = staticmethod(en1993.sway_imperfection)
    base_shear_factor = staticmethod(en1998.correction_factor)

    def __init__(self, case: Case) -> None:
        self.case, self.steel, self.q = case, case.steel, case.seismic.q if case.seismic else 1.0

    def section_class(self, shape: Shape) -> int:
        return en1993.section_class(shape, self.steel.fy)

    def class_1_ratio(self, shape: Shape, compression: float) -> float:
        return en1993.class_1_ratio(shape, self.steel.fy, compression)

    def shear_resistance(self, shape: Shape) -> float:
        return en1993.shear_resistance(shape, self.steel)

    def moment_resistance(self, shape: Shape, axial: float) -> float:
        return en1993.moment_resistance(shape, self.steel, axial)

    def weak_axis_resistance(self, shape: Shape, composite: Composite | None, length: float) -> float:
        if composite and not composite.slab:
            return en1994.buckling_resistance(composite, length)
        return en1993.buckling_resistance(shape, self.steel, length, weak=True)

    def brace_slenderness(self, shape: Shape, length: float) -> float:
        return en1993.slenderness(shape, self.steel, length, weak=shape.weak_inertia < shape.inertia)

    def capacity_ratio(self, member: Member, shape: Shape, length: float, forces: MemberForces) -> float:
        if member.role == "brace":
            return en1993.brace_ratio(shape, self.steel, length, forces)
        if composite := self.case.composite(member):
            return en1994.member_ratio(composite, length, forces, self.case.frame.up(member))
        return en1993.member_ratio(shape, self.steel, length, forces)

    def drift_sensitivity(self, weight: float, shear: float, elastic_drift: float) -> float:
        return en1998.drift_sensitivity(weight, shear, elastic_drift, self.q)

    def damage_limitation_drift(self, elastic_drift: float) -> float:
        return en1998.frequent_drift(elastic_drift, self.q)
