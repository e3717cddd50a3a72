"""The kinds of value that keys take. Each checks itself, so that one pass finds all of a file's faults."""

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, PlainValidator, ValidationInfo, WrapValidator

from ddcd.files import quantities
from ddcd.files.case.tables.table import named_items
from ddcd.files.spelling import Names, fold, listing, shown, suggestion

T = TypeVar("T")
LONGEST_NAME = 200
LONGEST_MEMBER = 500.0  # m
SHORTEST_MEMBER = 1e-3  # m


def numeric(read: Callable[[Any], Any]) -> PlainValidator:
    """A value that is written as a number, or as text with a unit."""
    return PlainValidator(read, json_schema_input_type=float | str)


def measured(kind: quantities.Kind) -> PlainValidator:
    return numeric(partial(quantities.quantity, kind=kind))


def within(low: float, high: float = math.inf) -> AfterValidator:
    def check(value: float) -> float:
        if not low <= value <= high:
            span = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
            raise ValueError(f"this must be {span}, not {value:g}.")
        return value

    return AfterValidator(check)


def _positive(value: float) -> float:
    if value < 1 / quantities.LARGEST:
        raise ValueError(f"this must be greater than 0, not {value:g}.")
    return value


def fraction(value: Any, most: float = 1.0) -> float:
    """A fraction from 0 to `most`. A bare number above that is probably a percentage."""
    number = quantities.ratio(value)
    if most < number <= 100 and not set(str(value)) & set("%/"):
        hint = f'Did you mean "{number:g}%"? Write that, or {number / 100:g}.'
        raise ValueError(f"{number:g} is too large for a fraction. {hint}")
    if not 0 <= number <= most:
        raise ValueError(f'{shown(value)} must be a fraction from 0 to {most:g}, or text up to "{most:.0%}".')
    return number


def fraction_up_to(most: float) -> PlainValidator:
    return numeric(partial(fraction, most=most))


def check_span(length: float) -> float:
    if length > LONGEST_MEMBER:
        advice = f'Did you mean mm? Bare numbers are metres: write {length / 1000:g} or "{length:g} mm".'
        raise ValueError(f"a length of {length:g} m is over the limit of {LONGEST_MEMBER:g} m. {advice}")
    if length < SHORTEST_MEMBER:
        raise ValueError(f"a length of {length:g} m is too short. It must be at least 1 mm.")
    return length


def choice(*options: Any, **synonyms: Any) -> PlainValidator:
    """One of `options`, in any letter case or spelling."""
    spellings = {fold(str(option)): option for option in options}
    spellings |= {fold(word): option for word, option in synonyms.items()}

    def read(value: Any) -> Any:
        word = shown(value) if not isinstance(value, str) else value
        if fold(word) not in spellings or word.startswith("-"):
            names = list(map(str, options))
            advice = suggestion(word, names)
            every = "" if advice.startswith("Choose") else f" The choices are {listing(names)}."
            raise ValueError(f"{shown(value)} is not a choice here. {advice}{every}")
        return spellings[fold(word)]

    return PlainValidator(read, json_schema_input_type=Literal[options])


def switch(value: Any) -> bool:
    word = fold(value) if isinstance(value, str) else shown(value)
    if word not in ("true", "yes", "on", "false", "no", "off"):
        raise ValueError(f"this must be true or false, not {shown(value)}.")
    return word in ("true", "yes", "on")


def _count(value: Any) -> int:
    number = quantities.ratio(value)
    if number < 1 or not number.is_integer():
        raise ValueError(f"this must be a whole number from 1 up, not {shown(value)}.")
    return int(number)


def name(value: Any) -> str:
    """A name, which may be written as a whole number."""
    text = shown(value) if type(value) is int else value
    if not isinstance(text, str):
        raise ValueError(f"a name in quotes is needed here, not {shown(value)}.")
    if not text.strip() or len(text) > LONGEST_NAME or not text.replace("\xa0", " ").isprintable():
        raise ValueError(f"a name must be one line of 1 to {LONGEST_NAME} characters, unlike {shown(text)}.")
    return text


def one_line(text: str) -> str:
    """Without control characters, which terminals would obey and workbooks refuse."""
    return " ".join(re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text).split())


def reference(known: Callable[[Any], Names | None]) -> PlainValidator:
    """The name of something that the case defines. `known` picks those names from the outline."""

    def read(value: Any, info: ValidationInfo) -> str:
        names = known(info.context)
        return name(value) if names is None else names.match(name(value))

    return PlainValidator(read, json_schema_input_type=str | int)


def _by_name(content: Any, of_tables: bool) -> Any:
    if not isinstance(content, dict):
        return content
    items: dict[str, Any] = {}
    for key, value in named_items(content, of_tables):
        if key in items:
            raise ValueError(f"{shown(key)} is given twice. Keep one.")
        items[key] = value
    return items


def _distinct(content: Any, handler: Callable[[Any], Any], of_tables: bool = False) -> Any:
    items = _by_name(content, of_tables)
    result = handler(items)
    if len(result) < len(items):
        raise ValueError("a name is given twice, in different letter cases. Keep one.")
    return result


def one_or_more(item: Any) -> BeforeValidator:
    """A list, which may be written as its only item."""
    return BeforeValidator(
        lambda v: v if isinstance(v, list) else [v], json_schema_input_type=item | list[item]
    )


def per_storey(item: Any) -> BeforeValidator:
    """One value for all storeys, or a list with one for each. `each_storey` spreads the result."""

    def read(value: Any, info: ValidationInfo) -> Any:
        storeys = info.context.storeys  # type: ignore[union-attr]
        if isinstance(value, list) and storeys and len(value) != storeys:
            raise ValueError(
                f"the list has {len(value)} values, but the frame has {storeys} storeys. "
                "Give one for each, from the ground up, or a single value without brackets."
            )
        return value if isinstance(value, list) else [value]

    return BeforeValidator(read, json_schema_input_type=item | list[item])


def each_storey(values: list[T], storeys: int) -> list[T]:
    return values * storeys if len(values) == 1 else values


def _filled(items: Any) -> Any:
    if not items:
        raise ValueError("this is empty. Give at least one value.")
    return items


POSITIVE = AfterValidator(_positive)
FILLED = AfterValidator(_filled)
BY_NAME = WrapValidator(lambda content, handler: _distinct(content, handler))
TABLES_BY_NAME = WrapValidator(lambda content, handler: _distinct(content, handler, of_tables=True))

Length = Annotated[float, measured(quantities.LENGTH)]
PositiveLength = Annotated[Length, POSITIVE]
Span = Annotated[Length, AfterValidator(check_span)]
Force = Annotated[float, measured(quantities.FORCE)]
Moment = Annotated[float, measured(quantities.MOMENT)]
Intensity = Annotated[float, measured(quantities.LINE_LOAD)]
Number = Annotated[float, numeric(quantities.ratio)]
Fraction = Annotated[float, fraction_up_to(1.0)]
Drift = Annotated[float, fraction_up_to(0.2), POSITIVE]
Acceleration = Annotated[float, measured(quantities.ACCELERATION), POSITIVE]
Count = Annotated[int, PlainValidator(_count, json_schema_input_type=int)]
Switch = Annotated[bool, PlainValidator(switch, json_schema_input_type=bool)]
Name = Annotated[str, PlainValidator(name, json_schema_input_type=str | int)]
NodeName = Annotated[str, reference(lambda outline: outline.nodes)]
MemberName = Annotated[str, reference(lambda outline: outline.members)]
LoadName = Annotated[str, reference(lambda outline: outline.loads)]
