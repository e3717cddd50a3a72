"""The result of one check at one place, and how it is put into words."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

# A check's name in case files and JSON, and its name in a sentence.
TITLES = {
    "equilibrium": "equilibrium",
    "design_shear": "design base shear",
    "damage": "damage",
    "overall_damage": "overall damage",
    "drift": "storey drift",
    "point_damage": "point damage",
    "plastic_rotation": "plastic rotation over yield rotation",
    "deflection": "deflection over span",
    "theta": "drift sensitivity θ",
    "damage_limitation": "damage limitation drift",
    "performance_levels": "estimated drift",
    "strong_columns": "column-to-beam strength",
    "brace_slenderness": "brace slenderness",
    "min_brace_slenderness": "least brace slenderness",
    "shear": "shear over resistance",
    "weak_axis_buckling": "weak-axis buckling ratio",
    "section_class": "slenderness over the class 1 limit",
    "sway_imperfection": "targets with a sway imperfection",
    "capacity": "EN 1993 capacity ratio",
}
_PERCENT_DECIMALS = {
    "equilibrium": 1,
    "design_shear": 1,
    "damage": 1,
    "overall_damage": 1,
    "point_damage": 1,
    "drift": 2,
    "performance_levels": 2,
    "damage_limitation": 2,
    "deflection": 2,
}


@dataclass(frozen=True)
class Finding:
    """`excess` is positive for a miss, and scaled so that different checks can be ranked.

    `quantity` names what `value` measures; it differs from `check` only under a sway imperfection.
    `reason` replaces the figures when an analysis did not finish.
    """

    check: str
    quantity: str
    scenario: str
    subject: str
    value: float
    limit: float
    excess: float
    enforced: bool = True
    at_least: bool = False
    reason: str = ""

    @property
    def passed(self) -> bool:
        return self.excess <= 0

    @property
    def title(self) -> str:
        return TITLES[self.check]

    @property
    def figures(self) -> tuple[str, str]:
        """The value and the limit as text, with enough digits to tell a miss from its limit."""
        percent = self.quantity in _PERCENT_DECIMALS
        least = _PERCENT_DECIMALS.get(self.quantity, 2)
        for decimals in range(least, least + 4):
            value, limit = (f"{x:.{decimals}{'%' if percent else 'f'}}" for x in (self.value, self.limit))
            if self.passed or value != limit:
                break
        return value, limit

    def __str__(self) -> str:
        if self.reason:
            return f"{self.scenario}: {self.reason.rstrip('.')}"
        value, limit = self.figures
        bound = f"at least {limit}" if self.at_least else f"limit {limit}"
        return f"{TITLES[self.quantity]} of {self.subject} in {self.scenario}: {value} ({bound})"

    def to_dict(self) -> dict[str, Any]:
        return {
            "check": self.check,
            "scenario": self.scenario,
            "subject": self.subject,
            "value": self.value,
            "limit": self.limit,
            "passed": self.passed,
            "enforced": self.enforced,
            "text": str(self),
        }


def worst(findings: Iterable[Finding]) -> Finding:
    """The largest excess. Of two that differ by rounding alone, the first, unless only the second misses."""
    return max(findings, key=lambda finding: (not finding.passed, round(finding.excess, 6)))


def worst_by_place(findings: Iterable[Finding]) -> list[Finding]:
    """Each check at each place once, at its worst, and the worst first."""
    found = defaultdict(list)
    for finding in findings:
        found[finding.check, finding.scenario if finding.reason else finding.subject].append(finding)
    return sorted(map(worst, found.values()), key=lambda finding: -round(finding.excess, 6))
