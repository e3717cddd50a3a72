"""The spectrum that records are scaled or matched to: a case's, or one of EN 1998-1."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import ddcd
from ddcd.cli.output import say
from ddcd.cli.record_options import parse_quantity
from ddcd.model.errors import InputError

if TYPE_CHECKING:
    from ddcd.analysis.seismic.spectrum import Spectrum
    from ddcd.motions.matching import Match
    from ddcd.motions.spectra import TargetSpectrum

TargetCase = Annotated[Path | None, typer.Option("--case", help="Take the spectrum from this case.")]
Ground = Annotated[str | None, typer.Option("--ag", help="Ground acceleration of an EN 1998-1 spectrum, g.")]
Soil = Annotated[str | None, typer.Option("--soil", help="Its ground type, A to E.")]
SpectrumType = Annotated[int | None, typer.Option("--type", help="Its type: 1 (the default) or 2.")]

_LEAST_AG, _LARGEST_AG = 0.001, 10.0  # g
_NEARLY_RIGID = 0.02  # s; a table that starts here gives the PGA well enough


def target_spectrum(
    case_file: Path | None,
    ag: str | None,
    soil: str | None,
    spectrum_type: int | None,
    periods: Sequence[float],
) -> "TargetSpectrum":
    """Return the elastic spectrum that the options choose, for use over this range of periods (s)."""
    from ddcd.analysis.seismic.spectrum import spectrum_of

    if case_file is None:
        return _code_spectrum(ag, soil, spectrum_type).elastic
    if (ag, soil, spectrum_type) != (None, None, None):
        raise InputError("--case gives the spectrum. Leave out --ag, --soil and --type.")
    case = ddcd.load_case(case_file)
    spectrum, (shortest, longest) = spectrum_of(case), periods
    table = spectrum.seismic.spectrum
    if table and (table[0][0] > max(shortest, _NEARLY_RIGID) or table[-1][0] < longest):
        raise case.error(f"seismic.spectrum must cover {shortest:g} to {longest:.3g} s. Extend it.")
    return spectrum.elastic


def _code_spectrum(ag: str | None, soil: str | None, spectrum_type: int | None) -> "Spectrum":
    from ddcd.analysis.seismic.spectrum import Spectrum
    from ddcd.files.quantities import ACCELERATION
    from ddcd.model.seismic import Seismic

    if ag is None or soil is None:
        raise InputError("Give the target spectrum: --ag and --soil, or --case.")
    ground = parse_quantity(ag, "--ag", ACCELERATION)
    if not _LEAST_AG <= ground <= _LARGEST_AG:
        raise InputError(f"--ag is in g, from {_LEAST_AG:g} to {_LARGEST_AG:g}, not {ground:g}.")
    if soil.upper() not in tuple("ABCDE"):
        raise InputError(f"--soil is one of A, B, C, D and E, not {soil!r}.")
    if spectrum_type not in (None, 1, 2):
        raise InputError(f"--type is 1 or 2, not {spectrum_type}.")
    shape: dict[str, Any] = {"soil": soil.upper(), "spectrum_type": spectrum_type or 1}
    return Spectrum(Seismic(**shape), ground)


def print_match(match: "Match", path: Path) -> None:
    from ddcd.motions.matching import TOLERANCE

    shortest, longest = match.period_range
    say(
        f"{path}: PGA {match.record.pga:.3g} g, Sa {match.lowest_ratio:.0%} to {match.highest_ratio:.0%} "
        f"of the target from {shortest:g} to {longest:g} s"
        + ("" if match.within_tolerance else f": NOT within {TOLERANCE:.0%}")
    )
