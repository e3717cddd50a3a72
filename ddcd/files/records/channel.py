"""What a format's reader takes and gives. Its errors leave out the file's name, which `load_record` adds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ddcd.arrays import Floats
from ddcd.model.errors import InputError

LONGEST_HEADER_LINE = 400


class Line(NamedTuple):
    """A line that is not blank, and its number in the file."""

    number: int
    text: str


@dataclass(frozen=True, eq=False)
class Channel:
    """One series as the file has it. `unit` is a key of `UNITS`, and `dt` and `times` are in seconds.

    Whatever the file does not state is None.
    """

    values: Floats
    unit: str | None = None
    dt: float | None = None
    times: Floats | None = None
    title: str = ""
    component: str = ""
    warnings: tuple[str, ...] = ()


def find(pattern: str, lines: Sequence[Line]) -> re.Match[str] | None:
    """The first match in a header's lines, in any letter case."""
    matches = (re.search(pattern, line.text[:LONGEST_HEADER_LINE], re.IGNORECASE) for line in lines)
    return next(filter(None, matches), None)


def field(pattern: str, lines: Sequence[Line]) -> str:
    """The first group of the first match, or nothing."""
    match = find(pattern, lines)
    return " ".join(match[1].split()) if match else ""


def split_at(pattern: str, lines: Sequence[Line]) -> list[Sequence[Line]]:
    """The runs of lines that each start with a match."""
    start = re.compile(pattern, re.IGNORECASE)
    starts = [index for index, line in enumerate(lines) if start.match(line.text)]
    return [lines[first:last] for first, last in zip(starts, [*starts[1:], None], strict=False)]


def wrong_count(stated: int, found: int) -> InputError:
    return InputError(
        f"the header counts {stated} samples, but the file holds {found}. "
        "Download it again, or correct the count if you changed the file on purpose."
    )


def not_acceleration(quantity: str) -> InputError:
    return InputError(
        f"this file holds {quantity}, not ground acceleration. "
        "Use the record's acceleration file (from PEER, the one ending in .AT2)."
    )


def damaged_header(kind: str, lack: str) -> InputError:
    return InputError(f"this looks like {kind}, but its header lacks {lack}. Download the file again.")
