"""The result of an estimate, and what to beware of in it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ddcd.estimates.inverse import LargestSa
from ddcd.estimates.levels import Performance
from ddcd.estimates.values import DRIFT, Value
from ddcd.model.formula import Formula

UNITS = {"t1": "s", "tc": "s", "sa": "g", "fy": "MPa", "fc": "MPa"}
_ROUNDING = 0.02  # published ranges have two or three digits
_VAGUE = 4  # the ratio of two Sa that the scatter cannot tell apart


@dataclass(frozen=True)
class Estimate:
    """`values` are empty without an Sa, `largest_sa` without a limit, `levels` unless the frame is composite.

    `frame` is None for the user's own formulas. `used` are the formulas behind any of the three.
    """

    frame: str | None
    parameters: Mapping[str, float]
    values: Mapping[str, Value]
    largest_sa: Mapping[str, LargestSa]
    levels: tuple[Performance, ...]
    used: tuple[Formula, ...]
    doubts: tuple[str, ...]

    @property
    def outside_ranges(self) -> dict[str, tuple[float, float]]:
        """The fitted range of each parameter that lies outside it."""
        known = {**self.parameters, **{result: each.value for result, each in self.values.items()}}
        return {
            name: (low, high)
            for formula in self.used
            for name, (low, high) in formula.ranges.items()
            if name in known and not (1 - _ROUNDING) * low <= known[name] <= (1 + _ROUNDING) * high
        }

    @property
    def meets_drift_limits(self) -> bool | None:
        """Of all performance levels, or None where there are none."""
        return all(level.meets_drift for level in self.levels) if self.levels else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.doubts, *self._range_warnings(), *self._value_warnings(), *self._inverse_warnings())

    def _range_warnings(self) -> Iterator[str]:
        for name, (low, high) in self.outside_ranges.items():
            value = self.parameters[name] if name in self.parameters else self.values[name].value
            fitted = f"{low:g} only" if low == high else f"{low:g} to {high:g}"
            yield f"{name} is {value:.3g}, but the fit covers {fitted}. The estimates are extrapolated."

    def _value_warnings(self) -> Iterator[str]:
        yield from (f"{result}: {each.doubt}" for result, each in self.values.items() if each.doubt)
        if failed := [result for result, each in self.values.items() if result != DRIFT and each.value >= 1]:
            yield f"A damage of 100% or more means failure: {', '.join(failed)}."
        for each in self.levels:
            if each.values[DRIFT].doubt and each.level.multiplier != 1:
                yield f"{each.level.name}, drift: {each.values[DRIFT].doubt}"
        if damaged := [each.level.name.lower() for each in self.levels if not each.meets_damage]:
            yield f"Damage is over its limit at: {', '.join(damaged)}. Check for a soft first storey."

    def _inverse_warnings(self) -> Iterator[str]:
        vague = [each.result for each in self.used if each.result in self.largest_sa and _is_vague(each)]
        if vague:
            yield (
                f"These hardly change with Sa: their scatter moves the largest Sa over {_VAGUE} times. "
                f"Do not design with it: {', '.join(vague)}."
            )

    def to_dict(self) -> dict[str, Any]:
        return {
            "frame": self.frame,
            "parameters": {_key(name): value for name, value in self.parameters.items()},
            "within_fitted_ranges": not self.outside_ranges,
            "estimates": {result: each.to_dict() for result, each in self.values.items()},
            "largest_sa": {result: each.to_dict() for result, each in self.largest_sa.items()},
            "performance_levels": [each.to_dict() for each in self.levels],
            "meets_drift_limits": self.meets_drift_limits,
            "warnings": list(self.warnings),
        }


def _is_vague(formula: Formula) -> bool:
    return 1 + (formula.scatter or 0) > _VAGUE ** min(abs(formula.exponents.get("sa", 0)), 10)


def _key(name: str) -> str:
    return f"{name}_{UNITS[name]}" if name in UNITS else name
