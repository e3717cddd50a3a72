"""From the damage of members' halves to that of roles and of the frame."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ddcd.kernel.layout import Floats
from ddcd.model.frame import Member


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


def summarise(
    members: Sequence[Member], halves: Floats, is_base: NDArray[np.bool_], volumes: Floats
) -> Damage:
    """Overall damage is DO = √(Σ DM²·Ω / Σ Ω) (Kamaris, Hatzigeorgiou and Beskos 2009)."""
    worst = halves.max(axis=1)
    return Damage(
        **by_role(members, halves, is_base),
        overall=float(np.sqrt(worst**2 @ volumes / volumes.sum())),
        members=dict(zip((member.name for member in members), worst.tolist(), strict=True)),
    )


def by_role(members: Sequence[Member], halves: Floats, is_base: NDArray[np.bool_]) -> dict[str, float]:
    """The largest of a value that each half, or end, of a member has. `braces` is there if any are."""
    roles = np.array([member.role for member in members])[:, None]
    places = {"beams": roles == "beam", "columns": (roles == "column") & ~is_base, "bases": is_base}
    if "brace" in roles:
        places["braces"] = roles == "brace"
    return {name: float(halves.max(where=where, initial=0)) for name, where in places.items()}
