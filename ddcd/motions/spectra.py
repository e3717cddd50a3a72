"""Elastic response spectra, target spectra, and corner periods."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from ddcd.arrays import Floats
from ddcd.model.errors import InputError
from ddcd.motions.oscillator import Oscillator
from ddcd.motions.record import Record

TargetSpectrum = Callable[[float], float]  # period (s) → pseudo-acceleration (g)

LONGEST_PERIOD = 1000.0  # s
_RIGID_PERIOD = 1e-6  # s
_FITTED_PERIODS = np.geomspace(0.1, 10.0, 101)


def response_spectrum(record: Record, periods: ArrayLike, damping: float = 0.05) -> Floats:
    """Pseudo-acceleration ω²·max|u| (g) at each period (s). At period 0 it is the PGA."""
    check_damping(damping)
    wanted = np.atleast_1d(np.asarray(periods, dtype=float))
    for period in wanted:
        if not 0 <= period <= LONGEST_PERIOD:
            raise InputError(f"A period must lie between 0 and {LONGEST_PERIOD:g} s, not {period:g}.")
    return np.array(
        [
            Oscillator(period, damping).peak(record.acceleration, record.dt).height
            if period > _RIGID_PERIOD
            else record.pga
            for period in wanted
        ]
    )


def check_damping(damping: float) -> None:
    if not 0 <= damping < 1:
        raise InputError(f"Damping is a fraction from 0 to below 1, such as 0.05 for 5%, not {damping:g}.")


def log_periods(shortest: float, longest: float, spacing: float) -> Floats:
    """Periods between two limits, each at most the fraction `spacing` longer than the one before."""
    if not _RIGID_PERIOD < shortest < longest <= LONGEST_PERIOD:
        raise InputError(
            f"A range of periods must rise from above 0 to at most {LONGEST_PERIOD:g} s, "
            f"not from {shortest:g} to {longest:g} s."
        )
    return np.geomspace(shortest, longest, math.ceil(math.log(longest / shortest) / math.log1p(spacing)) + 1)


def ordinates(target: TargetSpectrum, periods: Floats) -> Floats:
    """The target spectrum (g) at each period."""
    values = np.array([target(float(period)) for period in periods], dtype=float)
    for period, value in zip(periods, values, strict=True):
        if not (math.isfinite(value) and value > 0):
            raise InputError(f"The target spectrum must be above 0, but is {value:g} g at {period:g} s.")
    return values


def corner_periods(record: Record) -> tuple[float, float]:
    """Tc and Td (s) of the record's 5% spectrum between 0.1 and 10 s."""
    psa = response_spectrum(record, _FITTED_PERIODS)
    if not psa.all():
        raise InputError(f"{record.name}: a record without motion has no corner period.")
    return fit_corner_periods(_FITTED_PERIODS, psa)


def fit_corner_periods(periods: Floats, psa: Floats) -> tuple[float, float]:
    """Tc and Td (s) of the three-range spectrum that fits `psa` best, by least squares in logarithms.

    The ranges are those of Newmark and Hall (1982): constant acceleration up to Tc, constant velocity
    (Sa ∝ 1/T) up to Td, and constant displacement (Sa ∝ 1/T²) beyond.
    """
    x, y = np.log(periods), np.log(psa)

    def misfit(corners: Floats) -> Floats:
        level = y + np.maximum(x - corners[..., np.newaxis], 0).sum(axis=-2)
        return level - level.mean(axis=-1, keepdims=True)

    # The misfit has local minima, so the search starts from the best pair of given periods.
    pairs = x[np.column_stack(np.triu_indices(x.size))]
    start = pairs[np.argmin((misfit(pairs) ** 2).sum(axis=-1))]
    tc, td = np.sort(np.exp(least_squares(misfit, start, bounds=(x.min(), x.max())).x))
    return float(tc), float(td)
