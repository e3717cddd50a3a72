"""A design: its bill of steel, its search, and the elastic design beside it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ddcd.files.units import Display, rounded
from ddcd.model.case import Case
from ddcd.report.document import Block, Bullets, Document, Plot, Section, Verdict, sentence
from ddcd.report.figures.searches import history_figure
from ddcd.report.kinds.assessment import body_of
from ddcd.report.parts.checks import findings_table, misses_text, scenarios_table, verdict_of
from ddcd.report.parts.frame import frame_section, members_text, title_of
from ddcd.report.parts.inputs import input_sections
from ddcd.report.table import Table
from ddcd.search.sizing.result import Design

_MISSES_SHOWN = 15


def describe(design: Design) -> Document:
    case, body = design.case, body_of(design.assessment)
    closest = "The closest frame, which must not be built"
    sections = [
        Section("", [scenarios_table(design.assessment)]),
        frame_section(case, "Frame and loads" if design.found else closest),
        Section("Bill of steel" if design.found else "Steel of the closest frame", [_bill(design)]),
        *([_comparison(design, design.conventional)] if design.conventional else []),
        *body.sections,
        _search(design),
        *input_sections(case),
    ]
    subject = "Design" if design.method == "damage" else "Elastic design to EN 1993-1-1"
    extras = [_history(design), *body.extras]
    return Document(
        title_of(case), subject, _verdict(design), sections, "frame", "bill", case.source.inputs, extras
    )


def _verdict(design: Design) -> Verdict:
    frame = verdict_of(design.assessment)
    cautions = {**frame.cautions, "Warnings": [sentence(each) for each in design.warnings]}
    if design.found:
        headline = f"{'A' if design.method == 'damage' else 'An elastic'} design was found. {frame.headline}"
        tone = "caution" if frame.tone == "pass" and (design.stopped or design.warnings) else frame.tone
        cost = {"Cost": rounded(design.cost)} if design.cost is not None and design.case.sizing.costs else {}
        return Verdict(
            tone, headline, [design.message, *frame.lines], {**frame.facts, **cost}, cautions, frame.scope
        )
    cautions.pop("Also missed", None)
    cautions = {
        "The closest frame misses": misses_text(design.misses),
        "What would help": design.advice,
        **cautions,
    }
    return replace(
        frame,
        tone="unknown" if design.status == "not_converged" else "fail",
        headline="No design was found",
        lines=[design.message, "All that follows is of the closest frame, which must not be built."],
        cautions=cautions,
    )


def _bill(design: Design) -> Table:
    case, damage = design.case, design.assessment.damage.members
    show = Display(case.display_units)
    rows = [
        [
            item.group,
            item.section,
            members_text(case, item.members),
            len(item.members),
            item.length_m,
            item.mass_kg / 1000,
            max(damage[name] for name in item.members),
        ]
        for item in design.bill
    ]
    columns = dict.fromkeys(("Group", "Section", "Members"), "text")
    columns |= {"Count": "count", "Length": "length", "Mass": "mass", "Damage": "damage"}
    if not design.meets_targets:
        columns["Status"] = "text"
        rows = [[*row, "misses targets" if design.found else "not a design"] for row in rows]
    total = show.text(design.assessment.mass_kg / 1000, "mass")
    caption = f"{total} in all, on centre lines and without connections. Damage is each group's largest."
    return Table(
        "bill", caption, columns, rows, show, tones=() if design.meets_targets else ["fail"] * len(rows)
    )


def _comparison(ours: Design, rival: Design) -> Section:
    title, show = "Beside the elastic design to EN 1993-1-1", Display(ours.case.display_units)
    if not rival.found:
        return Section(title, [rival.message])
    both = ours.assessment, rival.assessment
    roles = list(ours.assessment.damage.totals)
    rows = [
        ("Verdict", *(verdict_of(each).headline for each in both)),
        ("Steel", *(show.text(each.mass_kg / 1000, "mass") for each in both)),
        *((f"Damage, {role}", *(f"{getattr(each.damage, role):.1%}" for each in both)) for role in roles),
        ("Largest drift", *(f"{each.max_drift:.2%}" for each in both)),
        *((a.group, a.section, b.section) for a, b in zip(ours.bill, rival.bill, strict=True)),
    ]
    columns = dict.fromkeys(
        ("Item", "Damage-controlled" if ours.found else "Closest frame", "Elastic"), "text"
    )
    lines = [f"The elastic design: {rival.message[0].lower()}{rival.message[1:]}"]
    if ours.found:
        change = ours.assessment.mass_kg / rival.assessment.mass_kg - 1
        lines.append(
            f"The damage-controlled frame has {abs(change):.1%} {'more' if change > 0 else 'less'} steel."
        )
    if rival.assessment.misses:
        lines.append(f"The elastic design's worst miss is {rival.assessment.misses[0]}.")
    caption = "Both frames under the same inelastic analyses and targets."
    return Section(title, [" ".join(lines), Table("comparison", caption, columns, rows)])


def _search(design: Design) -> Section:
    blocks: list[Block] = [f"{design.message} Frames analysed: {design.analyses:,}."]
    if design.misses:
        misses = findings_table("", "What the closest frame misses.", design.misses)
        blocks.append(replace(misses, most=_MISSES_SHOWN))
    if design.history:
        caption = "The best frame so far that passes, as the search went on."
        blocks.append(Plot("search", caption, partial(history_figure, design)))
    if design.obstacles:
        columns = dict.fromkeys(("Group", "Section", "Next size down", "What stops it"), "text")
        blocks.append(
            Table(
                "next_size_down",
                "What happens if one group alone is made lighter.",
                columns,
                design.obstacles,
            )
        )
    return Section("The search", [*blocks, freedom(design.case)])


def _history(design: Design) -> Table:
    if design.case.sizing.costs:
        return Table("search", "", {"Analyses": "count", "Cost": "number"}, design.history)
    rows = [(each.analyses, each.cost / 1000) for each in design.history]
    return Table(
        "search", "", {"Analyses": "count", "Mass": "mass"}, rows, Display(design.case.display_units)
    )


def freedom(case: Case) -> Bullets:
    return Bullets("What the search could choose", list(_freedom(case)))


def _freedom(case: Case) -> Iterator[str]:
    sizing, groups = case.sizing, dict[tuple[str, ...], list[str]]()
    for group, shapes in sizing.candidates.items():
        groups.setdefault(tuple(shape.name for shape in shapes), []).append(group)
    for names, each in groups.items():
        yield f"For {', '.join(each)}: {', '.join(names)}."
    if fixed := [member.name for member in case.frame.members if member.group not in sizing.candidates]:
        yield f"These keep their sections: {members_text(case, fixed)}."
    yield "Only sections of class 1 are chosen."
    if sizing.taper:
        yield "No column has a larger area than the one below it."
    if sizing.max_sections:
        yield f"There are at most {sizing.max_sections} different sections."
    prices = ", ".join(f"{family} {price:g}" for family, price in sizing.costs.items())
    yield f"The objective is cost, at these prices a kg: {prices}." if prices else "The objective is mass."
