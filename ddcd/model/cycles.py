"""How members behave under cycles, and the cycles of a static test."""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Degradation(NamedTuple):
    """Strength falls linearly from `start` inelastic cycles on, to the share `residual` at `end`."""

    start: float
    end: float
    residual: float


@dataclass(frozen=True)
class EndHinges:
    """The hinge model. `hardening` is a share of 6EI/L; `exponent` belongs to the Ramberg-Osgood law."""

    law: Literal["bilinear", "ramberg-osgood", "bounding-line"] = "bilinear"
    hardening: float | None = None
    exponent: float = 10.0
    interaction: Literal["bilinear", "straight"] = "bilinear"
    degradation: Degradation | None = None

    @property
    def slope(self) -> float:
        if self.hardening is not None:
            return self.hardening
        return 0.02 if self.law == "bounding-line" else 0.03


# Clark, Frank, Krawinkler and Shaw (1997), as far as the 4% that connections qualify at.
SAC = ((0.00375, 6), (0.005, 6), (0.0075, 6), (0.01, 4), (0.015, 2), (0.02, 2), (0.03, 2), (0.04, 2))


@dataclass(frozen=True)
class Protocol:
    """Amplitudes with their counts of cycles: roof displacements in m, or those over the roof's height."""

    stages: tuple[tuple[float, int], ...] = SAC
    in_metres: bool = False


def sac_up_to(drift: float) -> Protocol:
    """The SAC protocol, which goes on in steps of 1% with two cycles each."""
    further = ((percent / 100, 2) for percent in range(5, 21))
    return Protocol(tuple(stage for stage in (*SAC, *further) if stage[0] <= drift * (1 + 1e-9)))
