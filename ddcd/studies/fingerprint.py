"""Digests that change whenever a stored run could come out differently."""

import hashlib
from collections.abc import Mapping, Set
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

_PACKAGE = Path(__file__).parent.parent
_ONLY_SHOW = ("cli", "report")


@cache
def code_digest() -> str:
    """Of the source that computes. It tells two builds apart that carry the same version."""
    found = hashlib.sha256()
    for name in sorted(path.relative_to(_PACKAGE).as_posix() for path in _PACKAGE.rglob("*.py")):
        if name.partition("/")[0] not in _ONLY_SHOW:
            found.update(name.encode() + (_PACKAGE / name).read_bytes().replace(b"\r\n", b"\n"))
    return found.hexdigest()


def digest(*values: object) -> str:
    """The same in every process, for equal dataclasses, containers, arrays and plain values."""
    return hashlib.sha256(_spelt(values, {}).encode("utf-8", "backslashreplace")).hexdigest()[:32]


def _spelt(value: Any, known: dict[int, str]) -> str:
    """`known` holds the dataclasses met so far, since many members share one profile."""
    if value is None or isinstance(value, str | int | float):
        return repr(value)
    if isinstance(value, tuple | list):
        return f"({','.join([_spelt(each, known) for each in value])})"
    if is_dataclass(value):
        if id(value) not in known:
            parts = [getattr(value, field.name) for field in fields(value) if field.compare]
            known[id(value)] = type(value).__name__ + _spelt(parts, known)
        return known[id(value)]
    if isinstance(value, Mapping):
        return _spelt(list(value.items()), known)
    if isinstance(value, Set):
        return repr(sorted(_spelt(each, known) for each in value))
    if isinstance(value, np.ndarray | np.generic):
        return hashlib.sha256(value.tobytes()).hexdigest()
    raise TypeError(f"a {type(value).__name__} has no digest")
