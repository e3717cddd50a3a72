"""The checks of an assessment: their verdict, and their tables."""

from collections.abc import Sequence
from dataclasses import replace

from ddcd.analysis.results.result import SCOPE
from ddcd.analysis.results.static_result import StaticResult
from ddcd.checks.assessment import Assessment
from ddcd.checks.findings import TITLES, Finding
from ddcd.checks.outcome import Outcome
from ddcd.files.units import Display
from ddcd.model.targets import Targets
from ddcd.model.wording import counted
from ddcd.report.document import Block, Section, Tone, Verdict, sentence
from ddcd.report.table import Table, Worded

_MISSES_IN_VERDICT, _MISSES_SHOWN = 4, 30


def verdict_of(assessment: Assessment) -> Verdict:
    cautions = {
        "Also missed": other_misses(assessment),
        "Failed, but not enforced": [_said(c) for c in assessment.checks if not (c.passed or c.enforced)],
        "Warnings": [sentence(warning) for warning in assessment.warnings],
        "Not checked": [
            sentence(f"{TITLES.get(check, check.replace('_', ' '))}: {why}")
            for check, why in assessment.not_checked.items()
        ],
    }
    tone, headline = _headline(assessment)
    lines = [governs(assessment.governing)]
    if assessment.status != "ok":
        lines.append("The values of an unfinished analysis are those of its last state in equilibrium.")
    facts = facts_of(assessment)
    if assessment.capacity_ratios:
        ratios = [ratio for ratio in assessment.capacity_ratios.values() if ratio is not None]
        facts["Elastic capacity ratio"] = f"{max(ratios):.2f}" if ratios else "unknown"
    return Verdict(tone, headline, lines, facts, cautions, SCOPE)


def _headline(assessment: Assessment) -> tuple[Tone, str]:
    outcomes = assessment.counted
    if assessment.status == "collapse":
        return "fail", "The frame collapses"
    if assessment.verdict.certain_misses:
        has_failed = any(miss.quantity == "damage" and miss.value >= 1 for miss in assessment.misses)
        missed = "A section fails" if has_failed else "Targets are missed"
        return "fail", missed + (", and the solver failed" if assessment.status != "ok" else "")
    if not assessment.meets_targets:
        return "unknown", "No verdict: the solver failed"
    has_targets = any(map(_has_targets, outcomes))
    met = "Targets are met" if has_targets else "No section fails (no damage target is set)"
    if count := len(assessment.unenforced_failures):
        return "caution", f"{met}, but {counted(count, 'other check')} {'fails' if count == 1 else 'fail'}"
    if assessment.warnings:
        return "caution", f"{met}, with {counted(len(assessment.warnings), 'warning')}"
    return "pass" if has_targets else "note", met


def _has_targets(outcome: Outcome) -> bool:
    return outcome.rule.situation.targets != Targets()


def _result(outcome: Outcome) -> str:
    if outcome.scenario.status != "ok":
        return "COLLAPSE" if outcome.scenario.status == "collapse" else "SOLVER FAILED"
    return "MISSED" if outcome.verdict.misses else "met" if _has_targets(outcome) else "none set"


def facts_of(result: Assessment | StaticResult) -> dict[str, str]:
    structure = result.structure
    present = {f"{member.role}s" for member in structure.members} | {"overall"}
    present |= {"bases"} if structure.is_base.any() else set()
    damage = {role: value for role, value in result.damage.totals.items() if role in present}
    facts = {f"Damage, {role}": f"{value:.1%}" for role, value in damage.items()}
    if structure.storeys:
        facts["Largest drift"] = f"{result.max_drift:.2%}"
    if result.status == "ok":
        facts["Level"] = result.level or "beyond CP"
    return facts | {"Steel": Display(result.case.display_units).text(structure.mass, "mass")}


def governs(finding: Finding) -> str:
    return f"In {finding.scenario}, {finding.reason}." if finding.reason else f"What governs: {finding}."


def _said(finding: Finding) -> str:
    prefix = "" if finding.check == finding.quantity else f"{finding.title}: "
    return f"{finding}." if finding.reason else sentence(f"{prefix}{finding}")


def other_misses(assessment: Assessment) -> list[str]:
    return misses_text([miss for miss in assessment.misses if miss != assessment.governing])


def misses_text(misses: Sequence[Finding]) -> list[str]:
    more = len(misses) - _MISSES_IN_VERDICT
    return [*map(_said, misses[:_MISSES_IN_VERDICT]), *([f"And {more} more."] if more > 0 else [])]


def findings_table(name: str, caption: str, findings: Sequence[Finding]) -> Table:
    rows, tones = [], []
    for each in findings:
        value, limit = each.figures
        title = each.title if each.check == each.quantity else f"{each.title}: {TITLES[each.quantity]}"
        outcome = "met" if each.passed else "MISSED" if each.enforced else "FAILS"
        rows.append(
            (
                sentence(title)[:-1],
                each.subject,
                each.scenario,
                Worded(each.value, value),
                Worded(each.limit, f"{'≥' if each.at_least else '≤'} {limit}"),
                "yes" if each.enforced else "no",
                outcome,
            )
        )
        tones.append("pass" if each.passed else "fail" if each.enforced else "caution")
    columns = {"Check": "text", "Place": "text", "Scenario": "text", "Value": "number", "Limit": "number"}
    return Table(name, caption, columns | {"Enforced": "text", "Result": "text"}, rows, tones=tones)


def checks_section(assessment: Assessment) -> Section:
    caption = "Each check at its worst. Only those that the case enforces decide whether the targets are met."
    blocks: list[Block] = [findings_table("checks", caption, assessment.checks)]
    if assessment.misses:
        misses = findings_table("misses", "Every place that misses, the worst first.", assessment.misses)
        blocks.append(replace(misses, most=_MISSES_SHOWN))
    return Section("Checks", blocks)


def scenarios_table(assessment: Assessment) -> Table:
    roles = list(assessment.damage.totals)
    rows, tones = [], []
    for outcome in assessment.counted:
        scenario = outcome.scenario
        damage = (getattr(scenario.damage, role) for role in roles)
        rows.append(
            (outcome.rule.situation.label, *damage, scenario.max_drift, scenario.base_shear, _result(outcome))
        )
        tones.append("fail" if outcome.verdict.misses else "pass" if _has_targets(outcome) else "note")
    columns = {"Scenario": "text", **{role.capitalize(): "damage" for role in roles}}
    columns |= {"Max drift": "drift", "Base shear": "force", "Targets": "text"}
    caption = "The damage in every scenario: 0% is first yield, and 100% failure."
    return Table("scenarios", caption, columns, rows, Display(assessment.case.display_units), tones=tones)
