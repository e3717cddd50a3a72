"""What any analysis leaves behind: how it ended, and the damage that it did."""

from abc import ABC, abstractmethod
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.results.hinges import Hinge, Hinges
from ddcd.analysis.results.termination import Termination
from ddcd.arrays import Floats
from ddcd.damage import scale
from ddcd.damage.summary import Damage, summarise
from ddcd.kernel.layout import END, START
from ddcd.model.reportable import Reportable
from ddcd.model.targets import Level, Targets

SCOPE = (
    "Members are taken as class 1 and braced: "
    "local and lateral-torsional buckling and the connections are not analysed."
)
_LEAST_HARDENING = 0.003


class AnalysisResult(Reportable, ABC):
    """Arrays follow the order of the members, or of the storeys from the ground."""

    def __init__(self, solver: Solver, hinges: Hinges, ending: Termination) -> None:
        self._solver, self._hinges = solver, hinges
        self.structure, self.case = solver.structure, solver.structure.case
        self.status, self.reason, self.carried = ending

    @property
    @abstractmethod
    def peak_drifts(self) -> Floats:
        """The largest size of each storey's drift ratio."""

    @property
    def max_drift(self) -> float:
        return float(self.peak_drifts.max(initial=0))

    @cached_property
    def signed_damage(self) -> Floats:
        """By member and half. It is negative while elastic, and goes on past 1."""
        halves = self._solver.members.marks["halves"].ravel()
        return np.maximum.reduceat(halves, self.structure.mesh.half_starts).reshape(-1, 2)

    @cached_property
    def damage(self) -> Damage:
        structure = self.structure
        return summarise(
            structure.mesh.member_index, self.signed_damage.clip(0.0, 1.0), structure.roles, structure.volumes
        )

    @cached_property
    def point_damage(self) -> Floats:
        return self._hinges.by_member(self._hinges.point_damage)

    @cached_property
    def rotation_ratio(self) -> Floats:
        """θpl/θy."""
        return self._hinges.by_member(self._hinges.rotation_ratio)

    @cached_property
    def hinges(self) -> list[Hinge]:
        """In the order in which they formed."""
        return self._hinges.listed()

    @cached_property
    def levels(self) -> dict[str, Level | None]:
        """The performance level by each measure. None is beyond collapse prevention, or not known."""
        storeys = self.structure.storey_count
        measures = {
            "damage": (self.signed_damage.max(), partial(scale.damage_limit, storeys=storeys)),
            "overall": (self.damage.overall, partial(scale.overall_limit, storeys=storeys)),
            "drift": (self.max_drift, partial(scale.drift_limit)),
            "rotation": (self.rotation_ratio.max(), partial(scale.rotation_limit)),
        }
        return {
            name: scale.level_of(*each) if self.status == "ok" else None for name, each in measures.items()
        }

    @property
    def level(self) -> Level | None:
        """The best level whose limits on section and overall damage both hold."""
        damage, overall = self.levels["damage"], self.levels["overall"]
        return max(damage, overall, key=scale.LEVELS.index) if damage and overall else None

    @property
    def warnings(self) -> list[str]:
        found, is_hinged = [], self._hinges.is_hinged
        halves = self._solver.members.marks["halves"]
        if self.case.steel.hardening < _LEAST_HARDENING and (halves[~is_hinged] > 0).any():
            found.append(
                f"with hardening below {_LEAST_HARDENING:.1%}, section damage understates the damage. "
                "Judge by point damage and plastic rotation, which [limits] can hold."
            )
        return found + (self._hinge_warnings(is_hinged) if np.count_nonzero(is_hinged) else [])

    def _hinge_warnings(self, is_hinged: NDArray[np.bool_]) -> list[str]:
        found, case, members = [], self.case, self._solver.members
        yielded = members.marks["halves"].max(axis=1)
        if case.targets != Targets():
            found.append(
                "end hinges count damage from the plastic moment, and give far less of it than fibres. "
                "Check damage targets with fibres."
            )
        if (yielded[is_hinged] > 0).any():
            if case.hinges.slope < _LEAST_HARDENING:
                found.append(
                    "hinges without hardening take no section damage. Judge them by plastic rotation."
                )
            elif case.steel.fu == case.steel.fy:
                found.append(
                    "with fu equal to fy, a hinge that hardens fails as it yields. Give steel its fu."
                )
        at_ends = np.where(self.structure.mesh.extent == (0, 1), members.marks["damage"][:, (START, END)], 0)
        inside = (
            self._hinges.by_member(yielded[:, None] * is_hinged[:, None])
            > self._hinges.by_member(at_ends) + 0.01
        )
        if inside.any():
            found.append(
                f"{self.structure.members[inside.argmax()].name} would yield in its span, where the hinge "
                "model has no hinge, so the frame seems too strong. Use fibres, or add a node there."
            )
        return found

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "reason": self.reason,
            "damage": self.damage.to_dict(),
            "level": self.level,
            "levels": dict(self.levels),
            "max_drift": self.max_drift,
            "hinges": _hinges_to_list(self.hinges),
            "warnings": self.warnings,
            "scope": SCOPE,
        }


def _hinges_to_list(hinges: list[Hinge]) -> list[dict[str, Any]]:
    return [
        {
            "member": member,
            "at": at,
            "damage": damage,
            "point_damage": point,
            "plastic_rotation_rad": rotation,
            "rotation_ratio": ratio,
        }
        for member, at, damage, point, rotation, ratio, _ in hinges
    ]
