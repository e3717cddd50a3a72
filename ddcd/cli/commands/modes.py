"""`ddcd modes`."""

from typing import Annotated

import typer

import ddcd
from ddcd.cli.output import AsJson, CaseFile, print_json, print_table, say
from ddcd.cli.saving import Out, Overwrite, Report, Saving

Count = Annotated[int | None, typer.Option(min=1, help="How many. By default one a storey, from 3 to 12.")]


def run(
    case_file: CaseFile,
    count: Count = None,
    report: Report = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Find the elastic periods, longest first."""
    from ddcd.cli.summaries.analysis import print_title
    from ddcd.files.units import Display

    case = ddcd.load_case(case_file)
    saving = Saving(case.source.inputs, report, out, overwrite)
    result = ddcd.modes(case, count)
    saving.save(result)
    if as_json:
        print_json(result.to_dict())
        return
    print_title(result.case)
    rows = enumerate(zip(result.periods, result.mass_shares, strict=True), 1)
    print_table(
        ("Mode", "Period", "Share of the mass"),
        ((str(number), f"{period:.4f} s", f"{share:.1%}") for number, (period, share) in rows),
    )
    say()
    say(f"The mass is {Display(result.case.display_units).text(result.masses.sum(), 'large_mass')}.")
