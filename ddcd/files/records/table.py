"""Finding the rows of numbers in a text, between its header and its footer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from ddcd.arrays import Floats
from ddcd.files.records.channel import Line, find
from ddcd.files.records.numbers import Dialect, detect_dialect, is_row
from ddcd.model.errors import InputError

_MOST_HEADER_ROWS = 3
_MOST_HEADER_LINES = 1000
_FEWEST_COUNTED = 10
_COMMENT = re.compile(r"\s*(?:[#%!](?:\s|$)|//|[-=_*\s]+$)")


@dataclass(frozen=True)
class Table:
    """The numeric part of a file.

    `rows` are the numbers of `lines`. `count` and `dt` come from unlabelled numbers above the samples.
    """

    header: Sequence[Line]
    lines: Sequence[Line]
    rows: Sequence[Sequence[float]]
    count: int | None
    dt: float | None
    warnings: tuple[str, ...]

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def series(self) -> Floats:
        """All numbers, row after row."""
        return np.fromiter(chain.from_iterable(self.rows), float)

    def require_full_rows(self, *, but_last: bool = False) -> None:
        for line, row in zip(self.lines, self.rows, strict=True):
            if len(row) != self.width and not (but_last and line is self.lines[-1] and len(row) < self.width):
                raise InputError(
                    f"line {line.number}: {len(row)} number(s), where line {self.lines[0].number} has "
                    f"{self.width}. Fill in or remove the incomplete row."
                )


def read_table(lines: Sequence[Line]) -> Table:
    numeric = [index for index, line in enumerate(lines) if is_row(line.text)]
    if not numeric or numeric[0] > _MOST_HEADER_LINES:
        raise InputError(
            "no rows of numbers were found. A record is a file from a strong-motion database, or "
            "columns of numbers alone: accelerations, with or without times in seconds."
        )
    dialect = detect_dialect([lines[index] for index in numeric])
    first, end = _first_row(lines, numeric, dialect), numeric[-1] + 1
    body = [line for line in lines[first:end] if not _COMMENT.match(line.text)]
    rows = [dialect.row(line) for line in body]
    skip, count, dt = _bare_header(rows)
    if not all(rows):
        raise InputError(f"line {body[rows.index([])].number}: this is not a row of numbers. Remove it.")
    warnings = (*_check_above(lines[:first], dialect, len(rows[-1])), *_check_below(lines[end:], dialect))
    return Table(lines[:first], body[skip:], rows[skip:], count, dt, warnings)


def _first_row(lines: Sequence[Line], numeric: Sequence[int], dialect: Dialect) -> int:
    """The index of the first line of samples. Numbers above text are header, unless shaped like samples."""
    width = len(dialect.cells(lines[numeric[len(numeric) // 2]].text))
    first = numeric[0]
    for index, following in pairwise(numeric[: _MOST_HEADER_ROWS + 1]):
        if len(dialect.cells(lines[index].text)) == width:
            break
        if following > index + 1:
            first = following
    return first


def _bare_header(rows: Sequence[Sequence[float]]) -> tuple[int, int | None, float | None]:
    """The number of leading rows that hold only the count and the step, then the count and the step."""
    if len(rows) < 3 or not rows[0] or rows[0][0] < 2 or not rows[0][0].is_integer():
        return 0, None, None
    count, shape = int(rows[0][0]), [len(row) for row in rows[:3]]

    def counts(skip: int) -> bool:
        return count >= _FEWEST_COUNTED and count in (len(rows) - skip, sum(map(len, rows[skip:])))

    if shape[0] == 2 and 0 < rows[0][1] < 1 and (shape[1] == shape[2] != 2 or counts(1)):
        return 1, count, rows[0][1]
    if shape[:2] == [1, 1] and 0 < rows[1][0] < 1 and counts(2):
        return 2, count, rows[1][0]
    if shape[0] == 1 and counts(1) and not all(value.is_integer() for row in rows for value in row):
        return 1, count, None
    return 0, None, None


def _check_above(header: Sequence[Line], dialect: Dialect, width: int) -> list[str]:
    """Warn if the header's last line may be a damaged first row."""
    if not header or find(r"\bdt\b|\bnpts\b|[=:]", header[-1:]):
        return []
    cells = dialect.cells(header[-1].text)
    decimals = sum("." in cell and is_row(cell) for cell in cells)
    nearly_a_row = decimals >= max(width - 1, len(cells) - 1, 1)
    if nearly_a_row or find(r"^[\s\"]*[-+]?\.?[0-9](?!.*[a-z]{4})", header[-1:]):
        return [f"line {header[-1].number} is not a row of numbers, and was read as a title."]
    return []


def _check_below(footer: Sequence[Line], dialect: Dialect) -> list[str]:
    """Warn of text below the samples, and refuse a damaged last row."""
    footer = [line for line in footer if not _COMMENT.match(line.text) and not find(r"^\W*end\b", [line])]
    if footer and find(r"^[\s\"]*[-+]?\.?[0-9]", footer[:1]):
        dialect.row(footer[0])  # a damaged last row: this names what is wrong with it
    return [f"the text from line {footer[0].number} on is not samples, and was left out."] if footer else []
