"""Options of the commands that read or write records."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ddcd.model.errors import InputError

if TYPE_CHECKING:
    from ddcd.files.quantities import Kind

RecordFile = Annotated[Path, typer.Argument(metavar="RECORD", help="The record file.", show_default=False)]
Step = Annotated[float | None, typer.Option("--dt", help="Time step in s, if the file does not state it.")]
Units = Annotated[
    str | None,
    typer.Option("--units", help="g, m/s2, cm/s2, mm/s2, in/s2, ft/s2 or mg, if the file does not state it."),
]
ChannelNumber = Annotated[
    int, typer.Option("--channel", help="Which of the file's series of acceleration, counted from 1.")
]


def parse_periods(text: str, option: str) -> list[float]:
    """Read a list of periods in s, such as "0.2,1"."""
    try:
        return [float(cell) for cell in re.split(r"[,;\s]+", text.strip(",; "))]
    except ValueError:
        raise InputError(
            f"{option} takes periods in s with commas between, as 0.2,1, not {text!r}."
        ) from None


def parse_ratio(text: str, option: str) -> float:
    """Read a fraction, or a percentage such as "5%"."""
    from ddcd.files.quantities import ratio

    try:
        return ratio(text)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None


def parse_quantity(text: str, option: str, kind: "Kind") -> float:
    """Read a bare number in the unit of `kind`, or a number with its own unit."""
    from ddcd.files.quantities import quantity

    try:
        return quantity(text, kind)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
