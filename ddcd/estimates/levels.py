"""The performance levels of composite frames (Serras, Skalomenos and Hatzigeorgiou 2021)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ddcd.estimates.values import DRIFT, Value, apply
from ddcd.model.formula import Formula


class Level(NamedTuple):
    """A performance level.

    Attributes:
        name: Its name, such as "Life safety".
        multiplier: Its Sa over the design Sa.
        drift_limit: The limit on the storey drift ratio, if it has one.
        damage_limit: The limit on damage, as a fraction.
    """

    name: str
    multiplier: float
    drift_limit: float | None
    damage_limit: float


LEVELS = (
    Level("Operational", 0.3, 0.005, 0.01),
    Level("Immediate occupancy", 0.5, 0.018, 0.30),
    Level("Life safety", 1.0, 0.032, 0.60),
    Level("Near collapse", 1.5, 0.040, 0.80),
    Level("Collapse", 2.0, None, 1.00),
)


@dataclass(frozen=True)
class Performance:
    """The estimates at one performance level.

    Attributes:
        level: The level, with its limits.
        sa: Its spectral acceleration at T1, in g.
        values: The estimates, by the name of the result.
    """

    level: Level
    sa: float
    values: Mapping[str, Value]

    @property
    def drift(self) -> float:
        """The estimated storey drift ratio."""
        return self.values[DRIFT].value

    @property
    def damage(self) -> dict[str, float]:
        """Each estimated damage, as a fraction."""
        return {result: each.value for result, each in self.values.items() if result != DRIFT}

    @property
    def meets_drift(self) -> bool:
        """True if the drift is within the level's limit, or there is none."""
        return self.level.drift_limit is None or self.drift <= self.level.drift_limit

    @property
    def meets_damage(self) -> bool:
        """True if every damage is within the level's limit."""
        return max(self.damage.values()) <= self.level.damage_limit

    def to_dict(self) -> dict[str, Any]:
        """The level and its estimates as JSON data."""
        return {
            "level": self.level.name,
            "sa_g": self.sa,
            "drift": self.drift,
            "drift_limit": self.level.drift_limit,
            "meets_drift": self.meets_drift,
            "damage": self.damage,
            "damage_limit": self.level.damage_limit,
            "meets_damage": self.meets_damage,
        }


def performance(formulas: Sequence[Formula], parameters: Mapping[str, float]) -> tuple[Performance, ...]:
    """The estimates at every level. `parameters` hold the Sa of life safety."""
    accelerations = ((level, level.multiplier * parameters["sa"]) for level in LEVELS)
    return tuple(
        Performance(level, sa, apply(formulas, {**parameters, "sa": sa})) for level, sa in accelerations
    )
