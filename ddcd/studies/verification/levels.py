"""The performance levels of a composite frame under records, beside their estimates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from ddcd.checks.findings import Finding
from ddcd.checks.single_analysis import History
from ddcd.checks.verdict import Verdict
from ddcd.estimates.levels import Performance


@dataclass(frozen=True)
class ShakenLevel:
    """`drifts` and `statuses` are by record. `damage` is the mean of each role's largest Park-Ang index."""

    estimated: Performance
    drifts: tuple[float, ...]
    statuses: tuple[str, ...]
    damage: dict[str, float]

    @classmethod
    def of(cls, estimated: Performance, histories: Sequence[History]) -> "ShakenLevel":
        by_role = [each.indices.by_role("park_ang") for each in histories]
        return cls(
            estimated,
            tuple(each.max_drift for each in histories),
            tuple(each.status for each in histories),
            {role: fmean(each[role] for each in by_role) for role in by_role[0]},
        )

    @property
    def drift(self) -> float:
        return fmean(self.drifts)

    @property
    def verdict(self) -> Verdict:
        """An unfinished history holds its last state, so a miss stands but nothing can be called met."""
        check, level = "performance_levels", self.estimated.level
        if (limit := level.drift_limit) is None:
            return Verdict([])
        excess = math.inf if "collapse" in self.statuses else self.drift - limit
        finding = Finding(
            check, check, "the time histories", f"level {level.name}", self.drift, limit, excess
        )
        return Verdict(
            [finding], "not_converged" if finding.passed and "not_converged" in self.statuses else "ok"
        )

    @property
    def result(self) -> str:
        if not (verdict := self.verdict).findings:
            return "no limit"
        return "met" if verdict.meets_targets else "not known" if verdict.is_undecided else "missed"

    @property
    def remark(self) -> str:
        counts = {"collapse": "collapsed", "not_converged": "did not converge"}
        return ", ".join(
            f"{n} {word}" for status, word in counts.items() if (n := self.statuses.count(status))
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "estimated": self.estimated.to_dict(),
            "mean_drift": self.drift,
            "mean_park_ang": dict(self.damage),
            "result": self.result,
            "drifts": list(self.drifts),
            "statuses": list(self.statuses),
        }
