"""One analysis on its own, held against the case's targets."""

from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.checks.criteria.damage import damage_checks
from ddcd.checks.rules import Outcome, Rule
from ddcd.checks.situations import Situation


def against_targets(scenario: StaticResult) -> Outcome:
    """Of [limits], those on drift, point damage and plastic rotation apply."""
    case, name = scenario.case, scenario.name
    targets, drift = case.targets, case.limits.drift
    if isinstance(scenario, PushoverResult):
        if hazard := case.seismic and case.seismic.hazards.get(name):
            targets, drift = hazard.targets, drift if hazard.drift is None else hazard.drift
        situation = Situation(name, "seismic", targets, drift, direction=scenario.direction)
    else:
        situation = Situation(
            name, "static", targets, drift, {**case.combinations, **case.service}.get(name, {})
        )
    return Outcome(Rule(situation, damage_checks(scenario.structure, situation)), scenario)
