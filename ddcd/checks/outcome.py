"""One analysis with the requirements that hold in it, and the verdict on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.checks.findings import Finding
from ddcd.checks.requirement import Requirement
from ddcd.checks.situations import Situation
from ddcd.checks.verdict import Verdict

# These never fall during an analysis, so a miss stands even if the solver stops early.
_IRREVERSIBLE = {"damage", "overall_damage", "point_damage", "drift"}
UNFINISHED = 10.0  # the excess of an analysis that stops at its very end: worse than any finished one


@dataclass(frozen=True)
class Rule:
    situation: Situation
    requirements: Sequence[Requirement]

    def apply(self, structure: Structure) -> "Outcome":
        return Outcome(self, self.situation.analyse(structure))


@dataclass(frozen=True)
class Outcome:
    rule: Rule
    scenario: StaticResult

    @property
    def is_complete(self) -> bool:
        """The frame carried all that the situation asks, so every requirement can be measured."""
        scenario = self.scenario
        if scenario.status != "ok":
            return False
        return (
            not isinstance(scenario, PushoverResult)
            or scenario.design_shear is None
            or scenario.reached_design_shear
        )

    def _can_measure(self, requirement: Requirement) -> bool:
        return self.is_complete or requirement.check in _IRREVERSIBLE

    def __reduce__(self) -> tuple[type, tuple[Rule, StaticResult]]:
        """Measures are closures, which cannot be pickled, so a copy holds their values."""
        requirements = [
            each.with_values(
                each.measure(self.scenario) if self._can_measure(each) else math.nan * each.limits
            )
            for each in self.rule.requirements
        ]
        return Outcome, (Rule(self.rule.situation, requirements), self.scenario)

    @cached_property
    def verdict(self) -> Verdict:
        found, label = [] if self.is_complete else [self.shortfall()], self.rule.situation.label
        for requirement in filter(self._can_measure, self.rule.requirements):
            found += requirement.findings(self.scenario, label)
        return Verdict(found, self.scenario.status)

    def shortfall(self) -> Finding:
        """Why the analysis is not complete."""
        scenario, check = self.scenario, "equilibrium"
        share, reason = float(scenario.carried), scenario.reason
        if scenario.status == "ok" and isinstance(scenario, PushoverResult) and scenario.design_shear:
            check, share = "design_shear", max(abs(v) for _, v in scenario.curve) / abs(scenario.design_shear)
            reason = (
                f"up to the given roof displacement the frame reaches {share:.0%} of the design base shear"
            )
        label, excess = self.rule.situation.label, UNFINISHED + 1 - min(share, 1.0)
        return Finding(check, check, label, "the frame", share, 1.0, excess, at_least=True, reason=reason)
