"""The tables of a results folder. They are written row by row, so their size does not matter."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ddcd.files.csv_text import csv_lines
from ddcd.files.writing import write_atomically
from ddcd.studies.runs.folder import Row

BY_STOREY = "by_storey"  # the key of a run's rows for its storeys


def storey_rows(rows: Iterable[Row]) -> Iterator[Row]:
    """A row for each storey of each run, after the run's columns up to its status."""
    for row in rows:
        names = list(row)
        labels = {name: row[name] for name in names[: names.index("status") + 1]}
        yield from (labels | storey for storey in row.get(BY_STOREY, ()))


def write_table(path: Path, rows: Callable[[], Iterable[Row]]) -> None:
    """`rows` is gone through twice: first for the columns, which not every row need have."""
    columns: dict[str, None] = {}
    is_ascii = True
    for row in rows():
        columns |= dict.fromkeys(row)
        is_ascii = is_ascii and all(value.isascii() for value in row.values() if isinstance(value, str))
    columns.pop(BY_STOREY, None)
    cells = ([row.get(name) for name in columns] for row in rows())
    write_atomically(path, csv_lines(list(columns), cells, is_ascii and "".join(columns).isascii()))


def run_warnings(rows: Iterable[Row]) -> list[str]:
    """How many runs carry warnings, with the first of them."""
    texts = (row["warnings"] for row in rows if row.get("warnings"))
    if first := next(texts, None):
        return [f"{1 + sum(1 for _ in texts):,} of the runs have warnings in runs.csv. The first: {first}"]
    return []
