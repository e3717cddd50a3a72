"""A fitted power law that estimates damage or drift."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ddcd.model.errors import InputError

_LARGEST_LOGARITHM = 300


@dataclass(frozen=True)
class Formula:
    """result = factor · Π (variable / reference)^exponent. A reference is 1 unless given.

    `ranges` are those of the frames that it was fitted to, and may name variables without an exponent.
    `scatter` is the standard deviation of analysis over formula. `valid` bounds the result itself.
    A formula with a `refusal` must not be used, for that reason.
    """

    result: str
    factor: float
    exponents: Mapping[str, float]
    name: str = ""
    references: Mapping[str, float] = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    valid: tuple[float | None, float | None] = (None, None)
    scatter: float | None = None
    r2: float | None = None
    note: str = ""
    refusal: str = ""

    @property
    def label(self) -> str:
        return self.name or self.result

    def lacks(self, values: Mapping[str, float]) -> list[str]:
        return [variable for variable in self.exponents if variable not in values]

    def value(self, values: Mapping[str, float]) -> float:
        """The result for these variables, which must be above 0."""
        if self.refusal:
            raise InputError(f"{self.label} cannot be used: {self.refusal}")
        logarithm = math.log(self.factor) + sum(
            exponent * (math.log(values[variable]) - math.log(self.references.get(variable, 1.0)))
            for variable, exponent in self.exponents.items()
        )
        if not abs(logarithm) < _LARGEST_LOGARITHM:
            raise InputError(f"{self.label} gives no usable number. Check the parameters and its exponents.")
        return math.exp(logarithm)

    def holds_for(self, result: float) -> bool:
        above, up_to = self.valid
        return (above is None or result > above) and (up_to is None or result <= up_to)
