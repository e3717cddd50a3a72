"""Writing a record so that `load_record` reads it back without being told anything."""

from collections.abc import Iterable
from pathlib import Path

from ddcd.files.writing import PathLike, write_atomically
from ddcd.motions.record import Record

_A_LINE = 5
_LONGEST_DESCRIPTION = 300


def save_record(
    record: Record, path: PathLike, *, inputs: Iterable[PathLike] = (), overwrite: bool = False
) -> None:
    """Write PEER's layout if the name ends in .AT2, else CSV. `overwrite` may replace one of `inputs`."""
    description = " ".join((record.description or record.name).split())[:_LONGEST_DESCRIPTION]
    layout = _at2 if Path(path).suffix.lower() == ".at2" else _csv
    lines = layout(record, f"Description: {description}")
    write_atomically(path, "\n".join(lines) + "\n", inputs=inputs, overwrite=overwrite)


def _at2(record: Record, description: str) -> list[str]:
    cells = [f" {value:14.7E}" for value in record.acceleration]
    return [
        "GROUND MOTION WRITTEN BY DDCD",
        description,
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {record.npts}, DT= {record.dt!r} SEC",
        *("".join(cells[first : first + _A_LINE]) for first in range(0, record.npts, _A_LINE)),
    ]


def _csv(record: Record, description: str) -> list[str]:
    # One quoted cell, so that a spreadsheet finds no formula in it.
    quoted = description.replace('"', "'")
    rows = zip(record.times, record.acceleration, strict=True)
    return [f'"{quoted}"', "time (s),acceleration (g)", *(f"{t:.12g},{a:.8e}" for t, a in rows)]
