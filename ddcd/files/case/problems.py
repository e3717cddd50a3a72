"""Collecting a case's faults and warnings, each with its key and line."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from ddcd.files.case.key_lines import Key, KeyLines
from ddcd.files.case.tables.table import Refused
from ddcd.files.catalogues.catalogue import MaybeUnread
from ddcd.files.spelling import shown
from ddcd.model.errors import InputError

MOST_PROBLEMS = 50
MISSING = "this is missing."
_NEEDS = {
    "dict_type": "a table",
    "model_type": "a table",
    "list_type": "a list in square brackets",
    "tuple_type": "a list in square brackets",
    "string_type": "text in quotes",
}
_FORMS = {
    "loads": "Each load case has a name, and its keys go under it: [loads.G].",
    "combinations": "Write it as ULS = { G = 1.35, Q = 1.5 }.",
    "gravity": "Write it as { G = 1.0 }.",
}
Found = list[tuple[Key, str]]


@dataclass
class Problems:
    """`slips` are faults of syntax by line. `origins` give the file and row of an entry from a table."""

    file: str
    text: str
    slips: Mapping[int, str] = field(default_factory=dict)
    origins: dict[Key, str] = field(default_factory=dict)
    linked_warnings: list[str] = field(default_factory=list)
    _found: Found = field(default_factory=list)
    _doubts: Found = field(default_factory=list)
    _unread: set[Key] = field(default_factory=set)

    def add(self, key: Key, message: str) -> None:
        if not any(key[: len(unread)] == unread for unread in self._unread):
            self._found.append((key, message))

    def warn(self, key: Key, message: str) -> None:
        self._doubts.append((key, message))

    def add_error(self, key: Key, error: ValueError) -> None:
        for message in error.problems if isinstance(error, InputError) else [str(error)]:
            self.add(key, message)

    def add_linked(self, key: Key, error: ValueError) -> None:
        """The faults of a file that `key` names. Whatever follows from its absence is not reported."""
        self.add_error(key, error)
        self._unread |= {key[:-1] if key[-1] == "file" else key}
        self._unread |= {("supports",)} if key[0] == "nodes" else set()

    @contextmanager
    def at(self, *key: str | int) -> Iterator[None]:
        """Record a ValueError against `key`, and carry on."""
        try:
            yield
        except ValueError as error:
            self.add_error(key, error)

    def add_validation(self, error: ValidationError) -> None:
        for fault in error.errors(include_url=False):
            if not isinstance(fault.get("ctx", {}).get("error"), MaybeUnread):
                self.add(tuple(part for part in fault["loc"] if part != "[key]"), _explain(fault))

    def faulty_tables(self) -> set[str | int]:
        return {key[0] if key else "" for key, _ in self._found}

    def ignore(self, *tables: str) -> None:
        """Record nothing more about these tables."""
        self._unread |= {(table,) for table in tables}

    def raise_any(self) -> None:
        if self._found or self.slips:
            raise InputError(*self._messages(_without_echoes(self._found), self.slips))

    def warnings(self) -> tuple[str, ...]:
        return (
            *self.linked_warnings[:MOST_PROBLEMS],
            *(self._messages(self._doubts, {}) if self._doubts else ()),
        )

    def _messages(self, found: Found, slips: Mapping[int, str]) -> list[str]:
        """In the order of the file."""
        lines = KeyLines(self.text)
        placed = [(*lines.locate(key), key, message) for key, message in found[:MOST_PROBLEMS]]
        placed = [problem for problem in placed if problem[0] not in slips]
        placed += [(line, "", (), slip) for line, slip in slips.items()]
        messages = [self._message(*problem) for problem in sorted(placed, key=lambda problem: problem[0])]
        if len(found) > MOST_PROBLEMS:
            messages.append(self._message(0, "", (), f"and {len(found) - MOST_PROBLEMS:,} more."))
        return list(dict.fromkeys(messages))

    def _message(self, line: int, label: str, key: Key, message: str) -> str:
        place = ", ".join(filter(None, [self.file, f"line {line}" if line else ""]))
        return ": ".join(filter(None, [self.origins.get(key[:2], place), label, message]))


def _without_echoes(found: Found) -> Found:
    """A misspelt key is one fault: it is not also reported as missing."""
    offered = {(key[:-1], message.rpartition("Did you mean ")[2]) for key, message in found}
    return [
        (key, message)
        for key, message in dict.fromkeys(found)
        if not (message.startswith(MISSING) and (key[:-1], f'"{key[-1]}"?') in offered)
    ]


def _explain(fault: Mapping[str, Any]) -> str:
    if isinstance(fault["input"], Refused):
        return fault["input"].reason
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "missing":
        return f"{MISSING} Add it."
    if fault["type"] in _NEEDS:
        key = fault["loc"]
        form = _FORMS.get(key[0] if len(key) == 2 else "") or _FORMS.get(key[-1], "")
        return f"{_NEEDS[fault['type']]} is needed here, not {shown(fault['input'])}. {form}".rstrip()
    return f"{fault['msg']}."
