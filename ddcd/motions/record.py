"""A ground acceleration history."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ddcd.arrays import Floats
from ddcd.model.arguments import check_argument, wrong_type
from ddcd.model.errors import InputError

STANDARD_GRAVITY = 9.80665  # m/s²; the g in which the databases publish their records
MOST_SAMPLES = 5_000_000
SHORTEST_STEP, LONGEST_STEP = 1e-6, 1.0  # s; what a file may state


def require_positive(name: str, value: float) -> None:
    if not (math.isfinite(value) and value > 0):
        raise InputError(f"{name} must be a number above 0, not {value:g}.")


@dataclass(frozen=True, eq=False)
class Record:
    """A ground acceleration at even time steps, which varies linearly between them.

    Attributes:
        name: The name in messages and reports. For a record from a file, the file's name.
        dt: The time step, s.
        acceleration: The samples, g. Any sequence of numbers may be given; it is kept as a read-only array.
        warnings: What was left out or is unusual in the file.
        description: What the file says of the event, station and component.
        uneven_npts: The number of samples in a file whose uneven steps were resampled, else None.

    Raises:
        InputError: An argument has the wrong type, `dt` is not above 0, or there are fewer than two samples
            or one is not finite.
    """

    name: str
    dt: float
    acceleration: Floats
    warnings: tuple[str, ...] = ()
    description: str = ""
    uneven_npts: int | None = None

    def __post_init__(self) -> None:
        check_argument("Record", "name", self.name, str | int | os.PathLike)
        check_argument("Record", "dt", self.dt, float)
        check_argument("Record", "warnings", self.warnings, Iterable[str])
        check_argument("Record", "description", self.description, str | None)
        require_positive(f"{self.name}: the time step", self.dt)
        try:
            samples = np.array(self.acceleration, dtype=float)
        except (TypeError, ValueError):
            raise wrong_type("Record", "acceleration", self.acceleration, "a list of numbers") from None
        if samples.ndim != 1 or samples.size < 2:
            raise InputError(f"{self.name}: a record needs one series of at least two samples.")
        if not np.isfinite(samples).all():
            first = int(np.argmin(np.isfinite(samples)))
            raise InputError(f"{self.name}: sample {first + 1} is not a finite number.")
        samples.flags.writeable = False
        object.__setattr__(self, "acceleration", samples)
        object.__setattr__(self, "dt", float(self.dt))
        object.__setattr__(self, "warnings", tuple(self.warnings))

    def __reduce__(self) -> tuple[type["Record"], tuple[object, ...]]:
        # Through the constructor, so that a copy sent to another process is read-only too.
        return Record, tuple(vars(self).values())

    @property
    def npts(self) -> int:
        """The number of samples."""
        return self.acceleration.size

    @property
    def duration(self) -> float:
        """Time from the first sample to the last (s)."""
        return (self.npts - 1) * self.dt

    @property
    def times(self) -> Floats:
        """The time of each sample, from 0 (s)."""
        return self.dt * np.arange(self.npts, dtype=float)

    @property
    def pga(self) -> float:
        """Peak ground acceleration (g)."""
        return float(np.abs(self.acceleration).max())

    def scaled(self, factor: float) -> "Record":
        """The record times `factor`. A negative factor reverses its direction."""
        check_argument("Record.scaled", "factor", factor, float)
        if not math.isfinite(factor * self.pga):
            raise InputError(f"{self.name}: cannot be scaled by {factor:g}. Give a finite factor.")
        return replace(self, acceleration=factor * self.acceleration)
