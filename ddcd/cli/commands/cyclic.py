"""`ddcd cyclic`."""

from typing import TYPE_CHECKING

import typer

import ddcd
from ddcd.cli.output import AsJson, CaseFile, exit_status, print_result
from ddcd.cli.saving import Out, Overwrite, Report, Saving

if TYPE_CHECKING:
    from ddcd.checks.single_analysis import Cyclic


def run(
    case_file: CaseFile,
    report: Report = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Push the frame to and fro, by the SAC protocol or the cycles in [cyclic], and check its targets."""
    case = ddcd.load_case(case_file)
    saving = Saving(case.source.inputs, report, out, overwrite)
    result = ddcd.cyclic(case)
    print_result(result, _summarise, as_json)
    saving.save(result)
    raise typer.Exit(exit_status(result.verdict))


def _summarise(result: "Cyclic") -> None:
    from ddcd.cli.summaries.cycles import print_closing, print_opening
    from ddcd.files.units import Display, rounded

    show, protocol = Display(result.case.display_units), result.case.protocol
    stages = (
        f"{count} at {show.text(size, 'displacement') if protocol.in_metres else f'{100 * size:g}%'}"
        for size, count in protocol.stages
    )
    rows = {
        "Cycles": ", ".join(stages),
        "Peak roof displacement": show.text(result.roof, "displacement"),
        "Peak base shear": show.text(result.base_shear, "force"),
        "Work": f"{rounded(result.work)} kJ",
    }
    print_opening(result, "Cyclic test", rows)
    print_closing(result)
