"""The IDA curve of one record, and the fractiles of many."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ddcd.analysis.results.indices import NAMES
from ddcd.arrays import Floats
from ddcd.studies.incremental.fragility import Capacity
from ddcd.studies.incremental.hunt import Hunt
from ddcd.studies.runs.folder import Row

RESPONSES = ("max_drift", "damage", "overall_damage", *NAMES)
FRACTILES = (16, 50, 84)


@dataclass(frozen=True)
class Curve:
    """The origin and the runs that stood, below the first collapse. Intensities are in g.

    `outcome` is "censored" if the frame stood to the end, and "undecided" if the solver's failures
    leave the collapse open. `sa` and `pga` are those of the record as it was given.
    """

    record: str
    sa: float
    pga: float
    intensities: Floats
    responses: Mapping[str, Floats]
    outcome: Literal["collapse", "censored", "undecided"]
    collapse: Capacity
    runs: int
    failures: int

    def capacity(self, limits: Mapping[str, float]) -> Capacity:
        """Where the first of these responses passes its limit. A collapse passes every limit."""
        crossings = []
        for name, limit in limits.items():
            values = self.responses[name]
            if after := int(np.argmax(values > limit)):
                around = slice(after - 1, after + 1)
                crossings.append(float(np.interp(limit, values[around], self.intensities[around])))
        return Capacity(min(crossings), min(crossings)) if crossings else self.collapse

    def at(self, response: str, intensities: Floats) -> Floats:
        """Infinite after the collapse, and NaN where it is not known."""
        values = np.interp(intensities, self.intensities, self.responses[response])
        unknown = np.where(intensities > self.collapse.low, np.nan, values)
        return np.where(intensities > self.collapse.high, np.inf, unknown)


def curve_of(rows: Sequence[Row], hunt: Hunt) -> Curve:
    stood, fell = hunt.bracket(rows)
    standing = sorted(
        (row for row in rows if row["status"] == "ok" and row[hunt.column] <= stood),
        key=lambda row: row[hunt.column],
    )
    intensities, *responses = (
        np.array([0.0, *(row[name] for row in standing)], dtype=float) for name in (hunt.column, *RESPONSES)
    )
    outcome: Literal["collapse", "censored", "undecided"] = "undecided"
    collapse, failures = Capacity(stood, fell), sum(row["status"] == "not_converged" for row in rows)
    if hunt.is_narrow(stood, fell):
        outcome, collapse = "collapse", Capacity((stood + fell) / 2, (stood + fell) / 2)
    elif fell < math.inf and not failures:
        outcome = "collapse"
    elif fell == math.inf and hunt.is_narrow(stood, hunt.up_to):
        outcome = "censored"
    first = rows[0]
    sa, pga = first["sa_g"] / first["scale"], first["pga_g"] / first["scale"]
    by_name = dict(zip(RESPONSES, responses, strict=True))
    return Curve(first["record"], sa, pga, intensities, by_name, outcome, collapse, len(rows), failures)


def fractiles(curves: Sequence[Curve], response: str, intensities: Floats) -> Floats:
    """A row for each of FRACTILES. It is infinite once that share of the records no longer stands.

    Where a record's response is not known, it counts as higher than any that is: that errs on the safe side.
    """
    values = np.array([curve.at(response, intensities) for curve in curves])
    ordered = np.sort(np.where(np.isnan(values), np.inf, values), axis=0)
    places = np.array(FRACTILES) / 100 * (len(curves) - 1)
    below, above = ordered[np.floor(places).astype(int)], ordered[np.ceil(places).astype(int)]
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(above), np.inf, below + (places % 1)[:, None] * (above - below))
