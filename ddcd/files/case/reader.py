"""Reading a case from a TOML file, or from the same tables in Python."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ddcd.files.case import syntax
from ddcd.files.case.linked import Linker
from ddcd.files.case.outline import Outline, outline
from ddcd.files.case.plausibility import add_doubts
from ddcd.files.case.problems import Problems
from ddcd.files.case.tables.case import CaseTables
from ddcd.files.case.tables.section import section_value
from ddcd.files.catalogues.catalogue import shipped_catalogue
from ddcd.files.text import MEGABYTE, read_text
from ddcd.model.case import Case, Source
from ddcd.model.errors import InputError, InputWarning
from ddcd.model.sections.profiles import Profile

CaseLike = Case | str | os.PathLike[str]

SIZE_LIMIT = 10 * MEGABYTE
# The frame can be built whatever is wrong in these.
_SEPARATE = {
    "title",
    "steel",
    "loads",
    "combinations",
    "seismic",
    "targets",
    "limits",
    "analysis",
    "dynamics",
}


def load_case(path: str | os.PathLike[str]) -> Case:
    """The case in a TOML file. An InputError lists all that is wrong with it."""
    return _with_warnings(parse_case(read_text(path, limit=SIZE_LIMIT), Path(path)))


def as_case(case: CaseLike) -> Case:
    return case if isinstance(case, Case) else load_case(case)


def parse_case(text: str, path: Path | None = None) -> Case:
    """The case in TOML text, as if it stood in the file `path`."""
    file = str(path or "")
    tables, text, slips = syntax.parse(text, file)
    return _case(tables, Source(text, path), Problems(file, text, slips))


def build_case(**tables: Any) -> Case:
    """The case with these tables, each written as a dict: `build_case(steel={"grade": "S235"}, ...)`."""
    return _with_warnings(_case(_plain(tables), Source(tables=_plain(tables)), Problems("", "")))


def _with_warnings(case: Case) -> Case:
    for message in case.source.warnings:
        warnings.warn(message, InputWarning, stacklevel=3)
    return case


def _plain(value: Any, depth: int = 0) -> Any:
    """A copy of `value` in the types that TOML has."""
    if depth > syntax.DEEPEST:
        raise InputError(f"lists or tables are nested over the limit of {syntax.DEEPEST} levels.")
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth + 1) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple | range):
        return [_plain(item, depth + 1) for item in value]
    if isinstance(value, Profile):
        return section_value(value, shipped_catalogue())
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "magnitude") and hasattr(value, "units"):  # a pint quantity
        size, unit = _plain(value.magnitude), f"{value.units:~C}"
        return [f"{each} {unit}" for each in size] if isinstance(size, list) else f"{size} {unit}"
    return _plain(value.tolist(), depth + 1) if hasattr(value, "tolist") else value


def _case(tables: dict[str, Any], source: Source, problems: Problems) -> Case:
    linker = Linker(tables, source.path.parent if source.path else Path(), problems)
    linker.read_all()
    known = CaseTables.respelt(tables)
    names = outline(known, linker.catalogue, problems)
    CaseTables.check_keys(known, problems)
    try:
        checked = CaseTables.model_validate(tables, context=names)
    except ValidationError as error:
        problems.add_validation(error)
    if problems.faulty_tables() or problems.slips:
        _check_the_rest(known, names, problems)
    problems.raise_any()
    case = checked.case(linker.catalogue, problems)
    problems.raise_any()
    add_doubts(case, problems)
    return replace(case, source=replace(source, files=linker.files, warnings=problems.warnings()))


def _check_the_rest(tables: dict[str, Any], names: Outline, problems: Problems) -> None:
    """Add the faults that only a built frame shows, so that they are told with the others."""
    faulty = problems.faulty_tables()
    if faulty <= _SEPARATE:
        problems.ignore(*map(str, faulty))
        sound = {key: table for key, table in tables.items() if key not in faulty}
        CaseTables.model_validate(sound, context=names).case(names.catalogue, problems)
