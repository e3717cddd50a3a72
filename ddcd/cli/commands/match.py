"""`ddcd match`."""

from pathlib import Path
from typing import Annotated

import typer

from ddcd.cli.output import DONE, MISSED, AsJson, print_json, print_warnings
from ddcd.cli.record_options import ChannelNumber, RecordFile, Step, Units, parse_periods
from ddcd.cli.saving import Overwrite
from ddcd.cli.target_options import Ground, Soil, SpectrumType, TargetCase, print_match, target_spectrum
from ddcd.model.errors import InputError


def run(
    file: RecordFile,
    out: Annotated[Path, typer.Option(help="The matched record, as .AT2 or else CSV.")],
    case: TargetCase = None,
    ag: Ground = None,
    soil: Soil = None,
    spectrum_type: SpectrumType = None,
    periods: Annotated[
        str | None, typer.Option(help="The range to match in s. The default is 0.05,4.")
    ] = None,
    dt: Step = None,
    units: Units = None,
    channel: ChannelNumber = 1,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Change a record until its spectrum follows a target."""
    from ddcd.files.records import load_record, save_record
    from ddcd.files.writing import check_destination
    from ddcd.motions.matching import default_range, match_spectrum

    check_destination(out, inputs=[file, case], overwrite=overwrite)
    record = load_record(file, dt=dt, units=units, channel=channel)
    limits = default_range(record) if periods is None else parse_periods(periods, "--periods")
    if len(limits) != 2:
        raise InputError("--periods takes the shortest and the longest period to match, as 0.2,2.")
    target = target_spectrum(case, ag, soil, spectrum_type, limits)
    match = match_spectrum(record, target, (limits[0], limits[1]))
    save_record(match.record, out)
    print_warnings(match.record.warnings)
    if as_json:
        print_json({"file": str(out), **match.to_dict()})
    else:
        print_match(match, out)
    raise typer.Exit(DONE if match.within_tolerance else MISSED)
