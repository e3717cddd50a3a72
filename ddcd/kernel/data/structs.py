"""Structs: a Protocol declares the fields for type checkers, and numpy's record type is made from it.

A field is a `float`, an `int`, a `bool`, another struct, or an array. `Annotated[Floats, 3, 3]` is an array
of that shape, and `Annotated[Integers, "u4", 6]` one of another numpy type.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, Protocol, TypeVar, get_args, overload

import numba
import numpy as np

from ddcd.arrays import StructArray

Row = TypeVar("Row", covariant=True)

_CACHE_LINE = 64  # bytes


class Struct(Protocol):
    """The kernel reads a field as `element.length`, and the Python around it as `element["length"]`."""

    def __getitem__(self, field: str, /) -> Any: ...
    def __setitem__(self, field: str, value: Any, /) -> None: ...


class Structs(Protocol[Row]):
    """A numpy array of structs. An index gives one struct, and a field's name that field of all."""

    @overload
    def __getitem__(self, index: int, /) -> Row: ...
    @overload
    def __getitem__(self, index: str, /) -> StructArray: ...
    def __setitem__(self, index: Any, value: Any, /) -> None: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Row]: ...


@cache
def dtype_of(struct: Any) -> np.dtype[Any]:
    """The numpy type of a struct, or of one field's annotation."""
    if struct in (float, int, bool):
        return np.dtype(struct)
    if shape := get_args(struct)[1:]:
        return np.dtype((shape[0], shape[1:]) if isinstance(shape[0], str) else (float, shape))
    fields = np.dtype([(name, dtype_of(kind)) for name, kind in struct.__annotations__.items()], align=True)
    # Plain Python needs np.record to read a field as an attribute.
    return np.dtype((np.record, fields), align=True) if numba.config.DISABLE_JIT else fields


def zeroed(struct: type, count: int) -> StructArray:
    """An array of structs that are all zero. `np.zeros` is slow for a record of many fields."""
    kind = dtype_of(struct)
    return np.frombuffer(np.zeros(count * kind.itemsize, np.uint8).data, kind)


def aligned(kind: np.dtype[Any], count: int) -> StructArray:
    """Like `np.empty`, starting on a cache line, so that no eight lanes straddle two lines."""
    memory = np.empty(count * kind.itemsize + _CACHE_LINE, np.uint8)
    return np.frombuffer(memory.data, kind, count, -memory.ctypes.data % _CACHE_LINE)
