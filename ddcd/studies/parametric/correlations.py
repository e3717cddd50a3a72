"""Straight lines between two columns of a study's table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ddcd.arrays import Floats
from ddcd.studies.parametric.columns import Columns, conditions_text, r_squared


@dataclass(frozen=True)
class Correlation:
    """y = slope·x + intercept by least squares. `r2` is of that line, and `r` is Pearson's coefficient."""

    x: str
    y: str
    where: str
    xs: Floats
    ys: Floats
    slope: float
    intercept: float

    @property
    def r(self) -> float | None:
        return None if self.r2 is None else float(np.corrcoef(self.xs, self.ys)[0, 1])

    @property
    def r2(self) -> float | None:
        return r_squared(self.ys, self.slope * self.xs + self.intercept)

    @property
    def equation(self) -> str:
        offset = f" {'-' if self.intercept < 0 else '+'} {abs(self.intercept):.4g}" if self.intercept else ""
        return f"{self.y} = {self.slope:.4g} * {self.x}{offset}"

    def to_dict(self) -> dict[str, Any]:
        names = ("x", "y", "where", "slope", "intercept", "r", "r2")
        return {name: getattr(self, name) for name in names} | {"points": len(self.xs)}


def correlate(table: Columns, x: str, y: str, where: Mapping[str, Any], through_origin: bool) -> Correlation:
    """Runs in which both are 0 are left out, since elastic frames would flatter R². Raises ValueError."""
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
