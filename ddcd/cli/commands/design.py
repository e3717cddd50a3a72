"""`ddcd design`."""

from pathlib import Path
from typing import Annotated

import typer

import ddcd
from ddcd.cli.output import AsJson, CaseFile, print_json, print_warnings, say
from ddcd.cli.saving import Report, Saving, Tables
from ddcd.cli.searching import TimeLimit, Workers, shown_progress
from ddcd.files.writing import check_destination, write_atomically
from ddcd.model.errors import InputError


def run(
    case: CaseFile,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the case with its new sections.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Let --out replace the case file.")] = False,
    prove: Annotated[bool, typer.Option("--prove", help="Analyse every lighter frame.")] = False,
    compare: Annotated[
        bool, typer.Option("--compare", help="Add the elastic design to EN 1993-1-1.")
    ] = False,
    ec3: Annotated[
        bool, typer.Option("--ec3", help="Size by elastic capacity ratios, not by damage.")
    ] = False,
    time_limit: TimeLimit = None,
    workers: Workers = None,
    report: Report = None,
    tables: Tables = None,
    as_json: AsJson = False,
) -> None:
    """Choose the lightest sections that meet the targets. Ctrl-C gives the best design so far."""
    from ddcd.cli.checks import exit_status
    from ddcd.cli.design_summary import print_design
    from ddcd.design.sizing import design
    from ddcd.files.case_writer import case_text

    given = ddcd.load_case(case)
    saving = Saving(given.source.inputs, report, tables, overwrite)
    if out and out.suffix.lower() in (".csv", ".xlsx", ".html"):
        raise InputError(f"{out}: here --out writes the case. Use --tables or --report for this file.")
    if out:
        check_destination(out, inputs=[case], overwrite=overwrite)
    with shown_progress(given) as progress:
        result = design(
            given,
            prove=prove,
            compare=compare,
            ec3=ec3,
            time_limit=time_limit,
            workers=workers,
            progress=progress,
        )
    print_warnings(result.warnings)
    if as_json:
        print_json(result.to_dict())
    else:
        print_design(result)
    if out and result.found:
        write_atomically(out, case_text(result.case, out), inputs=[case], overwrite=overwrite)
        if not as_json:
            say(f"\nWritten to {out}.")
    elif out:
        print_warnings([f"{out} was not written, since there is no design."])
    saving.save(result)
    raise typer.Exit(exit_status(result.status, result.meets_targets))
