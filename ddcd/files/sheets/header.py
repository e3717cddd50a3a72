"""Finding a table's header, and what its columns mean."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ddcd.files import quantities
from ddcd.files.sheets.grid import MOST_COLUMNS, Cell
from ddcd.files.spelling import normalised

_BRACKETED = re.compile(r"(.+?)[\s,]*[(\[](?:in (?=\w))?([^()\[\]]*)[)\]]")
_BEFORE_UNIT = re.compile(r"[\s,]+in\s+|[\s,/_:-]+")
_STATED_UNIT = re.compile(
    r"(?:\bin|\bunits?(?: are)?[\s:=]|[(\[])\s*(mm|cm|m|ft|feet|in|inch(?:es)?|(?:milli|centi)?met(?:re|er)s)"
    r"\s*(?:[)\].,;]|$|unless\b|and\b)",
    re.I,
)


class Column(NamedTuple):
    """A column of a table. `key` is what its heading means, or "" when that is not known."""

    key: str
    heading: str
    unit: str = ""


@dataclass(frozen=True)
class Layout:
    """A kind of table. `columns` lists the other headings of each key, separated by commas.

    A header is a row with all the keys of one of the `required` sets. `numbers` are the keys of quantities.
    """

    what: str
    columns: Mapping[str, str]
    required: tuple[tuple[str, ...], ...]
    numbers: tuple[str, ...]
    example: str

    @cached_property
    def _keys(self) -> dict[str, str]:
        spellings = ((word, key) for key, words in self.columns.items() for word in [key, *words.split(",")])
        return {normalised(word): key for word, key in spellings if word}

    def header(self, cells: Sequence[Cell]) -> list[Column]:
        return [self._column(cell[:80] if isinstance(cell, str) else "") for cell in cells[:MOST_COLUMNS]]

    def missing(self, header: Sequence[Column]) -> list[str]:
        """The fewest keys that `header` lacks."""
        keys = {column.key for column in header}
        return min(([key for key in needed if key not in keys] for needed in self.required), key=len)

    def _column(self, heading: str) -> Column:
        """Read a heading such as `h`, `Depth h`, `h (mm)`, `h [mm]`, `h_mm`, `h/mm` or `h in mm`."""
        if key := self._keys.get(normalised(heading), ""):
            return Column(key, heading)
        plain = unicodedata.normalize("NFKC", heading)
        if (match := _BRACKETED.fullmatch(plain)) and (key := self._key(match[1])):
            is_unit = key in self.numbers and (self._key(match[2]) != key or quantities.is_unit(match[2]))
            return Column(key, heading, match[2].strip(" -") if is_unit else "")
        if key := self._key(heading):
            return Column(key, heading)
        for gap in _BEFORE_UNIT.finditer(heading):
            key, unit = self._key(heading[: gap.start()]), heading[gap.end() :]
            if key in self.numbers and quantities.is_unit(unit):
                return Column(key, heading, unit)
        return Column("", heading)

    def _key(self, label: str) -> str:
        """The key that a label means by itself, or as a word and a symbol that agree."""
        words, _, symbol = label.rpartition(" ")
        named = self._keys.get(normalised(words), "")
        return self._keys.get(normalised(label)) or (
            named if named == self._keys.get(normalised(symbol)) else ""
        )


def with_units(header: list[Column], cells: Sequence[Cell], layout: Layout) -> list[Column] | None:
    """The header with the units of the row below it, or None if that row holds no units."""
    units = {
        index: str(cell).strip("()[] -")
        for index, cell in enumerate(cells[: len(header)])
        if header[index].key in layout.numbers and cell != header[index].heading
    }
    filled = [unit for unit in units.values() if unit]
    if not any(map(quantities.is_unit, filled)) or any(unit[0].isdigit() for unit in filled):
        return None
    return [column._replace(unit=column.unit or units.get(i, "")) for i, column in enumerate(header)]


def stated_unit(notes: Sequence[str]) -> str:
    """The unit of length that notes such as "All dimensions in mm" state, if they state just one."""
    units = {match[1].lower() for note in notes for match in _STATED_UNIT.finditer(note)}
    return units.pop() if len(units) == 1 else ""
