"""Reading the tables of one kind from a CSV file or a workbook."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from ddcd.files.sheets.grid import SPACES, Grid, Line, Unreadable, text_grids
from ddcd.files.sheets.header import Column, Layout, with_units
from ddcd.files.sheets.rows import Row, Sheet
from ddcd.files.sheets.workbook import workbook_grids
from ddcd.files.spelling import listing, normalised, printable, quoted
from ddcd.files.text import MEGABYTE, decode, read_bytes
from ddcd.model.errors import InputError

SIZE_LIMIT = 20 * MEGABYTE
MOST_TITLE_ROWS = 100
_NUMBERS = re.compile(r"[+-]?[\d.,]*\d(e[+-]?\d+)?", re.I)


def split_sheet(written: str) -> tuple[str, str]:
    """The file and the sheet of `frame.xlsx#Nodes`."""
    match = re.fullmatch(r"(.*\.xls[xm])#(.+)", written, re.I)
    return (match[1], match[2]) if match else (written, "")


def read_sheets(path: Path, layout: Layout, sheet: str = "") -> list[Sheet]:
    """The table of a text file, or those of every sheet that has the columns of `layout`."""
    content, file = read_bytes(path, limit=SIZE_LIMIT), str(path)
    is_workbook = content.startswith(b"PK\x03\x04")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{file}: this workbook is in the old xls format, or locked. Save it as xlsx or CSV."
        )
    grids = workbook_grids(content, file, sheet) if is_workbook else text_grids(decode(content, file), file)
    sheets, closest = [], list[Column]()
    for grid in grids:
        lines = iter(grid.lines)
        head = list(islice(lines, MOST_TITLE_ROWS + 1))
        start, header = _find_header(head, layout)
        if layout.missing(header):
            closest = max(closest, header, key=_count_keys)
            continue
        above, body = head[: max(start - 1, 0)], chain(head[start:], lines)
        sheets.append(_sheet(file, grid, layout, header, above, body))
        if not is_workbook:
            break
    if not sheets:
        raise InputError(_no_header(file, layout, closest))
    return sheets


def read_sheet(path: Path, layout: Layout, sheet: str = "") -> Sheet:
    """The one table of this kind. Among several, it is on the sheet that is named after it."""
    sheets = read_sheets(path, layout, sheet)
    named = [table for table in sheets if normalised(table.place).endswith("sheet" + layout.what)]
    if len(sheets) > 1 and len(named) != 1:
        raise InputError(
            f"{path}: {len(sheets)} sheets fit. Name one, as in {quoted(path.name + '#Sheet1')}."
        )
    return (named or sheets)[0]


def _count_keys(header: list[Column]) -> int:
    return len({column.key for column in header} - {""})


def _find_header(head: list[Line], layout: Layout) -> tuple[int, list[Column]]:
    """The index of the line after the header, and the header. Without one, the row most like a header."""
    headers = [layout.header(cells) for _, cells in head]
    for index, header in enumerate(headers):
        if not layout.missing(header):
            return index + 1, header
    # A table of nothing but numbers needs no header.
    keys = layout.required[0]
    if head and keys == layout.numbers and len(head[0][1]) == len(keys):
        is_numeric = all(_NUMBERS.fullmatch(str(cell)) for cell in head[0][1])
        return 0, [Column(key, key) for key in keys] if is_numeric else max(headers, key=_count_keys)
    return 0, max(headers, key=_count_keys, default=[])


def _no_header(file: str, layout: Layout, closest: list[Column]) -> str:
    advice = f"A table of {layout.what} needs a header row such as: {layout.example}"
    if not _count_keys(closest):
        return f"{file}: no header was found. {advice}"
    headings = listing(column.heading for column in closest if column.heading)
    return f"{file}: the header ({headings}) has no column for {listing(layout.missing(closest))}. {advice}"


def _sheet(
    file: str, grid: Grid, layout: Layout, header: list[Column], titles: list[Line], lines: Iterator[Line]
) -> Sheet:
    below = list(islice(lines, 1))
    if below and (header_with_units := with_units(header, below[0][1], layout)):
        header, below = header_with_units, []
    place = f"{file}, sheet {printable(grid.sheet)}" if grid.sheet else file
    sheet = Sheet(place, layout, header, grid.delimiter, [_joined(line) for line in titles])
    for line in chain(below, lines):
        row = Row(sheet, *line)
        with sheet.at(row):
            if _is_data(row):
                sheet.rows.append(row)
    if not sheet.rows:
        sheet.problems.append(f"{place}: there are no rows under the header. List the {layout.what}.")
    return sheet


def _joined(line: Line) -> str:
    return " ".join(str(cell) for cell in line[1] if cell != "")[:500]


def _is_data(row: Row) -> bool:
    """Whether a row is data, and not a comment, rule, total, remark or repeated header."""
    sheet, text = row.sheet, _joined((row.number, row.cells))
    filled = [cell for cell in row.cells if cell != ""]
    if broken := [cell for cell in filled if isinstance(cell, Unreadable) and sheet.delimiter]:
        raise ValueError(broken[0].reason)
    if not text.strip("-=:+| ") or row.cells == [column.heading for column in sheet.header]:
        return False
    if re.match(r"#(?!\d)|//", text):
        sheet.notes.append(text)
        return False
    is_remark = len(filled) == 1 and isinstance(filled[0], str) and not _NUMBERS.fullmatch(text)
    if is_remark and len(re.findall(r"[,;|](?! [a-z]{2})", text)) >= len(sheet.layout.required[0]) - 1:
        raise ValueError("this row is not divided like the header. Use the same separator in every row.")
    if is_remark or normalised(str(filled[0])) in ("total", "totals", "sum"):
        sheet.notes.append(text)
        sheet.warnings.append(f"{row.place}: {quoted(text)} is taken as a remark, and skipped.")
        return False
    _check_width(row)
    return True


def _check_width(row: Row) -> None:
    cells, columns, delimiter = len(row.cells), len(row.sheet.header), row.sheet.delimiter
    if (cells > columns and delimiter == ",") or (cells != columns and delimiter == SPACES):
        advice = "Put decimal commas in quotes, or save" if delimiter == "," else "Save"
        raise ValueError(
            f"this row has {cells} cells, but the header has {columns}. {advice} the table with semicolons."
        )
