"""Collecting a case's errors and warnings, each with its key and line."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from ddcd.files.case.key_lines import Key, KeyLines
from ddcd.files.case.syntax import located
from ddcd.files.case.tables.table import RefusedKey
from ddcd.files.catalogues.catalogue import UnreadCatalogueError
from ddcd.files.spelling import quoted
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
Messages = list[tuple[Key, str]]


@dataclass
class Problems:
    """The errors and warnings of one TOML file, collected so that they are all reported together.

    Attributes:
        file: The file's name, for messages.
        text: Its text, in which the lines of keys are looked up.
        syntax_errors: Messages by line number.
        origins: The file and row of each entry that came from a spreadsheet.
        file_warnings: Warnings about those spreadsheets.
    """

    file: str
    text: str
    syntax_errors: Mapping[int, str] = field(default_factory=dict)
    origins: dict[Key, str] = field(default_factory=dict)
    file_warnings: list[str] = field(default_factory=list)
    _errors: Messages = field(default_factory=list)
    _warnings: Messages = field(default_factory=list)
    _ignored: set[Key] = field(default_factory=set)

    def add(self, key: Key, message: str) -> None:
        if not any(key[: len(ignored)] == ignored for ignored in self._ignored):
            self._errors.append((key, message))

    def warn(self, key: Key, message: str) -> None:
        self._warnings.append((key, message))

    def add_error(self, key: Key, error: ValueError) -> None:
        for message in error.problems if isinstance(error, InputError) else [str(error)]:
            self.add(key, message)

    def add_file_error(self, key: Key, error: ValueError) -> None:
        """Add the errors of a file that `key` names, and ignore those that follow from its absence."""
        self.add_error(key, error)
        self._ignored |= {key[:-1] if key[-1] == "file" else key}
        self._ignored |= {("supports",)} if key[0] == "nodes" else set()

    @contextmanager
    def at(self, *key: str | int) -> Iterator[None]:
        """Record a ValueError against `key`, and carry on."""
        try:
            yield
        except ValueError as error:
            self.add_error(key, error)

    def add_validation(self, error: ValidationError) -> None:
        """Add the errors that pydantic found."""
        for detail in error.errors(include_url=False):
            if not isinstance(detail.get("ctx", {}).get("error"), UnreadCatalogueError):
                self.add(tuple(part for part in detail["loc"] if part != "[key]"), _explain(detail))

    def tables_with_errors(self) -> set[str | int]:
        return {key[0] if key else "" for key, _ in self._errors}

    def ignore(self, *tables: str) -> None:
        """Record nothing more about these tables."""
        self._ignored |= {(table,) for table in tables}

    def raise_any(self) -> None:
        """Raise one InputError with all the errors, if there are any."""
        if self._errors or self.syntax_errors:
            raise InputError(*self._messages(_without_duplicates(self._errors), self.syntax_errors))

    def warnings(self) -> tuple[str, ...]:
        of_case = self._messages(self._warnings, {}) if self._warnings else ()
        return (*self.file_warnings[:MOST_PROBLEMS], *of_case)

    def _messages(self, keyed: Messages, syntax_errors: Mapping[int, str]) -> list[str]:
        """The messages with their file, line and key, in the order of the file."""
        lines = KeyLines(self.text)
        placed = [(*lines.locate(key), key, message) for key, message in keyed[:MOST_PROBLEMS]]
        placed = [problem for problem in placed if problem[0] not in syntax_errors]
        placed += [(line, "", (), syntax_error) for line, syntax_error in syntax_errors.items()]
        messages = [self._message(*problem) for problem in sorted(placed, key=lambda problem: problem[0])]
        if len(keyed) > MOST_PROBLEMS:
            messages.append(self._message(0, "", (), f"and {len(keyed) - MOST_PROBLEMS:,} more."))
        return list(dict.fromkeys(messages))

    def _message(self, line: int, label: str, key: Key, message: str) -> str:
        text = f"{label}: {message}" if label else message
        row = self.origins.get(key[:2])
        return f"{row}: {text}" if row else located(self.file, line, text)


def _without_duplicates(keyed: Messages) -> Messages:
    """Drop repeated errors, and do not report a misspelt key as missing too."""
    offered = {(key[:-1], message.rpartition("Did you mean ")[2]) for key, message in keyed}
    return [
        (key, message)
        for key, message in dict.fromkeys(keyed)
        if not (message.startswith(MISSING) and (key[:-1], f'"{key[-1]}"?') in offered)
    ]


def _explain(detail: Mapping[str, Any]) -> str:
    if isinstance(detail["input"], RefusedKey):
        return detail["input"].reason
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if detail["type"] == "missing":
        return f"{MISSING} Add it."
    if detail["type"] in _NEEDS:
        key = detail["loc"]
        form = _FORMS.get(key[0] if len(key) == 2 else "") or _FORMS.get(key[-1], "")
        return f"{_NEEDS[detail['type']]} is needed here, not {quoted(detail['input'])}. {form}".rstrip()
    return f"{detail['msg']}."
