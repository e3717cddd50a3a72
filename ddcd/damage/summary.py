"""From the damage of members' halves to that of roles and of the frame."""

from collections.abc import Sequence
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

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "members": dict(self.members)}


def summarise(
    members: Sequence[Member], halves: Floats, is_base: NDArray[np.bool_], volumes: Floats
) -> Damage:
    """Overall damage is DO = √(Σ DM²·Ω / Σ Ω) (Kamaris, Hatzigeorgiou and Beskos 2009)."""
    worst = halves.max(axis=1)
    roles = np.array([member.role for member in members])[:, None]
    return Damage(
        beams=float(halves.max(where=roles == "beam", initial=0)),
        columns=float(halves.max(where=(roles == "column") & ~is_base, initial=0)),
        bases=float(halves.max(where=is_base, initial=0)),
        overall=float(np.sqrt(worst**2 @ volumes / volumes.sum())),
        members=dict(zip((member.name for member in members), worst.tolist(), strict=True)),
    )
