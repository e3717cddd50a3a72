"""Loss of strength by local buckling under cycles (Daali and Korol 1995, as Helmi 1999 uses it)."""

import math

import numpy as np

from ddcd.arrays import Floats
from ddcd.kernel.data.response import RANGE_EXPONENT
from ddcd.model.sections.profiles import ISection

UNBRACED_LENGTH = 2.0  # m, where a member gives none


def coefficient(shape: ISection, fy: float, unbraced: float) -> float:
    """a = −1.98 + 14.3·(b/2tf)·((h − 2tf)/tw)·(l/rz)·(fy/300 MPa)^1.5/30072, with fy in kPa and l in m.

    It is negative for stocky sections, which the tests behind it did not cover.
    """
    flange, web = shape.width / (2 * shape.flange), (shape.depth - 2 * shape.flange) / shape.web
    lateral = unbraced / math.sqrt(shape.weak_inertia / shape.area)
    return -1.98 + 14.3 * flange * web * lateral * (fy / 300e3) ** 1.5 / 30072


def open_ranges(turns: list[float]) -> float:
    """Σ θp^1.65 over the half cycles of a rainflow count whose last reversals are `turns`."""
    total, stack = 0.0, turns.copy()
    while len(stack) > 3 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
        total += 2 * abs(stack[-2] - stack[-3]) ** RANGE_EXPONENT
        del stack[-3:-1]
    return total + float((np.abs(np.diff(stack)) ** RANGE_EXPONENT).sum())


def totals(losses: Floats) -> tuple[float, float]:
    """The mean of the strength losses, and their mean weighted by themselves, Σd²/Σd."""
    total = float(losses.sum())
    return (total / losses.size, float((losses**2).sum()) / total) if total > 0 else (0.0, 0.0)
