"""`ddcd maxload`."""

from typing import Annotated

import typer

import ddcd
from ddcd.cli.output import AsJson, CaseFile, print_json, print_warnings, say
from ddcd.cli.saving import Out, Overwrite, Report, Saving

Loads = Annotated[
    list[str],
    typer.Option(
        "--load",
        metavar="NAME",
        help='The load case to raise, or "seismic" for ag. Repeat it to raise several together.',
    ),
]


def run(
    case: CaseFile,
    loads: Loads,
    report: Report = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Find the largest load that a frame carries within its targets."""
    from ddcd.cli.checks import exit_status, print_checks, print_scenarios

    frame = ddcd.load_case(case)
    saving = Saving(frame.source.inputs, report, out, overwrite)
    names = [part.strip() for name in loads for part in ([name] if name in frame.loads else name.split(","))]
    result = ddcd.maxload(frame, names)
    print_warnings(result.warnings)
    if as_json:
        print_json(result.to_dict())
    else:
        say(result.message)
        if result.governed_by:
            say(f"{'Just beyond it' if result.factor else 'Missed'}: {result.governed_by}.")
        say(f"\nThe frame at a factor of {result.verified or 0:.4g}\n")
        print_scenarios(result.assessment)
        print_checks(result.assessment)
    saving.save(result)
    raise typer.Exit(exit_status(result.status, result.status in ("ok", "unbounded")))
