"""From the damage of members' halves to that of roles and of the frame."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ddcd.arrays import Floats, Integers

_ROLES = ("beams", "columns", "bases", "braces")
BEAMS, COLUMNS, BASES, BRACES = range(4)  # what a half of a member counts under


@dataclass(frozen=True)
class Damage:
    """Fractions from 0 (elastic) to 1 (failed). `bases` are the lower halves of columns on supports."""

    beams: float
    columns: float
    bases: float
    overall: float
    members: dict[str, float]
    braces: float | None = None

    @property
    def totals(self) -> dict[str, float]:
        """That of each role that the frame has, and the overall one."""
        return {name: value for name, value in vars(self).items() if isinstance(value, float)}

    @property
    def largest(self) -> float:
        return max(self.members.values())

    def to_dict(self) -> dict[str, Any]:
        return {**self.totals, "members": dict(self.members)}


def envelope(damages: Iterable[Damage]) -> Damage:
    """The largest of each value."""
    every = list(damages)
    totals = {key: max(getattr(damage, key) for damage in every) for key in every[0].totals}
    members = {name: max(damage.members[name] for damage in every) for name in every[0].members}
    return Damage(**totals, members=members)


def summarise(names: Iterable[str], halves: Floats, roles: Integers, volumes: Floats) -> Damage:
    """Overall damage is DO = √(Σ DM²·Ω / Σ Ω) (Kamaris, Hatzigeorgiou and Beskos 2009)."""
    worst = np.maximum(halves[:, 0], halves[:, 1])
    return Damage(
        **by_role(halves, roles),
        overall=math.sqrt(worst**2 @ volumes / volumes.sum()),
        members=dict(zip(names, worst.tolist(), strict=True)),
    )


def by_role(halves: Floats, roles: Integers) -> dict[str, float]:
    """The largest of a value that each half, or end, of a member has. `braces` is there if any are."""
    largest = np.zeros(len(_ROLES))
    np.maximum.at(largest, roles.ravel(), halves.ravel())
    return dict(zip(_ROLES[: max(roles.max(), BASES) + 1], largest.tolist(), strict=False))
