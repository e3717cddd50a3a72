"""All the measures of one record, as a result that can be printed or drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ddcd.arrays import Floats
from ddcd.model.reportable import Reportable
from ddcd.motions import measures
from ddcd.motions.record import Record
from ddcd.motions.spectra import corner_periods, response_spectrum

DEFAULT_PERIODS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0)  # s
# Those that summaries and reports show, with their JSON keys and units.
MEASURES = {
    "Peak acceleration": ("pga_g", "g"),
    "Peak velocity": ("pgv_m_s", "m/s"),
    "Peak displacement": ("pgd_m", "m"),
    "Arias intensity": ("arias_m_s", "m/s"),
    "Significant duration (5 to 95%)": ("significant_duration_s", "s"),
    "Corner period Tc": ("tc_s", "s"),
}
_AT_REST = 0.25  # of the peak velocity


@dataclass(frozen=True, eq=False)
class Description(Reportable):
    """The measures of one record.

    Attributes:
        record: The record that is described.
        velocity: The ground's velocity at each sample, m/s.
        displacement: The ground's displacement at each sample, m.
        periods: The periods of the spectrum, s.
        damping: The damping ratio of the spectrum.
        psa: The pseudo-acceleration at each of `periods`, g.
        corners: The corner periods Tc and Td of the 5% spectrum, s. None for a record without motion.
    """

    report_kind = "record"
    record: Record
    velocity: Floats
    displacement: Floats
    periods: tuple[float, ...]
    damping: float
    psa: Floats
    corners: tuple[float, float] | None

    @property
    def warnings(self) -> tuple[str, ...]:
        """The record's warnings, and one more if the ground does not end at rest."""
        if abs(self.velocity[-1]) <= _AT_REST * np.abs(self.velocity).max():
            return self.record.warnings
        drift = (
            f"{self.record.name}: the ground does not end at rest, so its peak velocity and displacement "
            "may be drift of the baseline. --baseline removes that."
        )
        return (*self.record.warnings, drift)

    def to_dict(self) -> dict[str, Any]:
        """Every measure, as `ddcd record --json` gives it. The keys name the units."""
        record = self.record
        tc, td = self.corners or (None, None)
        return {
            "name": record.name,
            "description": record.description,
            "npts": record.uneven_npts or record.npts,
            "resampled_npts": record.npts if record.uneven_npts else None,
            "dt_s": record.dt,
            "duration_s": record.duration,
            "pga_g": record.pga,
            "pgv_m_s": float(np.abs(self.velocity).max()),
            "pgd_m": float(np.abs(self.displacement).max()),
            "arias_m_s": measures.arias_intensity(record),
            "significant_duration_s": measures.significant_duration(record),
            "tc_s": tc,
            "td_s": td,
            "damping": self.damping,
            "periods_s": list(self.periods),
            "psa_g": self.psa.tolist(),
            "warnings": list(self.warnings),
        }


def describe_record(
    record: Record, periods: Sequence[float] = DEFAULT_PERIODS, damping: float = 0.05
) -> Description:
    """Peak values, Arias intensity, significant duration, corner periods, and Sa at `periods` (s)."""
    psa = response_spectrum(record, periods, damping)
    corners = corner_periods(record) if record.pga else None
    velocity, displacement = measures.ground_motion(record)
    return Description(record, velocity, displacement, tuple(map(float, periods)), damping, psa, corners)
