"""A wrong type gets a clear message, and nothing reasonable is refused."""

import timeit
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path, PureWindowsPath
from typing import Any, Literal

import numpy as np
import pytest

import ddcd
from ddcd.files.case.reader import CaseLike
from ddcd.model.arguments import checks_arguments
from ddcd.model.case import Case
from tests.support import CASES


def taking(annotation):
    def function(value):
        return value

    function.__annotations__ = {"value": annotation}
    return checks_arguments(function)


@pytest.mark.parametrize(
    ("value", "shown"),
    [({"a": 1}, "the dict {'a': 1}"), (None, "None"), (3, "the int 3"), (b"a.toml", "the bytes b'a.toml'")],
)
def test_the_message_says_what_is_wanted_and_what_was_given(value, shown):
    with pytest.raises(ddcd.InputError) as raised:
        ddcd.pushover(value)
    assert str(raised.value) == f"ddcd.pushover: `case` must be a Case or a path, not {shown}."
    assert isinstance(raised.value, TypeError)


def test_a_result_in_place_of_a_case_is_named_with_the_remedy():
    class Assessment:
        case = None

    with pytest.raises(ddcd.InputError, match=r"a path, not an Assessment\. Pass its `\.case`\.$"):
        ddcd.pushover(case=Assessment())


@pytest.mark.parametrize(
    ("annotation", "accepted", "refused"),
    [
        (float, [1, 1.5, np.float32(1), np.int64(1), np.array(1.0), Fraction(1, 2)], ["1", None, np.ones(2)]),
        (int, [1, np.int32(1)], [1.5, "1", None]),
        (bool, [True, 0, np.True_], ["no", [True]]),
        (float | None, [None, 1], ["1"]),
        (CaseLike, ["a", Path("a"), PureWindowsPath("c:/a"), np.str_("a")], [1]),
        (Sequence[float], [[], (1, 2), range(3), np.ones(3)], [1.0, "12", b"12", ["1"], np.array(1.0)]),
        (list[float], [(1, 2), np.ones(2)], [np.ones((2, 2))]),
        (Iterable[str], [{"a"}, {"a": 1}.keys(), iter("ab")], ["ab", [1]]),
        (tuple[float, float], [[1, 2], np.ones(2)], [(1,), (1, 2, 3), 1]),
        (tuple[str, float], [("a", 1)], ["a1"]),
        (Mapping[str, float], [{}], [[]]),
        (Callable[[float], float], [abs, np.poly1d([1])], [[1.0]]),
        (Literal["a", "b"], ["a", "left to the function"], [1]),
        (Literal[1, 2], [np.int64(1)], ["1"]),
        (Any, [None], []),
        ("NotImportedYet", [1], []),
    ],
)
def test_what_each_annotation_accepts(annotation, accepted, refused):
    function = taking(annotation)
    assert all(function(value) is value for value in accepted)
    for value in refused:
        with pytest.raises(ddcd.InputError, match="`value` must be"):
            function(value=value)


def test_a_generator_is_not_used_up():
    assert list(taking(Iterable[float])(x for x in (1, 2))) == [1, 2]


def test_the_check_costs_no_more_than_a_few_dozen_plain_calls():
    case, checked = ddcd.load_case(CASES / "starter.toml"), taking(CaseLike)

    def seconds(function):
        return min(timeit.repeat(lambda: function(case), number=200, repeat=50))

    assert seconds(checked) < 100 * seconds(checked.__wrapped__)


def test_a_case_made_directly_from_tables_is_refused():
    with pytest.raises(ddcd.InputError, match="`steel` must be a Steel, not the dict"):
        Case(steel={"grade": "S235"}, frame={})
