"""Finding the step of a time column, and resampling a record whose steps are uneven."""

import math

import numpy as np

from ddcd.arrays import Floats
from ddcd.model.errors import InputError
from ddcd.motions.record import MOST_SAMPLES

_FINE_STEP = 0.005  # s
_JITTER = 0.02  # of a step
_RARE = 0.05


def even_step(times: Floats) -> float | None:
    """The step over the whole span, or None if the times are more uneven than their rounding explains."""
    counter = np.arange(times.size)
    step = float(times[-1] - times[0]) / (times.size - 1)

    def scatter(candidate: float) -> float:
        return float(np.ptp(times - candidate * counter))

    noise = 1e-14 * np.abs(times).max()
    if scatter(step) > 2 * _last_digit(times) + _JITTER * step + noise or _has_missing_or_repeated_rows(
        times, step
    ):
        return None
    if step < 1e-12:
        return step
    # The last time is rounded too, so a round step or rate that fits no worse is the true one.
    rounder = [float(f"{step:.{digits}g}") for digits in range(1, 16)]
    rounder.insert(3, 1 / max(round(1 / step), 1))
    return next((candidate for candidate in rounder if scatter(candidate) <= scatter(step) + noise), step)


def _last_digit(times: Floats) -> float:
    """The decimal place to which the times were rounded."""
    for decimals in range(9):
        if np.allclose(times, times.round(decimals), rtol=1e-14, atol=1e-12):
            return 10.0**-decimals
    return 0.0


def _has_missing_or_repeated_rows(times: Floats, step: float) -> bool:
    """Whether only a few steps are irregular. Rounding would make many of them so."""
    odd = np.abs(np.diff(times) - step) > 0.7 * step
    return bool(0 < odd.mean() < _RARE or np.diff(times).max() > max(1.7 * step, 1.01 * _last_digit(times)))


def resample(times: Floats, values: Floats, dt: float | None) -> tuple[float, Floats]:
    """Interpolate linearly at even steps. Without `dt`, the step is chosen to put a sample at the peak."""
    times = times - times[0]
    if dt is None:
        steps = np.diff(times)
        dt = min(float(np.median(steps[steps > 0])), _FINE_STEP)
        peak = float(times[np.argmax(np.abs(values))])
        if dt / 2 < peak < MOST_SAMPLES * dt:
            dt = peak / math.ceil(peak / dt - 1e-9)
    if times[-1] > MOST_SAMPLES * dt:
        raise InputError(
            f"its uneven times span {times[-1]:g} s, which is too long for steps of {dt:g} s. "
            "Check the time column, or give a longer step with --dt."
        )
    return dt, np.interp(dt * np.arange(math.ceil(times[-1] / dt - 1e-9) + 1), times, values)
