"""The parameters of the published formulas (Kamaris, Vallianatou and Beskos 2012). Units are kN and m."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate
from statistics import fmean

from ddcd.codes.eurocode import en1993
from ddcd.model.sections.profiles import Profile, Shape
from ddcd.model.steel import Steel


def middle_storey(heights: Sequence[float], *, upper: bool = False) -> int:
    """The storey nearest mid-height, counted from 0: the lower of two, or the upper for a braced frame."""
    half = sum(heights) / 2
    tops = accumulate(heights)
    return next(at for at, top in enumerate(tops) if top > half * (1 + 1e-9 if upper else 1 - 1e-9))


def stiffness_ratio(beams: Iterable[tuple[float, float]], columns: Iterable[tuple[float, float]]) -> float:
    """ρ = Σ(I/L) of the beams over Σ(I/L) of the columns, from each one's (I, L) in the middle storey."""
    over, under = (sum(inertia / length for inertia, length in members) for members in (beams, columns))
    return over / under


def strength_ratio(first_storey_columns: Iterable[float], beams: Iterable[float]) -> float:
    """α of a moment frame: the mean plastic moment of the first-storey columns over that of all beams."""
    return fmean(first_storey_columns) / fmean(beams)


def brace_slenderness(brace: Shape, bay: float, height: float, steel: Steel) -> float:
    """λ = Ld/(π·r)·√(fy/E), with the whole diagonal Ld and the nominal fy."""
    return en1993.slenderness(brace, steel, math.hypot(bay, height), weak=brace.weak_inertia < brace.inertia)


def brace_stiffness_ratio(
    columns: Iterable[Profile], brace: Shape, bay: float, height: float, diagonals: int
) -> float:
    """α of a braced frame: nc·Ic·Ld/(nd·Ad·h³·cos²θ), over all columns and diagonals of the middle storey."""
    length = math.hypot(bay, height)
    bending = sum(column.inertia for column in columns) / height**3
    return bending / (diagonals * brace.area / length * (bay / length) ** 2)
