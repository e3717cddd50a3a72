"""Printing a design: its bill of steel, what stops it from being lighter, and its rival."""

from ddcd.cli.output import print_table, say
from ddcd.cli.summaries.analysis import print_title
from ddcd.cli.summaries.checks import print_checks, print_misses, print_scenarios
from ddcd.files.units import Display, rounded
from ddcd.search.sizing.result import Design


def print_design(design: Design) -> None:
    print_title(design.case)
    say(design.message if design.found else f"NO DESIGN. {design.message}")
    say(f"{design.analyses:,} frames were analysed.")
    say("\nSections" if design.found else "\nThe closest frame, which must not be built")
    _print_bill(design)
    if design.obstacles:
        say("\nWhat stops the next size down")
        print_table(
            ("group", "next", "why not"), [(o.group, o.lighter or "-", o.reason) for o in design.obstacles]
        )
    say()
    print_scenarios(design.assessment)
    print_checks(design.assessment)
    if design.conventional:
        _print_comparison(design, design.conventional)
    if misses := design.misses or design.assessment.misses:
        say("\nThis frame misses its targets" if design.found else "\nThe closest frame misses")
        print_misses(misses)
    if design.advice:
        say("\nWhat would help")
        for line in design.advice:
            say(f"  {line}")


def _print_bill(design: Design) -> None:
    display = Display(design.case.display_units)
    rows = [
        (
            item.group,
            item.section,
            str(len(item.members)),
            display.text(item.length_m, "length"),
            display.text(item.mass_kg / 1000, "mass"),
        )
        for item in design.bill
    ]
    total = ("total", "", "", "", display.text(design.assessment.mass_kg / 1000, "mass"))
    print_table(("group", "section", "members", "length", "mass"), [*rows, total])
    if design.cost is not None and design.case.sizing.costs:
        say(f"  The cost is {rounded(design.cost)}.")


def _print_comparison(ours: Design, rival: Design) -> None:
    say("\nBeside the elastic design to EN 1993-1-1")
    if not rival.found:
        say(f"  {rival.message}")
        return
    display, both = Display(ours.case.display_units), (ours.assessment, rival.assessment)
    roles = list(ours.assessment.damage.totals)
    rows = [
        *((a.group, a.section, b.section) for a, b in zip(ours.bill, rival.bill, strict=True)),
        ("mass", *(display.text(each.mass_kg / 1000, "mass") for each in both)),
        *((f"damage: {role}", *(f"{getattr(each.damage, role):.1%}" for each in both)) for role in roles),
        ("drift", *(f"{each.max_drift:.2%}" for each in both)),
        ("targets", *("met" if each.meets_targets else "MISSED" for each in both)),
    ]
    print_table(("", "damage-controlled" if ours.found else "closest frame", "elastic"), rows)
    if not rival.meets_targets:
        say(f"  The elastic design's worst miss is {rival.assessment.misses[0]}.")
    if rival.stopped:
        say(f"  {rival.message}")
