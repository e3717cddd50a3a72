"""Digests that change whenever a stored run could come out differently."""

import hashlib
from collections.abc import Mapping, Set
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

_PACKAGE = Path(__file__).parents[2]
_ONLY_SHOW = ("cli", "report")

# Stored runs are reused while this stays the same. Change it with any correction that alters a run's result.
# This value is what release d784154 put into its keys, so its folders resume.
RESULTS_EDITION = ("0.1.0", "e7cb2976c827adfef32b1670973b1e321b6a563347e005834b3e34b7bd0f8a8b")


@cache
def code_digest() -> str:
    """Of the source that computes. A worker must have the same as the command that sends it runs."""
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
            parts = [getattr(value, each.name) for each in fields(value) if each.compare and not each.kw_only]
            # A field added after a release is keyword-only, and at its default leaves stored keys alone.
            added = [each for each in fields(value) if each.kw_only]
            parts += [
                (each.name, own) for each in added if (own := getattr(value, each.name)) != each.default
            ]
            known[id(value)] = type(value).__name__ + _spelt(parts, known)
        return known[id(value)]
    if isinstance(value, Mapping):
        return _spelt(list(value.items()), known)
    if isinstance(value, Set):
        return repr(sorted(_spelt(each, known) for each in value))
    if isinstance(value, np.ndarray | np.generic):
        return hashlib.sha256(value.tobytes()).hexdigest()
    raise TypeError(f"a {type(value).__name__} has no digest")
