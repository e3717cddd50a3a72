"""The cells of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ddcd.files import quantities
from ddcd.files.sheets.grid import MOST_COLUMNS, MOST_ROWS, Cell, Grid, Unreadable, filled_lines
from ddcd.files.spelling import match_name
from ddcd.files.text import MEGABYTE
from ddcd.model.errors import InputError

UNPACKED_LIMIT = 100 * MEGABYTE
_LAST_ROW = 1_048_576  # of any workbook
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')


def workbook_grids(content: bytes, file: str, sheet: str) -> list[Grid]:
    """The named sheet, or without a name every visible one."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and other parts that are not read
            return list(_grids(content, file, sheet))
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in the zip, XML or cell reader, each in its own way.
        raise InputError(f"{file}: this is not a readable xlsx workbook. Save it as xlsx or CSV.") from error


def _grids(content: bytes, file: str, wanted: str) -> Iterator[Grid]:
    from openpyxl import load_workbook

    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > UNPACKED_LIMIT:
        raise InputError(
            f"{file}: unpacked, it is larger than the limit of {UNPACKED_LIMIT / MEGABYTE:g} MB."
        )
    values, formulas = (
        load_workbook(io.BytesIO(content), read_only=True, data_only=d) for d in (True, False)
    )
    names = [sheet.title for sheet in values.worksheets if wanted or sheet.sheet_state == "visible"]
    try:
        names = [match_name(wanted, names, "sheet")] if wanted else names
    except ValueError as error:
        raise InputError(f"{file}: {error}") from None
    for name in names:
        rows = dict(filled_lines(_rows(values[name], formulas[name]), file))
        # openpyxl does not list the merged cells of a sheet that it streams.
        for merged in _MERGED.findall(archive.read(values[name]._worksheet_path)):
            _fill_merged(rows, merged.decode())
        yield Grid(list(rows.items()), sheet=name)


def _rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # Some programs state them wrongly.
    rows = zip(range(1, _LAST_ROW + 1), values.iter_rows(), formulas.iter_rows(), strict=False)
    for number, saved, written in rows:
        yield number, [_cell(*pair) for pair in zip(saved[:MOST_COLUMNS], written, strict=False)]


def _cell(saved: Any, written: Any) -> Cell:
    value = saved.value
    if value is None and written.data_type == "f" and saved.data_type not in ("s", "str"):
        return Unreadable("this formula has no saved result. Open the workbook, and save it again.")
    if saved.data_type == "e":
        return Unreadable(f"this cell holds the error {value}. Correct it.")
    if value is None or isinstance(value, bool | str):
        return "" if value is None else str(value)
    if isinstance(value, int | float):
        return float(value)
    return Unreadable(
        "the spreadsheet has turned this cell into a date. Format it as text, and type it again."
    )


def _fill_merged(rows: dict[int, list[Cell]], merged: str) -> None:
    """Give a merged cell's value to the rows below it, and a merged unit to the columns beside it."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(merged)
    if left > len(rows.get(top, ())):
        return
    value = rows[top][left - 1]
    if isinstance(value, str) and quantities.is_unit(value.strip("()[]")):
        bottom, right = top, min(right, MOST_COLUMNS)
    else:
        bottom, right = min(bottom, top + MOST_ROWS), left
    for cells in (rows[number] for number in range(top, bottom + 1) if number in rows):
        cells += [""] * (right - len(cells))
        cells[left - 1 : right] = [value] * (right - left + 1)
