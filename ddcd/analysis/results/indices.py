"""The cyclic damage indices at every member end."""

from functools import cached_property
from typing import Any

import numpy as np

from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.results.backbone import secant_slope
from ddcd.arrays import Floats
from ddcd.damage import cyclic, strength_loss
from ddcd.damage.summary import by_role
from ddcd.kernel.layout import PLASTIC
from ddcd.model.frame import Member
from ddcd.model.sections.profiles import ElasticProfile, ISection

NAMES = {
    "k13": "Kamaris-Hatzigeorgiou-Beskos",
    "park_ang": "Park-Ang",
    "bracci": "Bracci",
    "roufaiel_meyer": "Roufaiel-Meyer",
    "cosenza": "Cosenza",
    "banon_veneziano": "Banon-Veneziano",
    "strength_loss": "Daali-Korol strength loss",
}
_LEAST_STRENGTH = 0.05  # of My: the least that an end is taken to have, so that ratios to it stay finite


class Indices:
    """Make it while the frame stands under gravity alone, and read it after the last cycle.

    Arrays have a row for each member and a column for each end.
    """

    def __init__(self, solver: Solver) -> None:
        self.structure, self.case, self._ends = solver.structure, solver.structure.case, solver.members.ends
        self._strengths = _yield_strengths(solver)

    @cached_property
    def values(self) -> dict[str, Floats]:
        """By the keys of `NAMES`, and the two parts of the first."""
        ends, ultimate, hardening = self._ends, self.case.dynamics.ultimate_ductility, self._hardening
        at_yield = self._strengths * ends["flexibility"][..., None]
        rotations, moments = np.abs(ends["peaks"][..., 0]), ends["peaks"][..., 1] * (1, -1)
        ductility = (rotations / at_yield).max(axis=2)
        energy = np.maximum(ends["energy"], 0) / (self._strengths * at_yield).mean(axis=2)
        secant = rotations / np.maximum(moments, _LEAST_STRENGTH * self._strengths)
        secant /= ends["flexibility"][..., None]
        # A direction counts once it has yielded. A brace has no backbone in compression.
        secant[rotations < at_yield] = 1
        secant[self.structure.mesh.is_brace, :, 1] = 1
        beta = np.array(
            [cyclic.COMPOSITE_BETA if both else cyclic.STEEL_BETA for both in self.structure.composites]
        )
        found = {
            "k13": ends["index"].sum(axis=2),
            "k13_section": ends["index"][..., 0],
            "k13_fatigue": ends["index"][..., 1],
            "park_ang": cyclic.park_ang(ductility, energy, ultimate, beta[:, None]),
            "bracci": cyclic.bracci(ductility, ends["strength"], ultimate),
            "roufaiel_meyer": cyclic.roufaiel_meyer(secant.max(axis=2), ultimate, hardening),
            "cosenza": cyclic.cosenza(ductility, ultimate),
            "banon_veneziano": cyclic.banon_veneziano(ductility, energy, ultimate, hardening),
            "strength_loss": self._strength_loss(),
        }
        return {name: np.where(ends["has_yielded"], value, 0.0) for name, value in found.items()}

    @property
    def cycles(self) -> Floats:
        return np.where(self._ends["has_yielded"], self._ends["cycles"], 0.0)

    @property
    def _hardening(self) -> Floats:
        """The slope of the bilinear backbone that meets a member's own at its ultimate rotation."""
        structure, ultimate = self.structure, self.case.dynamics.ultimate_ductility
        slopes = np.array([secant_slope(section, ultimate) for section in structure.cyclic_sections])
        bending = slopes[structure.section_of]
        return np.where(structure.mesh.is_brace, self.case.steel.hardening, bending)[:, None]

    @cached_property
    def _coefficients(self) -> Floats:
        """Daali and Korol's a, not positive where their formula does not apply."""
        return np.array([self._coefficient(member) for member in self.structure.members])

    def _coefficient(self, member: Member) -> float:
        if isinstance(member.profile, ISection):
            unbraced = member.restraint or strength_loss.UNBRACED_LENGTH
            return strength_loss.coefficient(member.profile, self.case.steel.fy, unbraced)
        return (isinstance(member.profile, ElasticProfile) and member.profile.strength_loss) or 0.0

    def _strength_loss(self) -> Floats:
        ends = self._ends.ravel()
        still_open = [strength_loss.open_ranges(end["turns"][: end["depth"] + 1].tolist()) for end in ends]
        factors = np.where(self._coefficients > 0, self._coefficients, 1.0) * ~self.structure.mesh.is_brace
        return factors[:, None] * (ends["ranges"] + still_open).reshape(-1, 2)

    @property
    def strength_loss_totals(self) -> tuple[float, float]:
        """The mean and the weighted mean over the beam ends."""
        is_beam = [member.role == "beam" for member in self.structure.members]
        return strength_loss.totals(self.values["strength_loss"][is_beam])

    @property
    def qualitative(self) -> list[str]:
        """The members that lose strength by a coefficient of 1, for want of one from tests."""
        rows = np.flatnonzero((self._coefficients <= 0) & self.values["strength_loss"].any(axis=1))
        return [self.structure.members[row].name for row in rows]

    def by_role(self, name: str) -> dict[str, float]:
        return by_role(self.values[name], self.structure.roles)

    def to_dict(self) -> dict[str, Any]:
        names = [member.name for member in self.structure.members]
        found: dict[str, Any] = {
            index: {**self.by_role(index), "ends": dict(zip(names, values.tolist(), strict=True))}
            for index, values in self.values.items()
        }
        mean, weighted = self.strength_loss_totals
        found["strength_loss"] |= {"mean": mean, "weighted": weighted, "qualitative": self.qualitative}
        return found


def _yield_strengths(solver: Solver) -> Floats:
    """My by member, end and direction, on the plastic curve at the present N. For a brace it is Npl."""
    mesh, members = solver.mesh, solver.members
    curves = members.sections["curves"][solver.structure.section_of, PLASTIC]
    per_axial, per_moment = curves[:, None, None, 0], curves[:, None, None, 1] * np.array([[1], [-1]])
    pieces = np.transpose([mesh.first_element[:-1], mesh.first_element[1:] - 1])
    left = np.maximum(1 - per_axial * members.elements["force"][pieces, 0][..., None, None], _LEAST_STRENGTH)
    # A member that stays elastic has no sides; any strength serves, since it never yields.
    bending = 1 / np.maximum((per_moment / left).max(axis=3), 1e-30)
    return np.where(mesh.is_brace[:, None, None], 1 / np.maximum(per_axial.max(axis=3), 1e-30), bending)
