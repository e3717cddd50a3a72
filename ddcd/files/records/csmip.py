"""CSMIP Volume 2 files: acceleration, velocity and displacement for one channel after another."""

from collections.abc import Sequence

from ddcd.files.records.channel import Channel, Line, damaged_header, field, find, split_at, wrong_count
from ddcd.files.records.numbers import NUMBER, fixed_numbers, to_float
from ddcd.files.records.units import leading_unit

_BLOCK = r"\s*([0-9]{1,12}) +points of (accel|veloc|displ)\w* data"
_CHANNEL = r"\s*corrected accelerogram"
_HEADER_LINES = 60


def recognises(lines: Sequence[Line]) -> bool:
    return bool(find(f"^{_BLOCK}", lines[:_HEADER_LINES]))


def read(lines: Sequence[Line]) -> list[Channel]:
    return [_channel(part) for part in split_at(_CHANNEL, lines) or [lines]]


def _channel(lines: Sequence[Line]) -> Channel:
    blocks = split_at(rf"{_BLOCK}|\s*/&", lines)
    block = next((block for block in blocks if find("points of accel", block[:1])), None)
    if block is None:
        raise damaged_header("a CSMIP file", f"a block of acceleration after line {lines[0].number}")
    start, header = block[:1], lines[:_HEADER_LINES]
    values = fixed_numbers(block[1:], int(field(r"\([0-9]+f([1-9][0-9]?)\.", start) or 10))
    count = int(field(_BLOCK, start))
    if values.size != count:
        raise wrong_count(count, values.size)
    step = field(rf"spaced at\s*({NUMBER})", start)
    return Channel(
        values,
        unit=leading_unit(field(r"(?:units:|\bin )(.*)", start)),
        dt=to_float(step) if step else None,
        title=", ".join(field(r"^\s*(.{0,40})", header[at : at + 1]) for at in (2, 6)),
        component=field(r"^\s*chan\s*[0-9]+:\s*(.{0,20})", header),
    )
