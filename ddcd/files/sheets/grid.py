"""A table's cells before their meaning is known, and how they are read from delimited text."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ddcd.model.errors import InputError

MOST_ROWS = 200_000
MOST_COLUMNS = 500
SPACES = " "  # the delimiter of aligned text
_DELIMITERS = (";", "\t", ",", "|", SPACES)
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]{0,20}[)\]](?!\S))?)')  # "x (m)" is one word


class Unreadable(NamedTuple):
    """A cell that holds no usable value, and why."""

    reason: str


Cell = str | float | Unreadable
Line = tuple[int, list[Cell]]  # the row's number, and its cells up to the last filled one


class Grid(NamedTuple):
    """The cells of a workbook's sheet, or of text that is split at `delimiter`."""

    lines: Iterable[Line]
    sheet: str = ""
    delimiter: str = ""


def filled_lines(rows: Iterable[tuple[int, Iterable[Cell]]], file: str) -> Iterator[Line]:
    """The rows that hold anything, with the space around and inside their text tidied."""
    count = 0
    for number, row in rows:
        cells = [_tidied(cell) if isinstance(cell, str) else cell for cell in row]
        while cells and cells[-1] == "":
            cells.pop()
        if cells and (count := count + 1) > MOST_ROWS:
            raise InputError(f"{file}: the table has more rows than the limit of {MOST_ROWS:,}.")
        if cells:
            yield number, cells


def _tidied(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).replace("\u200b", "").split())


def text_grids(text: str, file: str) -> list[Grid]:
    """The text split at each likely delimiter. Only the grid whose header fits is read to its end."""
    if text.count("\n") > 10 * MOST_ROWS:
        raise InputError(f"{file}: the table has more rows than the limit of {MOST_ROWS:,}.")
    return [Grid(filled_lines(_split(text, mark, file), file), delimiter=mark) for mark in _DELIMITERS]


def _split(text: str, delimiter: str, file: str) -> Iterator[Line]:
    if delimiter == SPACES:
        for number, line in enumerate(io.StringIO(text), 1):
            yield number, [quoted or word for quoted, word in _WORD.findall(line)]
        return
    reader, start = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            yield start, [_cell(cell, delimiter) for cell in cells]
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{file}, row {start}: a cell is longer than the limit of {csv.field_size_limit():,} characters. "
            "Look for a quotation mark that is not closed."
        ) from None


def _cell(text: str, delimiter: str) -> Cell:
    if any(line.count(delimiter) > 1 for line in text.split("\n")[1:]):
        return Unreadable("a quotation mark here is not closed, so it swallows the rows below. Remove it.")
    # Exports write ="007" to keep a name from being read as a number.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text
