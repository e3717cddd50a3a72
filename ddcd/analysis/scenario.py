"""The result of one analysis: its last state in equilibrium, and the way there."""

from functools import cached_property, partial
from typing import Any

import numpy as np

from ddcd.analysis import diagrams
from ddcd.analysis.ending import Ending
from ddcd.analysis.hinges import Hinge
from ddcd.analysis.steps import Steps
from ddcd.damage import scale
from ddcd.damage.summary import Damage, summarise
from ddcd.kernel.layout import Floats
from ddcd.model.shown import Shown
from ddcd.model.targets import Level

OUTSIDE = "Members are taken as class 1 and braced: local and lateral-torsional buckling are not analysed."
_LEAST_HARDENING = 0.003


class Scenario(Shown):
    """In kN, m and rad. Arrays follow the order of the members, or of the storeys from the ground."""

    def __init__(self, name: str, steps: Steps, ending: Ending) -> None:
        self.name, self.steps, self._solver = name, steps, steps.solver
        self.structure, self.case = steps.solver.structure, steps.solver.structure.case
        self.status, self.reason, self.carried = ending

    @cached_property
    def signed_damage(self) -> Floats:
        """By member and half. It is negative while elastic, and goes on past 1."""
        halves = self._solver.members.marks["halves"].ravel()
        return np.maximum.reduceat(halves, self.structure.mesh.half_starts).reshape(-1, 2)

    @cached_property
    def damage(self) -> Damage:
        structure = self.structure
        return summarise(
            structure.members, self.signed_damage.clip(0, 1), structure.is_base, structure.volumes
        )

    @cached_property
    def point_damage(self) -> Floats:
        return self.steps.hinges.by_member(self.steps.hinges.point_damage)

    @cached_property
    def rotation_ratio(self) -> Floats:
        """θpl/θy."""
        return self.steps.hinges.by_member(self.steps.hinges.rotation_ratio)

    @cached_property
    def hinges(self) -> list[Hinge]:
        """In the order in which they formed."""
        return self.steps.hinges.listed()

    @property
    def drifts(self) -> Floats:
        return self.steps.drifts[-1]

    @cached_property
    def peak_drifts(self) -> Floats:
        return np.abs(self.steps.drifts).max(axis=0)

    @property
    def max_drift(self) -> float:
        return float(self.peak_drifts.max(initial=0))

    @property
    def base_shear(self) -> float:
        """The sum of the horizontal loads, towards +x."""
        return float(self.steps.base_shear[-1])

    @cached_property
    def nodes(self) -> dict[str, Floats]:
        """ux, uy and rz."""
        return dict(zip(self.case.frame.nodes, self.steps.displacements[-1], strict=True))

    @cached_property
    def reactions(self) -> dict[str, Floats]:
        """Fx, Fy and M that each support exerts on the frame."""
        mesh = self.structure.mesh
        forces = np.where(mesh.is_supported, -self._solver.system.residual[mesh.dofs], 0.0)
        return {name: forces[mesh.node_index[name]] for name in self.case.frame.supports}

    @cached_property
    def _surveyed(self) -> Floats:
        return diagrams.surveyed(self._solver)

    @cached_property
    def extremes(self) -> diagrams.Extremes:
        return diagrams.extremes(self._solver, self._surveyed)

    @cached_property
    def diagrams(self) -> dict[str, diagrams.Diagram]:
        return diagrams.diagrams(self._solver, self._surveyed)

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
        if self.case.steel.hardening < _LEAST_HARDENING and self.signed_damage.max() > 0:
            return [
                f"with hardening below {_LEAST_HARDENING:.1%}, section damage understates the damage. "
                "Judge by point damage and plastic rotation, which [limits] can hold."
            ]
        return []

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "reason": self.reason,
            "carried": self.carried,
            "damage": self.damage.to_dict(),
            "level": self.level,
            "levels": dict(self.levels),
            "base_shear_kN": self.base_shear,
            "max_drift": self.max_drift,
            "drifts": self.drifts.tolist(),
            "hinges": [_hinge_to_dict(hinge) for hinge in self.hinges],
            "nodes": {name: moved.tolist() for name, moved in self.nodes.items()},
            "reactions_kN_kNm": {name: forces.tolist() for name, forces in self.reactions.items()},
            "member_forces": self._forces_to_dict(),
            "warnings": self.warnings,
            "scope": OUTSIDE,
        }

    def _forces_to_dict(self) -> dict[str, Any]:
        first = self.structure.mesh.first_element
        ends = np.stack([self._surveyed[first[:-1], 0], self._surveyed[first[1:] - 1, -1]], axis=2).tolist()
        rows = zip(self.structure.members, ends, self.extremes.moment.tolist(), strict=True)
        return {
            member.name: {"axial_kN": axial, "shear_kN": shear, "moment_kNm": moment, "max_moment_kNm": peak}
            for member, (_, axial, shear, moment, _), peak in rows
        }


def _hinge_to_dict(hinge: Hinge) -> dict[str, Any]:
    return {
        "member": hinge.member,
        "at": hinge.at,
        "damage": hinge.damage,
        "point_damage": hinge.point_damage,
        "plastic_rotation_rad": hinge.rotation,
        "rotation_ratio": hinge.rotation_ratio,
    }
