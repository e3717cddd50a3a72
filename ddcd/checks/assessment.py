"""The damage of a given frame in every scenario, and whether it meets its targets."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.result import SCOPE
from ddcd.analysis.results.termination import Status
from ddcd.analysis.threads import in_threads
from ddcd.checks import omissions
from ddcd.checks.criteria.capacity import capacity_ratio
from ddcd.checks.criteria.performance_levels import estimated_levels
from ddcd.checks.findings import TITLES, Finding, worst
from ddcd.checks.outcome import Outcome, Rule
from ddcd.checks.rules import conventional_rules, damage_rules
from ddcd.checks.single_analysis import Pushover, Static, checked
from ddcd.checks.situations import DIRECTIONS
from ddcd.checks.verdict import Judged, Verdict, worst_status
from ddcd.damage.scale import LEVELS
from ddcd.damage.summary import Damage, envelope
from ddcd.estimates.result import Estimate
from ddcd.model.case import Case
from ddcd.model.reportable import Reportable
from ddcd.model.sections.profiles import Shape
from ddcd.model.wording import listed


@dataclass(frozen=True)
class Assessment(Judged, Reportable):
    """`outcomes` holds every analysis that was run. `capacity_ratios` is by member, where asked for."""

    report_kind = "assessment"
    structure: Structure
    outcomes: Sequence[Outcome]
    capacity_ratios: dict[str, float | None] | None = None

    @property
    def case(self) -> Case:
        return self.structure.case

    @property
    def mass_kg(self) -> float:
        return 1000 * float(self.structure.mass)

    @cached_property
    def by_name(self) -> dict[str, list[Outcome]]:
        """The outcomes that count, by scenario: one for a combination, two where there are directions."""
        found = defaultdict(list)
        for outcome in self.outcomes:
            if outcome.rule.situation.enforced:
                found[outcome.rule.situation.name].append(outcome)
        return dict(found)

    @cached_property
    def scenarios(self) -> dict[str, Static | Pushover]:
        """Each scenario in its governing direction."""
        return {name: checked(_governing(outcomes)) for name, outcomes in self.by_name.items()}

    @cached_property
    def damages(self) -> dict[str, Damage]:
        """Each scenario's damage, as the envelope of its directions."""
        return {name: envelope(o.scenario.damage for o in both) for name, both in self.by_name.items()}

    @cached_property
    def damage(self) -> Damage:
        return envelope(self.damages.values())

    @property
    def counted(self) -> list[Outcome]:
        """The outcomes that count, as one list."""
        return [outcome for outcomes in self.by_name.values() for outcome in outcomes]

    @property
    def status(self) -> Status:
        return self.verdict.status

    def status_of(self, name: str) -> Status:
        return worst_status(outcome.scenario.status for outcome in self.by_name[name])

    @property
    def max_drift(self) -> float:
        return max(float(outcome.scenario.max_drift) for outcome in self.counted)

    @property
    def level(self) -> str | None:
        """The worst performance level of any scenario; None is beyond collapse prevention, or unknown."""
        levels = [outcome.scenario.level if outcome.is_complete else None for outcome in self.counted]
        return max(levels, key=(*LEVELS, None).index)

    @cached_property
    def verdict(self) -> Verdict:
        return Verdict.of_all(outcome.verdict for outcome in self.counted)

    @cached_property
    def findings(self) -> list[Finding]:
        """Of each check in each analysis: every place that misses, or else the closest."""
        return [*self.verdict.findings, *self._sway()]

    def _sway(self) -> list[Finding]:
        swayed = [o for o in self.outcomes if o.rule.situation.kind == "sway"]
        if not swayed:
            return []
        found = Verdict.of_all(outcome.verdict for outcome in swayed).governing
        return [replace(found, check="sway_imperfection", enforced=self.case.limits.sway_imperfection)]

    @cached_property
    def checks(self) -> list[Finding]:
        """The worst finding of each check."""
        found = defaultdict(list)
        for finding in self.findings:
            found[finding.check, finding.enforced].append(finding)
        order = list(TITLES)
        return sorted(map(worst, found.values()), key=lambda finding: order.index(finding.check))

    @property
    def unenforced_failures(self) -> list[str]:
        return [check.check for check in self.checks if not (check.passed or check.enforced)]

    @property
    def misses(self) -> list[Finding]:
        """Each place where an enforced check is missed, at its worst, and the worst first."""
        return self.verdict.misses

    @property
    def governing(self) -> Finding:
        """A collapse comes before a failure of the solver, as it does in `status`."""
        collapses = [outcome.shortfall() for outcome in self.counted if outcome.scenario.status == "collapse"]
        return worst(collapses) if collapses else self.verdict.governing

    @cached_property
    def estimate(self) -> Estimate | None:
        """The table of a composite frame's performance levels, where [limits] asks for them."""
        return estimated_levels(self.structure)

    @property
    def not_checked(self) -> dict[str, str]:
        made = {each.check for outcome in self.outcomes for each in outcome.rule.requirements}
        made |= {finding.check for finding in self._sway()}
        return omissions.not_made(self.structure, made, all(o.is_complete for o in self.counted))

    @property
    def warnings(self) -> list[str]:
        found = [warning for outcome in self.counted for warning in outcome.scenario.warnings]
        slender = {f.subject: None for f in self.findings if f.check == "section_class" and not f.passed}
        if slender:
            names = listed(list(slender))
            found.append(f"not of class 1 at their axial force, so they may buckle locally first: {names}.")
        return list(dict.fromkeys([*found, *(self.estimate.warnings if self.estimate else ())]))

    def to_dict(self) -> dict[str, Any]:
        ratios = {} if self.capacity_ratios is None else {"capacity_ratios": self.capacity_ratios}
        return {
            "status": self.status,
            "meets_targets": self.meets_targets,
            "governed_by": str(self.governing),
            "mass_kg": self.mass_kg,
            "damage": self.damage.to_dict(),
            "max_drift": self.max_drift,
            "level": self.level,
            **self.checks_to_dict(),
            **ratios,
            "scenarios": {name: self._scenario_to_dict(name) for name in self.by_name},
        }

    def checks_to_dict(self) -> dict[str, Any]:
        levels = [each.to_dict() for each in self.estimate.levels] if self.estimate else None
        return {
            **({"performance_levels": levels} if levels else {}),
            "checks": [finding.to_dict() for finding in self.checks],
            "misses": [finding.to_dict() for finding in self.misses],
            "not_checked": self.not_checked,
            "scope": SCOPE,
            "warnings": self.warnings,
        }

    def _scenario_to_dict(self, name: str) -> dict[str, Any]:
        outcomes = self.by_name[name]
        content = self.scenarios[name].to_dict()
        if len(outcomes) > 1:
            content |= {
                "status": self.status_of(name),
                "damage": self.damages[name].to_dict(),
                "governing_direction": DIRECTIONS[_governing(outcomes).rule.situation.direction],
                "directions": {
                    DIRECTIONS[o.rule.situation.direction]: checked(o).to_dict() for o in outcomes
                },
            }
        return content | Verdict.of_all(outcome.verdict for outcome in outcomes).to_dict()


def assess(case: Case, *, ec3: bool = False) -> Assessment:
    """Analyse every scenario of the case and check it. `ec3` adds the elastic capacity ratios."""
    structure = Structure(case)
    outcomes = apply_rules(structure, damage_rules(structure))
    return Assessment(structure, outcomes, capacity_ratios(structure) if ec3 else None)


def apply_rules(structure: Structure, rules: Sequence[Rule]) -> list[Outcome]:
    return list(in_threads(lambda rule: rule.apply(structure), rules))


def verdict_on(structure: Structure, rules: Sequence[Rule]) -> Verdict:
    return Verdict.of_all(outcome.verdict for outcome in apply_rules(structure, rules))


def capacity_ratios(structure: Structure) -> dict[str, float | None]:
    """Each member's largest ratio to EN 1993-1-1; all are None if the elastic frame finds no equilibrium."""
    outcomes = apply_rules(structure, conventional_rules(structure))
    stands = all(outcome.is_complete for outcome in outcomes)
    return {
        member.name: max(capacity_ratio(o.scenario, index, member.profile) for o in outcomes)
        if stands
        else None
        for index, member in enumerate(structure.members)
        if isinstance(member.profile, Shape)
    }


def _governing(outcomes: Sequence[Outcome]) -> Outcome:
    """The direction with the largest excess; +x where the two differ only by the solver's tolerance."""
    first, last = outcomes[0].verdict, outcomes[-1].verdict
    is_worse = last.governing.excess > first.governing.excess + 1e-4 or (last.misses and not first.misses)
    return outcomes[-1] if is_worse else outcomes[0]
