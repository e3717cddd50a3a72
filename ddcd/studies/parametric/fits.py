"""Power laws fitted by Levenberg-Marquardt, as by Kamaris, Vallianatou and Beskos (2012)."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ddcd.analysis.results.indices import NAMES
from ddcd.arrays import Floats
from ddcd.estimates.values import DRIFT
from ddcd.model.formula import Formula
from ddcd.studies.parametric.columns import Columns, conditions_text, r_squared, without_unit

_FOLDS = 10


@dataclass(frozen=True)
class Fit:
    """result = factor · Π term^exponent. `values` are the analyses' and `fitted` the formula's.

    `left_out` counts finished runs in which the result or a variable is not above 0. Errors are the root
    mean square of the differences, over the mean value. `held_out_error` is None with too few frames.
    """

    result: str
    where: str
    factor: float
    exponents: Mapping[str, float]
    ranges: Mapping[str, tuple[float, float]]
    values: Floats
    fitted: Floats
    frames: int
    left_out: int
    held_out_error: float | None

    @property
    def scatter(self) -> float:
        """The standard deviation of analysis over formula."""
        return float((self.values / self.fitted).std(ddof=1))

    @property
    def r2(self) -> float | None:
        return r_squared(self.values, self.fitted)

    @property
    def error(self) -> float:
        return _error(self.values, self.fitted)

    @property
    def equation(self) -> str:
        terms = (
            f"({term})^{power:.3f}" if len(_parts(term)) > 1 else f"{term}^{power:.3f}"
            for term, power in self.exponents.items()
        )
        return f"{self.result} = {self.factor:.4g} * {' * '.join(terms)}"

    @property
    def formula(self) -> Formula | None:
        """For `ddcd estimate`, which knows damage and drift only."""
        if self.result != "max_drift" and not self.result.endswith(("damage", *NAMES)):
            return None
        exponents: dict[str, float] = defaultdict(float)
        for term, power in self.exponents.items():
            for sign, name in _parts(term):
                exponents[_variable(name)] += sign * power
        return Formula(
            result=_variable(self.result),
            factor=self.factor,
            exponents=dict(exponents),
            name=self.result,
            ranges={_variable(name): limits for name, limits in self.ranges.items()},
            scatter=min(self.scatter, 100.0),
            r2=self.r2,
            note=f"Fitted where {self.where}." if self.where else "",
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "result": self.result,
            "where": self.where,
            "factor": self.factor,
            "exponents": dict(self.exponents),
            "scatter": self.scatter,
            "r2": self.r2,
            "error": self.error,
            "held_out_error": self.held_out_error,
            "points": len(self.values),
            "frames": self.frames,
            "left_out": self.left_out,
        }


def fit(
    table: Columns, result: str, terms: Sequence[str], where: Mapping[str, Any], frame_columns: Sequence[str]
) -> Fit:
    """A term is a column, or columns that share an exponent, as "sa*t1/tc". Raises ValueError."""
    variables = {name: table.numbers(name) for term in terms for _, name in _parts(term)}
    values, asked = table.numbers(result), table.where(where)
    kept = asked & np.all([each > 0 for each in (values, *variables.values())], axis=0)
    values, frames = values[kept], table.groups(frame_columns)[kept]
    variables = {name: each[kept] for name, each in variables.items()}
    logarithms = (sum(sign * np.log(variables[name]) for sign, name in _parts(term)) for term in terms)
    design = np.column_stack([np.ones(len(values)), *logarithms])
    try:
        found = _solve(design, values)
    except ValueError as error:
        raise ValueError(f"{result} cannot be fitted to its {len(values):,} runs: {error}") from None
    return Fit(
        result=table.resolve(result),
        where=conditions_text(where),
        factor=float(np.exp(found[0])),
        exponents=dict(zip(terms, found[1:].tolist(), strict=True)),
        ranges={name: (float(each.min()), float(each.max())) for name, each in variables.items()},
        values=values,
        fitted=np.exp(design @ found),
        frames=len(set(frames.tolist())),
        left_out=int(asked.sum() - kept.sum()),
        held_out_error=_held_out(design, values, frames),
    )


def _solve(design: Floats, values: Floats) -> Floats:
    """Least squares in the values themselves, from the straight line through their logarithms."""
    from scipy.optimize import least_squares

    if len(values) <= design.shape[1]:
        raise ValueError("there are too few finished ones above 0. Add runs, or use fewer variables.")
    start, _, rank, _ = np.linalg.lstsq(design, np.log(values), rcond=1e-7)
    if rank < design.shape[1]:
        raise ValueError("a variable is constant, or follows from the others. Vary it, or leave it out.")
    with np.errstate(over="ignore"):
        found = least_squares(
            lambda b: np.exp(design @ b) - values,
            start,
            jac=lambda b: np.exp(design @ b)[:, None] * design,
            method="lm",
        )
    if not (found.success and np.abs([found.x[0], *(design @ found.x)]).max() < 100):
        raise ValueError("the fit does not settle. Use fewer variables, or vary them more widely.")
    return found.x


def _held_out(design: Floats, values: Floats, frames: NDArray[np.int64]) -> float | None:
    """Each frame is predicted by a fit that never saw it. Beyond ten frames, a tenth is held out at once."""
    folds, predicted = np.unique(frames, return_inverse=True)[1] % _FOLDS, np.empty(len(values))
    for fold in np.unique(folds):
        held = folds == fold
        try:
            found = _solve(design[~held], values[~held])
        except ValueError:
            return None
        predicted[held] = np.exp(np.minimum(design[held] @ found, 100))
    return _error(values, predicted)


def _error(values: Floats, fitted: Floats) -> float:
    return float(np.sqrt(((values - fitted) ** 2).mean()) / values.mean())


def _parts(term: str) -> list[tuple[int, str]]:
    pieces = re.split(r"([*/])", f"*{term}")[1:]
    pairs = zip(pieces[::2], pieces[1::2], strict=True)
    return [(1 if sign == "*" else -1, name.strip()) for sign, name in pairs]


def _variable(column: str) -> str:
    """A column's name as `ddcd estimate` knows it."""
    return DRIFT if column == "max_drift" else re.sub(r"[^a-z0-9]", "_", without_unit(column).lower())[:40]
