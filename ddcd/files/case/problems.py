"""Collecting a case's faults, each with its key and line."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from ddcd.files.case.key_lines import Key, KeyLines
from ddcd.files.case.table import Refused
from ddcd.files.spelling import shown
from ddcd.model.errors import InputError

MOST_PROBLEMS = 50
_NEEDS = {
    "dict_type": "a table",
    "model_type": "a table",
    "list_type": "a list",
    "tuple_type": "a list",
    "string_type": "text in quotes",
}


@dataclass
class Problems:
    """`origins` names the file and row of entries that came from a separate table."""

    file: str
    text: str
    origins: dict[Key, str] = field(default_factory=dict)
    found: list[tuple[Key, str]] = field(default_factory=list)

    def add(self, key: Key, message: str) -> None:
        self.found.append((key, message))

    @contextmanager
    def at(self, *key: str | int) -> Iterator[None]:
        """Record a ValueError against `key`, and carry on."""
        try:
            yield
        except ValueError as error:
            for message in error.problems if isinstance(error, InputError) else [str(error)]:
                self.add(key, message)

    def add_validation(self, error: ValidationError) -> None:
        for fault in error.errors(include_url=False):
            self.add(tuple(part for part in fault["loc"] if part != "[key]"), _explain(fault))

    def messages(self) -> list[str]:
        """The problems in the order of the file."""
        if not self.found:
            return []
        lines = KeyLines(self.text)
        found = list(dict.fromkeys(self.found))
        placed = [(*lines.locate(key), key, message) for key, message in found[:MOST_PROBLEMS]]
        placed.sort(key=lambda problem: problem[0])
        messages = [self._message(*problem) for problem in placed]
        if len(found) > MOST_PROBLEMS:
            messages.append(self._message(0, "", (), f"and {len(found) - MOST_PROBLEMS} more."))
        return list(dict.fromkeys(messages))

    def _message(self, line: int, label: str, key: Key, message: str) -> str:
        place = ", ".join(filter(None, [self.file, f"line {line}" if line else ""]))
        return ": ".join(filter(None, [self.origins.get(key[:2], place), label, message]))

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.messages())


def _explain(fault: Mapping[str, Any]) -> str:
    if isinstance(fault["input"], Refused):
        return fault["input"].reason
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "missing":
        return "this is missing. Add it."
    if fault["type"] in _NEEDS:
        return f"{_NEEDS[fault['type']]} is needed here, not {shown(fault['input'])}."
    return f"{fault['msg']}."
