"""The result of sizing a frame."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ddcd.checks.assessment import Assessment
from ddcd.checks.findings import Finding
from ddcd.checks.verdict import Judged, Verdict
from ddcd.model.case import Case
from ddcd.model.reportable import Reportable


class Item(NamedTuple):
    """A line of the bill of steel."""

    group: str
    section: str
    members: tuple[str, ...]
    length_m: float
    mass_kg: float


class Obstacle(NamedTuple):
    """What stops a group from taking `lighter`, its next size down, which is None if there is none."""

    group: str
    section: str
    lighter: str | None
    reason: str


class Improvement(NamedTuple):
    """A design that was the best so far after this many analyses. `cost` is in kg, or a price."""

    analyses: int
    cost: float


@dataclass(frozen=True)
class Design(Judged, Reportable):
    """`assessment` is of the chosen frame, or of the closest one when `status` is not "ok".

    `method` names the rules that it was sized by, and `misses` are those that the closest frame misses.
    `conventional` is the design to EN 1993-1-1, where a comparison was asked for.
    """

    report_kind = "design"
    status: Literal["ok", "infeasible", "not_converged"]
    method: Literal["damage", "ec3"]
    assessment: Assessment
    optimality: Literal["proven", "local"]
    cost: float | None
    analyses: int
    history: Sequence[Improvement]
    obstacles: Sequence[Obstacle] = ()
    misses: Sequence[Finding] = ()
    advice: Sequence[str] = ()
    stopped: Literal["time_limit", "interrupted"] | None = None
    notes: Sequence[str] = ()
    conventional: "Design | None" = None

    @property
    def found(self) -> bool:
        return self.status == "ok"

    @property
    def case(self) -> Case:
        """The case with the sections of `assessment`."""
        return self.assessment.case

    @property
    def verdict(self) -> Verdict:
        if self.found:
            return self.assessment.verdict
        return Verdict(self.misses, "not_converged" if self.status == "not_converged" else "ok")

    @property
    def mass_kg(self) -> float | None:
        return self.assessment.mass_kg if self.found else None

    @property
    def sections(self) -> dict[str, str]:
        """By member; empty when no design was found."""
        return self._frame_to_dict()["sections"] if self.found else {}

    @property
    def bill(self) -> list[Item]:
        structure, lines = self.assessment.structure, defaultdict(list)
        for index, (member, profile) in enumerate(zip(structure.members, structure.profiles, strict=True)):
            lines[member.group, profile.name].append(index)
        return [
            Item(
                *line,
                tuple(structure.members[i].name for i in indices),
                float(structure.lengths[indices].sum()),
                1000 * float(structure.member_masses[indices].sum()),
            )
            for line, indices in lines.items()
        ]

    @property
    def message(self) -> str:
        best, less = ("cheapest", "cheaper") if self.case.sizing.costs else ("lightest", "lighter")
        rules = "its targets" if self.method == "damage" else "the elastic checks of EN 1993-1-1"
        if self.stopped:
            why = "reached its time limit" if self.stopped == "time_limit" else "was interrupted"
            if self.found:
                return f"The search {why}. This is the {best} frame so far that meets {rules}."
            return f"The search {why} before it found a frame that meets {rules}."
        if self.status == "not_converged":
            return "No design was found: the solver failed on the frames that came closest."
        if self.optimality == "proven":
            if self.found:
                return (
                    f"This is the {best} frame that meets {rules}: no {less} one among the candidates does."
                )
            return f"No frame among the candidates meets {rules}: all were analysed."
        if self.found:
            return f"This is the {best} frame found that meets {rules}. A {less} one may exist."
        return f"No frame was found that meets {rules}."

    @property
    def warnings(self) -> list[str]:
        return [*self.notes, *self.assessment.warnings]

    def to_dict(self) -> dict[str, Any]:
        frame = self._frame_to_dict()
        if self.found:
            outcome = frame | {"next_size_down": [obstacle._asdict() for obstacle in self.obstacles]}
        else:
            closest = frame | {"misses": [miss.to_dict() for miss in self.misses]}
            outcome = {"mass_kg": None, "sections": {}, "damage": None, "closest": closest}
            outcome["advice"] = list(self.advice)
        return {
            "status": self.status,
            "message": self.message,
            "method": self.method,
            "meets_targets": self.meets_targets,
            "optimality": self.optimality,
            "analyses": self.analyses,
            "stopped": self.stopped,
            **outcome,
            **({"cost": self.cost} if self.case.sizing.costs else {}),
            **({"conventional": self.conventional.to_dict()} if self.conventional else {}),
            "warnings": self.warnings,
        }

    def _frame_to_dict(self) -> dict[str, Any]:
        assessment, bill = self.assessment, self.bill
        ratios = assessment.capacity_ratios
        return {
            "mass_kg": assessment.mass_kg,
            "sections": {m.name: m.profile.name for m in self.case.frame.members if m.profile},
            "damage": assessment.damage.to_dict(),
            "max_drift": assessment.max_drift,
            "bill": [item._asdict() | {"members": list(item.members)} for item in bill],
            **({} if ratios is None else {"capacity_ratios": ratios}),
            **assessment.checks_to_dict(),
        }
