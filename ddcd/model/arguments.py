"""Checking the arguments of a public function against its annotations."""

import os
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import wraps
from types import NoneType, UnionType
from typing import Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin

from ddcd.model.errors import ArgumentError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# By type: its name in a message, and the method that a value needs. So numpy's numbers and arrays pass too.
_DUCK_TYPES: dict[Any, tuple[str, str]] = {
    bool: ("True or False", "__bool__"),
    int: ("a whole number", "__index__"),
    float: ("a number", "__float__"),
    Callable: ("a function", "__call__"),
    Mapping: ("a dict", "items"),
    Iterable: ("a list", "__iter__"),
    Sequence: ("a list", "__len__"),
    os.PathLike: ("a path", "__fspath__"),
}


def checks_arguments(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Answer an argument of the wrong type with an `ArgumentError` that says what is wanted."""
    names, annotations = function.__code__.co_varnames, function.__annotations__

    @wraps(function)
    def call(*given: Arguments.args, **named: Arguments.kwargs) -> Result:
        for name, value in (
            *zip(names[: function.__code__.co_argcount], given, strict=False),
            *named.items(),
        ):
            if name in annotations and not _fits(value, annotations[name]):
                raise ArgumentError(
                    f"ddcd.{function.__name__}: `{name}` must be {_wanted(annotations[name])}, "
                    f"not the {type(value).__name__} {reprlib.repr(value)}."
                )
        return function(*given, **named)

    return call


def _fits(value: Any, annotation: Any) -> bool:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return any(_fits(value, part) for part in parts)
    if kind not in _DUCK_TYPES:
        return kind is Any or isinstance(value, type(parts[0]) if kind is Literal else kind)
    if isinstance(value, str) or not hasattr(value, _DUCK_TYPES[kind][1]):
        return False
    # A generator is not looked into, since that would use it up.
    is_list = kind in (Iterable, Sequence) and isinstance(value, Collection)
    return not is_list or all(_fits(item, parts[0]) for item in value)


def _wanted(annotation: Any) -> str:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        shown = [part for part in parts if part is not str or os.PathLike[str] not in parts]
        return " or ".join(_wanted(part) for part in shown if part is not NoneType)
    if kind in (Iterable, Sequence):
        return f"a list, each item {_wanted(parts[0])}"
    if kind is Literal:
        return " or ".join(map(repr, parts))
    return _DUCK_TYPES[kind][0] if kind in _DUCK_TYPES else "text" if kind is str else f"a {kind.__name__}"
