"""`ddcd history`."""

from typing import TYPE_CHECKING, Annotated

import typer

import ddcd
from ddcd.cli.output import (
    AsJson,
    CaseFile,
    exit_status,
    print_result,
    print_table,
    say,
)
from ddcd.cli.record_options import ChannelNumber, RecordFile, Step, Units, parse_quantity
from ddcd.cli.saving import Out, Overwrite, Report, Saving

if TYPE_CHECKING:
    from ddcd.checks.single_analysis import History


def run(
    case_file: CaseFile,
    record_file: RecordFile,
    scale: Annotated[float, typer.Option(help="Multiply the record; a negative factor reverses it.")] = 1.0,
    pga: Annotated[str | None, typer.Option(help="Scale the record to this peak acceleration, g.")] = None,
    sa: Annotated[str | None, typer.Option(help="Scale the record to this 5% Sa at T1, g.")] = None,
    base_shear: Annotated[
        str | None, typer.Option(help="Scale the record to this peak base shear of the elastic frame, kN.")
    ] = None,
    dt: Step = None,
    units: Units = None,
    channel: ChannelNumber = 1,
    report: Report = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Shake the frame with a ground motion, and check its targets."""
    from ddcd.files.quantities import ACCELERATION, FORCE

    ways = {"pga": (pga, ACCELERATION), "sa": (sa, ACCELERATION), "base_shear": (base_shear, FORCE)}
    wanted = {
        name: parse_quantity(text, f"--{name.replace('_', '-')}", kind)
        for name, (text, kind) in ways.items()
        if text is not None
    }
    case = ddcd.load_case(case_file)
    record = ddcd.load_record(record_file, dt=dt, units=units, channel=channel)
    saving = Saving((*case.source.inputs, record_file), report, out, overwrite)
    result = ddcd.history(case, record, scale, histories=bool(report or out), **wanted)
    print_result(result, _summarise, as_json)
    saving.save(result)
    raise typer.Exit(exit_status(result.verdict))


def _summarise(result: "History") -> None:
    from ddcd.cli.summaries.cycles import print_closing, print_opening
    from ddcd.files.units import Display, rounded

    show, energy = Display(result.case.display_units), result.energy
    rows = {
        "Record": f"{result.record.name} times {result.scale:.4g}, with a PGA of {result.pga:.3g} g",
        "Periods": ", ".join(f"{period:.3f} s" for period in result.periods),
        "Peak roof displacement": show.text(result.roof, "displacement"),
        "Peak base shear": show.text(result.base_shear, "force"),
        "Input energy": f"{rounded(energy['input'])} kJ; the balance closes within {result.energy_error:.2%}",
    }
    print_opening(result, "Time history", rows)
    if result.structure.storeys:
        say()
        _print_storeys(result)
    print_closing(result)


def _print_storeys(result: "History") -> None:
    from ddcd.checks.criteria.damage import storey_names

    residual, floors = result.residual_drifts, result.floor_accelerations
    rows = [
        (
            name.removeprefix("storey "),
            f"{result.peak_drifts[row]:.2%}",
            "-" if residual is None else f"{residual[row]:z.2%}",
            "-" if floors[row] is None else f"{floors[row]:.2f} g",
        )
        for row, name in enumerate(storey_names(result.structure))
    ]
    print_table(("Storey", "Peak drift", "Residual drift", "Acceleration of its top"), rows[::-1])
