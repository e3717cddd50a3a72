"""Units of acceleration, in the spellings that record files use."""

import re

from ddcd.motions.record import STANDARD_GRAVITY

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}

# The size of each unit in g.
UNITS = {
    "g": 1.0,
    **{f"{length}/s2": metres / STANDARD_GRAVITY for length, metres in _METRES.items()},
    "mg": 0.001,
    "%g": 0.01,
}

_SYNONYMS = {"gal": "cm/s2", "gals": "cm/s2", "g's": "g", "inch": "in", "inches": "in", "feet": "ft"}
_LENGTH = r"(?P<length>mm|cm|m|inches|inch|in|ft|feet)"
_SECOND = r"s(?:ec(?:ond)?)?"
_PER = r" ?(?:/|_|p|_per_|per) ?"
_SQUARED = rf"(?:{_PER}{_SECOND}(?: ?(?:\^|\*\*)? ?2|{_PER}{_SECOND}|s)|[ .*·]?{_SECOND}\^?-2)"
# "g/10" and "cm/s2 x 100" are other units, and so is "g" in "0.001 g": none of them may match.
_END = r"(?![\w^/]|[ )\]]*[*x×/] ?[\d.])"
_ACCELERATION = re.compile(rf"(?:(?P<named>gals?|g's|mg|% ?g|g)|{_LENGTH}{_SQUARED}){_END}", re.IGNORECASE)
_OTHER = re.compile(rf"{_LENGTH}(?P<rate>{_PER}{_SECOND})?(?=\s*(?:$|[)\].,;]))", re.IGNORECASE)


def leading_unit(text: str) -> str | None:
    """The key in `UNITS` of the unit that `text` starts with."""
    match = _ACCELERATION.match(text.lstrip(" \t([\"'"))
    if not match:
        return None
    name = (match["named"] or match["length"]).lower().replace(" ", "")
    name = _SYNONYMS.get(name, name)
    return name if match["named"] else f"{name}/s2"


def other_quantity(text: str) -> str | None:
    """Velocity or displacement, if `text` starts with a unit of either."""
    match = _OTHER.match(text.lstrip(" \t([\"'"))
    if not match:
        return None
    return "velocity" if match["rate"] else "displacement"
