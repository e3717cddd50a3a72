"""Checking the arguments of a public function against its annotations.

Only types are checked, and loosely: numpy's numbers count as numbers, and any sequence as a list or a
tuple. Values are for the function to check. An annotation that is not a class, such as a name in quotes,
accepts anything.
"""

import os
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache, wraps
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, ParamSpec, TypeVar, Union, get_args, get_origin

from ddcd.model.errors import ArgumentError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Rule(NamedTuple):
    """What an annotation asks for: in the words of a message, and as a test of a value."""

    wanted: str
    accepts: Callable[[Any], bool]


def _scalar_with(method: str) -> Callable[[Any], bool]:
    """A test for a single value that has `method`. numpy's arrays and text have these methods too."""
    return lambda v: hasattr(v, method) and getattr(v, "size", 1) == 1 and not isinstance(v, str)


_RULES: dict[Any, _Rule] = {
    bool: _Rule("True or False", _scalar_with("__bool__")),
    int: _Rule("a whole number", _scalar_with("__index__")),
    float: _Rule("a number", _scalar_with("__float__")),
    str: _Rule("text", lambda value: isinstance(value, str)),
    Callable: _Rule("a function", callable),
    Mapping: _Rule("a dict", lambda value: hasattr(value, "items")),
    os.PathLike: _Rule("a path", lambda value: hasattr(value, "__fspath__")),
}


def checks_arguments(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Answer an argument of the wrong type with an `ArgumentError` that says what is wanted."""
    positional = function.__code__.co_varnames[: function.__code__.co_argcount]
    rules = {name: _rule(hint) for name, hint in function.__annotations__.items() if name != "return"}

    @wraps(function)
    def call(*given: Arguments.args, **named: Arguments.kwargs) -> Result:
        for name, value in (*zip(positional, given, strict=False), *named.items()):
            if name in rules and not rules[name].accepts(value):
                raise wrong_type(function.__name__, name, value, rules[name].wanted)
        return function(*given, **named)

    return call


def check_argument(owner: str, name: str, value: object, annotation: Any) -> None:
    """Check one argument of `ddcd.<owner>`, where the decorator cannot be used, as in a dataclass."""
    if not (rule := _rule(annotation)).accepts(value):
        raise wrong_type(owner, name, value, rule.wanted)


def wrong_type(owner: str, name: str, value: object, wanted: str) -> ArgumentError:
    """The error for an argument of `ddcd.<owner>` that is not what is `wanted`."""
    kind = type(value)
    given = f"the {kind.__name__} {reprlib.repr(value)}" if kind.__module__ == "builtins" else _a(kind)
    given = "None" if value is None else given
    held = [name for name in ("case", "record") if f"a {name.title()}" in wanted and hasattr(value, name)]
    advice = f" Pass its `.{held[0]}`." if held else ""
    return ArgumentError(f"ddcd.{owner}: `{name}` must be {wanted}, not {given}.{advice}")


def _a(kind: type) -> str:
    return f"{'an' if kind.__name__[0] in 'AEIOaeio' else 'a'} {kind.__name__}"


@cache
def _rule(annotation: Any) -> _Rule:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        tests = [_rule(part).accepts for part in parts]
        # "A path" covers text, and None is only ever a default.
        named = [p for p in parts if p is not NoneType and (p is not str or os.PathLike[str] not in parts)]
        return _Rule(" or ".join(_rule(p).wanted for p in named), lambda v: any(test(v) for test in tests))
    if kind is Literal:
        return _Rule(" or ".join(map(repr, parts)), _RULES[type(parts[0])].accepts)
    if kind in (Iterable, Collection, Sequence, list, tuple):
        return _list_rule(kind, parts or (Any, ...))
    if kind is Any or not isinstance(kind, type):
        return _Rule("anything", lambda value: True)
    return _RULES.get(Mapping if kind is dict else kind) or _Rule(_a(kind), lambda v: isinstance(v, kind))


def _list_rule(kind: type, parts: tuple[Any, ...]) -> _Rule:
    length = len(parts) if kind is tuple and ... not in parts else None
    item = _rule(parts[0] if not length or len(set(parts)) == 1 else Any)

    def accepts(value: Any) -> bool:
        is_iterable = isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
        if not is_iterable or isinstance(value, str | bytes):
            return False
        if not isinstance(value, Collection):
            return kind is Iterable  # Looking into a generator would use it up.
        return length in (None, len(value)) and all(map(item.accepts, value))

    return _Rule(f"a list{f' of {length}' if length else ''}, each item {item.wanted}", accepts)
