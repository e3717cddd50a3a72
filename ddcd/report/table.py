"""A table of results: text for the page, and numbers for pandas and files."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ddcd.files.units import Display

# The unit and the format of each kind that is the same in SI and US units. Others are kinds of `Display`.
_PLAIN = {
    "text": ("", ""),
    "count": ("", ",d"),
    "damage": ("", ".1%"),
    "drift": ("", ".2%"),
    "ratio": ("", ".2f"),
    "number": ("", ".5g"),
    "time": ("s", ".3f"),
    "angle": ("rad", ".4f"),
    "acceleration": ("g", ".4f"),
}


class Worded(NamedTuple):
    """A number with its own text for the page."""

    value: float | None
    text: str


@dataclass(frozen=True)
class Table:
    """`columns` maps each heading to its kind, and `rows` are in the model's units.

    The page shows the first `most` rows, or all for None. `tones` colour the last cell of each row.
    """

    name: str
    caption: str
    columns: Mapping[str, str]
    rows: Sequence[Sequence[Any]]
    show: Display = field(default_factory=Display)
    most: int | None = None
    tones: Sequence[str] = ()

    def unit(self, kind: str) -> str:
        return _PLAIN[kind][0] if kind in _PLAIN else self.show.unit(kind)

    @property
    def keys(self) -> list[str]:
        """The names of the columns in pandas and in files, such as `base_shear_kN`."""
        names = (f"{heading.lower()} {self.unit(kind)}" for heading, kind in self.columns.items())
        powers = str.maketrans("²³⁴", "234")
        return [re.sub(r"\W+", "_", name.translate(powers)).strip("_") for name in names]

    @property
    def values(self) -> list[list[Any]]:
        """In the units shown. Damage and drift are fractions, and None is a missing value."""
        kinds = list(self.columns.values())
        return [[self._value(*each) for each in zip(row, kinds, strict=True)] for row in self.rows]

    def _value(self, cell: Any, kind: str) -> Any:
        value = cell.value if isinstance(cell, Worded) else cell
        if value is None or kind == "text":
            return value
        if not math.isfinite(value):
            return None
        if kind in _PLAIN:
            return int(value) if kind == "count" else float(value)
        return float(f"{self.show.value(value, kind):.14g}")  # 15 ft, not 14.999999999999998

    def with_labels(self, **labels: str) -> "Table":
        """Return the table with these text columns in front, the same in every row."""
        rows = [(*labels.values(), *row) for row in self.rows]
        return replace(self, columns={**dict.fromkeys(labels, "text"), **self.columns}, rows=rows)

    def without_empty_columns(self) -> "Table":
        kept = [i for i in range(len(self.columns)) if any(row[i] is not None for row in self.rows)]
        columns = list(self.columns.items())
        return replace(
            self, columns=dict(columns[i] for i in kept), rows=[[row[i] for i in kept] for row in self.rows]
        )

    @property
    def texts(self) -> list[list[str]]:
        values = self.values[: self.most]
        formats = [_format(kind, [row[i] for row in values]) for i, kind in enumerate(self.columns.values())]
        return [
            [_text(*each) for each in zip(cells, row, formats, strict=True)]
            for cells, row in zip(self.rows, values, strict=False)
        ]


def _format(kind: str, values: Sequence[Any]) -> str:
    """A column's numbers share their decimals: four figures for the largest."""
    if kind in _PLAIN:
        return _PLAIN[kind][1]
    largest = max((abs(value) for value in values if value), default=0)
    decimals = 3 - math.floor(math.log10(largest)) if largest > 1e-6 else 0
    return f",.{min(max(decimals, 0), 3)}f"


def _text(cell: Any, value: Any, form: str) -> str:
    if isinstance(cell, Worded):
        return cell.text
    if value is None:
        return "–"
    text = format(float(f"{value:.4g}") if form == ",.0f" and abs(value) >= 1e6 else value, form)
    return re.sub("^-", "−" if re.search("[1-9]", text) else "", text) if form else text
