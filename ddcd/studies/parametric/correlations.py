"""Straight lines between two columns of a study's table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ddcd.arrays import Floats
from ddcd.studies.parametric.columns import Columns, conditions_text, r_squared


@dataclass(frozen=True)
class Correlation:
    """A straight line y = slope·x + intercept through two columns of a study, by least squares.

    Attributes:
        x: The name of the first column, which ends with its unit.
        y: The name of the second column.
        where: The conditions that chose the runs, as text. It is empty if there are none.
        xs: The values of x.
        ys: The values of y.
        slope: The slope, in units of y for a unit of x.
        intercept: The value of y at x = 0.
    """

    x: str
    y: str
    where: str
    xs: Floats
    ys: Floats
    slope: float
    intercept: float

    @property
    def r(self) -> float | None:
        """Pearson's correlation coefficient, or None if y is constant."""
        return None if self.r2 is None else float(np.corrcoef(self.xs, self.ys)[0, 1])

    @property
    def r2(self) -> float | None:
        """The share of the variance of y that the line explains, or None if y is constant."""
        return r_squared(self.ys, self.slope * self.xs + self.intercept)

    @property
    def equation(self) -> str:
        """The line as text."""
        offset = f" {'-' if self.intercept < 0 else '+'} {abs(self.intercept):.4g}" if self.intercept else ""
        return f"{self.y} = {self.slope:.4g} * {self.x}{offset}"

    def to_dict(self) -> dict[str, Any]:
        """The line as `--json` prints it."""
        names = ("x", "y", "where", "slope", "intercept", "r", "r2")
        return {name: getattr(self, name) for name in names} | {"points": len(self.xs)}


def correlate(table: Columns, x: str, y: str, where: Mapping[str, Any], through_origin: bool) -> Correlation:
    """Fit a line, or raise ValueError. Runs in which x and y are both 0 are left out: they inflate R²."""
    xs, ys, text = table.numbers(x), table.numbers(y), conditions_text(where)
    kept = table.where(where) & np.isfinite(xs + ys) & ((xs != 0) | (ys != 0))
    xs, ys = xs[kept], ys[kept]
    if len(xs) < 3 or np.ptp(xs) <= 1e-9 * np.abs(xs).max():
        raise ValueError(
            f"no line fits {y} against {x}{f' where {text}' if text else ''}. "
            "It takes three finished runs, among which the second of these varies."
        )
    slope, intercept = (xs @ ys / (xs @ xs), 0.0) if through_origin else np.polyfit(xs, ys, 1)
    return Correlation(table.resolve(x), table.resolve(y), text, xs, ys, float(slope), float(intercept))
