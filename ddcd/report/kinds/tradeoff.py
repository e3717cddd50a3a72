"""The trade-off between steel and a target."""

from functools import partial

from ddcd.analysis.results.result import SCOPE
from ddcd.files.units import Display
from ddcd.model.wording import counted
from ddcd.report.document import Document, Plot, Section, Tone, Verdict, sentence
from ddcd.report.figures.searches import tradeoff_figure
from ddcd.report.kinds.design import freedom
from ddcd.report.parts.checks import verdict_of
from ddcd.report.parts.frame import frame_section, title_of
from ddcd.report.parts.inputs import input_sections
from ddcd.report.table import Table
from ddcd.search.sizing.tradeoff import TradeOff


def describe(result: TradeOff) -> Document:
    case = result.case
    plot = Plot("tradeoff", "One design for each value of the target.", partial(tradeoff_figure, result))
    sections = [
        Section("The trade-off", [plot, _points(result), _sections(result), freedom(case)]),
        frame_section(case, "The frame as the case gives it"),
        *input_sections(case),
    ]
    return Document(
        title_of(case), "Trade-off", _verdict(result), sections, "tradeoff", "tradeoff", case.source.inputs
    )


def _verdict(result: TradeOff) -> Verdict:
    found = [point for point in result.points if point.design.found]
    asked = len(result.points) + len(result.skipped)
    verdicts = [verdict_of(p.design.assessment) for p in found]
    cautions = {
        "No design": [f"At {p.value:.2%}: {p.design.message}" for p in result.points if not p.design.found],
        "Failed, but not enforced": [
            f"At {point.value:.2%}: {' '.join(failed)}"
            for point, verdict in zip(found, verdicts, strict=True)
            if (failed := verdict.cautions.get("Failed, but not enforced"))
        ],
        "Warnings": [sentence(warning) for warning in result.warnings],
    }
    tone: Tone = "caution" if any(cautions.values()) else "note"
    if not found:
        tone = "unknown" if result.status == "not_converged" else "fail"
    cautions["Not checked"] = list(verdicts[0].cautions.get("Not checked", ())) if verdicts else []
    headline = (
        f"Designs were found for {len(found)} of {counted(asked, 'value')}"
        if found
        else "No design was found"
    )
    lines = [f"What is varied: {result.target}. Frames analysed: {result.analyses:,}."]
    return Verdict(tone, headline, lines, {}, cautions, SCOPE)


def _points(result: TradeOff) -> Table:
    rows: list[tuple[object, ...]] = []
    for value, reached, design in result.points:
        if design.mass_kg is None:
            rows.append(
                (value, None, None, None, str(design.misses[0]) if design.misses else "", "no design")
            )
        else:
            cost = design.cost if result.case.sizing.costs else None
            rows.append(
                (
                    value,
                    reached,
                    design.mass_kg / 1000,
                    cost,
                    str(design.assessment.governing),
                    design.optimality,
                )
            )
    columns = {"Target": "drift", "Reached": "drift", "Mass": "mass", "Cost": "number"}
    columns |= {"Governed by": "text", "Optimality": "text"}
    tones = ["note" if point.design.found else "fail" for point in result.points]
    caption = "The designs. Where optimality is local, a lighter frame may exist."
    return Table("tradeoff", caption, columns, rows, Display(result.case.display_units), tones=tones)


def _sections(result: TradeOff) -> Table:
    found = [point for point in result.points if point.design.found]
    bills = zip(*(point.design.bill for point in found), strict=True)
    rows = [(items[0].group, *(item.section for item in items)) for items in bills]
    columns = {"Group": "text", **{f"At {100 * point.value:.10g}%": "text" for point in found}}
    return Table("designs", "The sections of each design.", columns, rows)
