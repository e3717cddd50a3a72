"""All that a frame must satisfy: each design situation with its requirements."""

from collections.abc import Sequence
from dataclasses import replace

from ddcd.analysis.fe.structure import Structure
from ddcd.checks.criteria.braces import slenderness_checks
from ddcd.checks.criteria.capacity import capacity_checks
from ddcd.checks.criteria.damage import damage_checks
from ddcd.checks.criteria.deflection import deflection_checks
from ddcd.checks.criteria.members import member_checks
from ddcd.checks.criteria.performance_levels import level_checks
from ddcd.checks.criteria.seismic import drift_checks, strong_columns
from ddcd.checks.outcome import Rule
from ddcd.checks.requirement import Requirement
from ddcd.checks.situations import Situation, situations


def damage_rules(structure: Structure, *, sizing: bool = False) -> list[Rule]:
    """The rules of damage-controlled design. In `sizing`, the sized members must also be of class 1."""
    found = situations(structure)
    rules = [Rule(each, damage_checks(structure, each) + _others(structure, each, sizing)) for each in found]
    _refuse_unused_limits(structure, rules)
    return rules + (_elastic_design(structure, found) if structure.case.limits.performance_levels else [])


def _elastic_design(structure: Structure, found: Sequence[Situation]) -> list[Rule]:
    """The performance levels build on a design to EN 1998-1, whose members resist their elastic forces."""
    return [
        Rule(replace(each, name=f"{each.name} (elastic)", elastic=True), capacity_checks(structure))
        for each in found
        if each.kind in ("static", "seismic") and each.ag is None
    ]


def conventional_rules(structure: Structure, *, sizing: bool = False) -> list[Rule]:
    """Elastic capacity ratios in place of damage, under the imperfect combinations and the design shear."""
    case, found = structure.case, situations(structure)
    has_spectrum = case.seismic is not None and case.seismic.ag is not None
    earthquakes = [each for each in found if each.kind == "seismic" and each.ag is None and has_spectrum]
    earthquakes = earthquakes or [each for each in found if each.ag is not None]
    ultimate = [each for each in found if each.kind == ("sway" if structure.storeys else "static")]
    if not ultimate and not earthquakes:
        raise case.error("an elastic design needs a combination in [combinations], or an ag in [seismic].")
    chosen = [*ultimate, *earthquakes, *(each for each in found if each.kind == "service")]
    elastic = [replace(each, elastic=True, enforced=True) for each in chosen]
    return [Rule(each, capacity_checks(structure) + _others(structure, each, sizing)) for each in elastic]


def enforced(rules: Sequence[Rule]) -> list[Rule]:
    """These rules without whatever is only reported."""
    return [
        Rule(rule.situation, [each for each in rule.requirements if each.enforced])
        for rule in rules
        if rule.situation.enforced
    ]


def _others(structure: Structure, situation: Situation, sizing: bool) -> list[Requirement]:
    """The checks beside damage that belong to this situation."""
    case, found = structure.case, member_checks(structure, sizing=sizing) + slenderness_checks(structure)
    if situation.kind == "service":
        return found + deflection_checks(structure)
    if situation.kind == "seismic" or case.limits.strong_columns is not None:
        found += strong_columns(structure)
    if situation.kind == "seismic" and case.seismic and not situation.elastic:
        # EN 1998-1 ties these to the design earthquake; hazards stand in where the case has none.
        is_design_earthquake = (situation.ag is None) != (case.seismic.ag is None)
        found += drift_checks(structure) + level_checks(structure) if is_design_earthquake else []
    return found


_NEEDS = {
    "drift": "a frame with storeys: members whose role is column",
    "deflection": "beams, and a service combination",
    "brace_slenderness": "a brace with a steel section",
    "min_brace_slenderness": "a brace with a steel section",
    "performance_levels": "a composite frame without braces, and an ag on soil B or D in [seismic]",
    "theta": "a frame with storeys, and an ag in [seismic]",
    "damage_limitation": "a frame with storeys, and an ag in [seismic]",
    "sway_imperfection": "a frame with storeys, and a combination in [combinations]",
}


def _refuse_unused_limits(structure: Structure, rules: Sequence[Rule]) -> None:
    """A limit that nothing can be checked against must not pass as met."""
    made = {each.check for rule in rules for each in rule.requirements}
    made |= {"sway_imperfection" for rule in rules if rule.situation.kind == "sway"}
    for check, needs in _NEEDS.items():
        if getattr(structure.case.limits, check) and check not in made:
            raise structure.case.error(
                f"limits.{check} cannot be checked: it needs {needs}. Add that, or remove it."
            )
