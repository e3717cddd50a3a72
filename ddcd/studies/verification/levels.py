"""The performance levels of a composite frame under records, beside their estimates."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from ddcd.checks.single_analysis import History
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
    def result(self) -> str:
        """An unfinished history holds its last state, so a miss stands but nothing can be called met."""
        limit = self.estimated.level.drift_limit
        if limit is None:
            return "no limit"
        if self.drift > limit or "collapse" in self.statuses:
            return "missed"
        return "not known" if "not_converged" in self.statuses else "met"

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
