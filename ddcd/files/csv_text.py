"""CSV that spreadsheets open safely."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_lines(header: Sequence[str], rows: Iterable[Iterable[Any]], is_ascii: bool) -> Iterator[bytes]:
    """The lines in UTF-8, with a byte-order mark unless all is ASCII, since Excel needs one."""
    if not is_ascii:
        yield codecs.BOM_UTF8
    for row in chain([header], rows):
        line = io.StringIO()
        csv.writer(line).writerow(map(_guarded, row))
        yield line.getvalue().encode("utf-8", "replace")


def _guarded(value: Any) -> Any:
    """Put a quote before text that a spreadsheet would run as a formula."""
    is_formula = isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{value}" if is_formula else value
