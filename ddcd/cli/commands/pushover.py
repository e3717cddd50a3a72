"""`ddcd pushover`."""

from typing import TYPE_CHECKING

import typer

import ddcd
from ddcd.cli.output import AsJson, CaseFile, exit_status, print_result, print_table, print_warnings, say
from ddcd.cli.saving import Out, Overwrite, Report, Saving

if TYPE_CHECKING:
    from ddcd.analysis.results.pushover_result import PushoverResult
    from ddcd.checks.findings import Finding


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
    if misses := _misses(result):
        _print_misses(misses, as_json)
    saving.save(result)
    raise typer.Exit(exit_status(result.status, not misses))


def _misses(result: "PushoverResult") -> list["Finding"]:
    """Those of a completed push. The checks are slow to import, so only a push that can miss loads them."""
    from ddcd.model.targets import Limits, Targets

    has_targets = (result.case.targets, result.case.limits) != (Targets(), Limits())
    may_miss = has_targets or result.signed_damage.max() > 0.99 or not result.reached_design_shear
    if result.status != "ok" or not may_miss:
        return []
    from ddcd.checks.findings import worst_by_place
    from ddcd.checks.verdict import against_targets

    return worst_by_place(against_targets(result).misses)


def _print_misses(misses: list["Finding"], as_json: bool) -> None:
    from ddcd.cli.summaries.checks import print_misses

    if as_json:
        print_warnings([f"a target is missed: {misses[0]}."])
    else:
        say("\nTargets are MISSED")
        print_misses(misses)


def _summarise(result: "PushoverResult") -> None:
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
