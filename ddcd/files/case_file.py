"""Reading a case from a TOML file, or from the same tables in Python."""

import os
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ddcd.files.case.outline import outline
from ddcd.files.case.problems import Problems
from ddcd.files.case.tables import CaseTables
from ddcd.files.catalogue import shipped_catalogue
from ddcd.files.text import read_text
from ddcd.model.case import Case, Source
from ddcd.model.errors import InputError


def load_case(path: str | os.PathLike[str]) -> Case:
    """The case in a TOML file. An InputError lists all that is wrong with it."""
    return parse_case(read_text(path), Path(path))


def parse_case(text: str, path: Path | None = None) -> Case:
    """The case in TOML text, as if it stood in the file `path`."""
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {error}") from None
    return _case(tables, Source(text, path))


def build_case(**tables: Any) -> Case:
    """The case with these tables, each written as a dict: `build_case(steel={"grade": "S235"}, ...)`."""
    plain = _plain(tables)
    return _case(plain, Source(tables=plain))


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _case(tables: dict[str, Any], source: Source) -> Case:
    problems = Problems(str(source.path or ""), source.text)
    names = outline(CaseTables.respelt(tables), shipped_catalogue(), problems)
    try:
        checked = CaseTables.model_validate(tables, context=names)
    except ValidationError as error:
        problems.add_validation(error)
    problems.raise_any()
    case = checked.case(problems)
    problems.raise_any()
    return replace(case, source=source)
