"""One pushover or one static analysis."""

from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.result import SCOPE
from ddcd.analysis.results.static_result import StaticResult
from ddcd.checks.assessment import Assessment
from ddcd.checks.single_analysis import Pushover, Static
from ddcd.files.units import Display
from ddcd.report.document import Document, Tone, Verdict, sentence
from ddcd.report.parts.checks import checks_section, facts_of, governs, other_misses
from ddcd.report.parts.frame import frame_section, title_of
from ddcd.report.parts.inputs import input_sections
from ddcd.report.parts.scenario import result_tables, scenario_section

_ALONE = "Other scenarios and directions, and every check beside damage and drift. An assessment makes them."


def describe(scenario: Static | Pushover) -> Document:
    case, assessment = scenario.case, scenario.assessment
    (outcome,) = assessment.outcomes
    subject, table = (
        ("Pushover", "curve")
        if isinstance(scenario, PushoverResult)
        else ("Static analysis", "member_forces")
    )
    sections = [frame_section(case), scenario_section(outcome, subject), checks_section(assessment)]
    return Document(
        title_of(case),
        subject,
        _verdict(scenario, assessment),
        [*sections, *input_sections(case)],
        "damage_map",
        table,
        case.source.inputs,
        result_tables([outcome]),
    )


def _verdict(scenario: StaticResult, assessment: Assessment) -> Verdict:
    tone, headline = _headline(scenario, assessment)
    lines = [governs(assessment.governing)]
    if scenario.status != "ok":
        lines.append("All values are those of the last state in equilibrium.")
    cautions = {
        "Also missed": other_misses(assessment),
        "Warnings": [sentence(warning) for warning in scenario.warnings],
        "Not checked": [_ALONE],
    }
    facts = facts_of(scenario)
    if isinstance(scenario, PushoverResult):
        del facts["Steel"]
        facts["Roof"] = Display(scenario.case.display_units).text(scenario.roof, "displacement")
    return Verdict(tone, headline, lines, facts, cautions, SCOPE)


def _headline(scenario: StaticResult, assessment: Assessment) -> tuple[Tone, str]:
    if scenario.status == "collapse":
        return "fail", "The frame collapses"
    if scenario.status != "ok":
        return "unknown", "No verdict: the solver failed"
    if scenario.signed_damage.max() >= 1:
        return "fail", "A section fails"
    reached = "The push is completed" if isinstance(scenario, PushoverResult) else "The load is carried"
    if not assessment.meets_targets:
        return "fail", f"{reached}, but targets are missed"
    return "caution" if scenario.warnings else "note", reached
