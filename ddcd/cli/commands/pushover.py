"""`ddcd pushover`."""

from typing import TYPE_CHECKING

import typer

import ddcd
from ddcd.cli.output import AsJson, CaseFile, exit_status, print_result, print_table, print_warnings, say
from ddcd.cli.saving import Out, Overwrite, Report, Saving

if TYPE_CHECKING:
    from ddcd.checks.findings import Finding
    from ddcd.checks.single_analysis import Pushover


def run(
    case_file: CaseFile,
    report: Report = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Push the frame towards +x, to its seismic target. `assess` checks both directions."""
    case = ddcd.load_case(case_file)
    saving = Saving(case.source.inputs, report, out, overwrite)
    result = ddcd.pushover(case)
    print_result(result, _summarise, as_json)
    if result.status == "ok" and result.misses:
        _print_misses(result.misses, as_json)
    saving.save(result)
    raise typer.Exit(exit_status(result.verdict))


def _print_misses(misses: list["Finding"], as_json: bool) -> None:
    from ddcd.cli.summaries.checks import print_misses

    if as_json:
        print_warnings([f"a target is missed: {misses[0]}."])
    else:
        say("\nTargets are MISSED")
        print_misses(misses)


def _summarise(result: "Pushover") -> None:
    from ddcd.analysis.results.result import SCOPE
    from ddcd.cli.summaries import analysis
    from ddcd.files.units import Display

    show = Display(result.case.display_units)

    def point(roof: float, shear: float) -> str:
        return f"{show.text(roof, 'displacement')} under {show.text(shear, 'force')}"

    analysis.print_title(result.case)
    analysis.print_ending(result.status, result.reason)
    rows = {
        "Periods": ", ".join(f"{period:.3f} s" for period in result.periods),
        "Design base shear": result.design_shear and show.text(result.design_shear, "force"),
        "First yield": result.first_yield and point(*result.first_yield),
        "Peak": point(*max(result.curve, key=lambda each: abs(each[1]))),
        "Roof at the end": point(result.roof, result.base_shear),
        "Largest drift": f"{result.max_drift:.2%}",
        "Damage": analysis.damage_line(result.damage),
        "Level": result.status == "ok" and (result.level or "beyond CP"),
    }
    print_table(
        ("Pushover", ""), ((name, text) for name, text in rows.items() if isinstance(text, str) and text)
    )
    say()
    analysis.print_hinges(result)
    say()
    say(SCOPE)
