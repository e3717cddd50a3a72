"""Sections that are made from their dimensions (m) rather than found in a catalogue."""

from ddcd.model.errors import InputError
from ddcd.model.sections.filled import Filled, FilledBox, FilledTube
from ddcd.model.sections.profiles import Box, ISection, Rectangle, Tube

SMALLEST, LARGEST = 1e-5, 20.0  # m


def _named(prefix: str, *sizes: float) -> str:
    return prefix + "x".join(f"{size * 1000:g}" for size in sizes)


def _check_sizes(name: str, *sizes: float) -> None:
    if not all(SMALLEST <= size <= LARGEST for size in sizes):
        raise InputError(
            f"{name}: every dimension must lie between 0.01 mm and 20 m. Check the units: a section's name "
            "is in mm, but bare numbers in a case are m."
        )


def tube(diameter: float, wall: float, *, name: str = "", family: str = "CHS") -> Tube:
    name = name or _named("CHS", diameter, wall)
    _check_sizes(name, diameter, wall)
    if 2 * wall > diameter:
        raise InputError(f"{name}: the wall is thicker than the radius. Give the diameter, then the wall.")
    return Tube(name, family, diameter, wall)


def box(
    depth: float,
    width: float,
    wall: float,
    corners: tuple[float, float] = (0.0, 0.0),
    *,
    name: str = "",
    family: str = "BOX",
) -> Box:
    """`corners` are the outer and the inner radius."""
    name = name or _named(family, depth, width, wall)
    _check_sizes(name, depth, width, wall)
    outer, inner = corners
    side = min(depth, width)
    if (
        2 * (wall + inner) >= side
        or not 0 <= 2 * outer <= side
        or not max(outer - 2 * wall, 0) <= inner <= outer
    ):
        raise InputError(f"{name}: the walls and corners do not fit. Give the outer sizes, then the wall.")
    return Box(name, family, depth, width, wall, outer, inner)


def hollow_section(depth: float, *sizes: float) -> Box:
    """A hot-finished tube by depth, perhaps width, and wall. EN 10210-2 gives it corners of 1.5t and t."""
    width, wall = (depth, *sizes)[-2:]
    family, named = ("SHS", (depth, wall)) if depth == width else ("RHS", (depth, width, wall))
    return box(depth, width, wall, (1.5 * wall, wall), name=_named(family, *named), family=family)


def filled_tube(*sizes: float, name: str = "", family: str = "CFT") -> Filled:
    """By diameter and wall, or by depth, width and wall."""
    name = name or _named("CFT", *sizes)
    _check_sizes(name, *sizes)
    if 2 * sizes[-1] >= min(sizes[:-1]):
        raise InputError(
            f"{name}: the wall leaves no room for concrete. Give the outer sizes, then the wall."
        )
    return (FilledTube if len(sizes) == 2 else FilledBox)(name, family, *sizes)


def rectangle(width: float, depth: float, *, name: str = "", family: str = "RECT") -> Rectangle:
    name = name or _named("RECT", width, depth)
    _check_sizes(name, width, depth)
    return Rectangle(name, family, depth, width)


def i_section(
    depth: float,
    width: float,
    web: float,
    flange: float,
    radius: float = 0.0,
    *,
    name: str = "",
    family: str = "I",
) -> ISection:
    name = name or _named("I", depth, width, web, flange, *([radius] if radius else []))
    _check_sizes(name, depth, width, web, flange)
    if radius < 0 or 2 * (flange + radius) >= depth or web + 2 * radius > width:
        raise InputError(
            f"{name}: the flanges, web and fillets do not fit inside the depth and width. "
            "Check the depth h, width b, web tw, flange tf and root radius r, in that order."
        )
    return ISection(name, family, depth, width, web, flange, radius)
