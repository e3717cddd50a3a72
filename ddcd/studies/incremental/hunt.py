"""Hunt and fill (Vamvatsikos and Cornell 2004): the intensities at which one record is run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.motions.record import Record
from ddcd.studies.runs.folder import Row
from ddcd.studies.runs.scaled_history import shaken_row

_FIRST, _GROWTH = 0.1, 1.5  # g, and the factor from one step of the hunt to the next
_LEAST, _GREATEST = 0.002, 100.0  # g
_MOST_FAILURES = 6


@dataclass(frozen=True)
class Hunt:
    """Raise `measure` to collapse or to `up_to` (g), and close in on the collapse to `tolerance`.

    Then fill in, until no gap is wider than the highest intensity that stood over `points`.
    """

    measure: Literal["sa", "pga"] = "sa"
    up_to: float = 10.0
    tolerance: float = 0.05
    points: int = 6
    by_storey: bool = False

    def __post_init__(self) -> None:
        if self.measure not in ("sa", "pga"):
            raise InputError(f"the measure of intensity is sa or pga, not {self.measure!r}.")
        ranges = {
            "highest intensity, in g,": (self.up_to, 0.01, _GREATEST),
            "tolerance, a fraction,": (self.tolerance, 0.005, 0.5),
            "number of points": (self.points, 1, 200),
        }
        for name, (value, low, high) in ranges.items():
            if not low <= value <= high:
                raise InputError(f"the {name} must be from {low:g} to {high:g}, not {value:g}.")

    @property
    def column(self) -> str:
        return f"{self.measure}_g"

    @property
    def title(self) -> str:
        return "Sa(T1)" if self.measure == "sa" else "PGA"

    def progress(self, rows: Sequence[Row]) -> float:
        return 1.0 if self.following(rows) is None else min(len(rows) / (10 + self.points), 0.95)

    def run_next(self, case: Case, record: Record | None, rows: Sequence[Row]) -> Row:
        intensity = self.following(rows)
        assert record is not None and intensity is not None
        return shaken_row(case, record, self.measure, intensity, self.by_storey)

    def bracket(self, rows: Sequence[Row]) -> tuple[float, float]:
        """The highest intensity that stood below the lowest that collapsed, and that one, or infinity."""
        fell = min((row[self.column] for row in rows if row["status"] == "collapse"), default=math.inf)
        stood = (row[self.column] for row in rows if row["status"] == "ok" and row[self.column] < fell)
        return max(stood, default=0.0), fell

    def is_narrow(self, low: float, high: float) -> bool:
        return low >= (1 - self.tolerance) * high

    def following(self, rows: Sequence[Row]) -> float | None:
        """The next intensity, or None. A failure of the solver tells nothing, so the hunt goes round it."""
        if not rows:
            return min(_FIRST, self.up_to)
        failures = sum(row["status"] == "not_converged" for row in rows)
        if failures >= _MOST_FAILURES or fails_under_gravity(rows):
            return None
        stood, fell = self.bracket(rows)
        tried = sorted(row[self.column] for row in rows)
        if fell == math.inf and tried[-1] < self.up_to:
            return min(_rounded(_GROWTH * tried[-1]), self.up_to)
        lowest = min(rows, key=lambda row: row[self.column])
        if lowest["level"] != "IO" and tried[0] > _LEAST:
            return _rounded(tried[0] / _GROWTH)
        unsettled = [gap for gap in pairwise(tried) if stood <= gap[0] < fell and not self.is_narrow(*gap)]
        wide = [(low, high) for low, high in pairwise([0, *tried]) if stood / self.points < high - low]
        gaps = unsettled or [gap for gap in wide if gap[1] <= stood]
        return _rounded(sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2) if gaps else None


def fails_under_gravity(rows: Sequence[Row]) -> bool:
    return rows[0]["status"] != "ok" and rows[0]["time_s"] == 0


def _rounded(intensity: float) -> float:
    return float(f"{intensity:.4g}")
