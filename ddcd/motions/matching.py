"""Changing a record until its spectrum follows a target.

Fourier amplitudes are scaled first, which keeps the phases and brings the spectrum near. Wavelets then
correct each oscillator's peak at the time when it occurs, after Lilhanand and Tseng (1988): a wavelet is
the oscillator's impulse response reversed in time, here weighted by the record's own envelope so that
quiet parts stay quiet.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft, rfftfreq
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from ddcd.arrays import Floats
from ddcd.model.errors import InputError
from ddcd.motions.baseline import remove_drift
from ddcd.motions.oscillator import Oscillator, Peak
from ddcd.motions.record import Record
from ddcd.motions.spectra import TargetSpectrum, log_periods, ordinates, response_spectrum

TOLERANCE = 0.10
STEPS_PER_PERIOD = 5
SHORTEST_PERIOD, LONGEST_PERIOD = 0.05, 4.0  # s; EN 1998-1 defines its spectrum up to 4 s

_DAMPING = 0.05
_SPACING, _CHECK_SPACING = 0.02, 0.005
_FOURIER_ITERATIONS, _WAVELET_ITERATIONS = 4, 12
_GOOD_SPREAD = 0.07  # between the highest and the lowest ratio to the target
_REGULARISATION = 0.03  # Levenberg-Marquardt's term: neighbouring wavelets are nearly alike
_LARGEST_PROBLEM = 60_000_000  # periods times samples


@dataclass(frozen=True)
class Match:
    """A record that was matched to a target spectrum.

    Attributes:
        record: The matched record.
        period_range: The shortest and the longest period that were matched, s.
        lowest_ratio: The least ratio of the record's 5% spectrum to the target in that range.
        highest_ratio: The largest such ratio.
    """

    record: Record
    period_range: tuple[float, float]
    lowest_ratio: float
    highest_ratio: float

    @property
    def misfit(self) -> float:
        """The largest deviation from the target, as a fraction of it."""
        return max(1 - self.lowest_ratio, self.highest_ratio - 1)

    @property
    def within_tolerance(self) -> bool:
        """Whether the spectrum is within 10% of the target over the whole range."""
        return self.misfit <= TOLERANCE

    def to_dict(self) -> dict[str, Any]:
        """The fit and the record's size as plain values. The keys name the units."""
        return {
            "npts": self.record.npts,
            "dt_s": self.record.dt,
            "pga_g": self.record.pga,
            "period_range_s": list(self.period_range),
            "lowest_ratio": self.lowest_ratio,
            "highest_ratio": self.highest_ratio,
            "within_tolerance": self.within_tolerance,
            "warnings": list(self.record.warnings),
        }


def match_spectrum(
    record: Record, target: TargetSpectrum, period_range: tuple[float, float] | None = None
) -> Match:
    """Match a record to a 5% spectrum. `ddcd.match_spectrum` documents the arguments."""
    shortest, longest = default_range(record) if period_range is None else period_range
    periods = log_periods(shortest, longest, _SPACING)
    subdivisions = math.ceil(STEPS_PER_PERIOD * record.dt / shortest - 1e-9)
    _check(record, periods, subdivisions)
    record = _subdivided(record, subdivisions)
    target_sa = ordinates(target, periods)
    record = _add_wavelets(_scale_amplitudes(record, periods, target_sa), periods, target_sa)
    record = replace(record, description=f"{record.description or record.name}, matched to a spectrum")
    # Judged on finer periods than those that were matched.
    fine = log_periods(shortest, longest, _CHECK_SPACING)
    ratios = response_spectrum(record, fine, _DAMPING) / ordinates(target, fine)
    return Match(record, (shortest, longest), float(ratios.min()), float(ratios.max()))


def default_range(record: Record) -> tuple[float, float]:
    """The periods (s) that are matched by default: from 0.05 s, or five time steps, to 4 s."""
    return max(SHORTEST_PERIOD, STEPS_PER_PERIOD * record.dt), LONGEST_PERIOD


def _check(record: Record, periods: Floats, subdivisions: int) -> None:
    if np.ptp(record.acceleration) == 0:
        raise InputError(f"{record.name}: a record without shaking cannot be matched to a spectrum.")
    if record.duration < 2 * periods[-1]:
        raise InputError(
            f"{record.name}: {record.duration:g} s is too short to match periods up to {periods[-1]:g} s. "
            "It must last two of the longest periods."
        )
    if periods.size * record.npts * subdivisions > _LARGEST_PROBLEM:
        raise InputError(
            f"{record.name}: {record.npts * subdivisions} steps are too many to match from {periods[0]:g} to "
            f"{periods[-1]:g} s. Shorten the record or narrow the range."
        )


def _subdivided(record: Record, subdivisions: int) -> Record:
    times = np.linspace(0, record.duration, subdivisions * (record.npts - 1) + 1)
    samples = np.interp(times, record.times, record.acceleration)
    return replace(record, dt=record.dt / subdivisions, acceleration=samples, uneven_npts=None)


def _taper(record: Record) -> Floats:
    """A window that is 1, and falls to 0 within 2% of the duration at each end."""
    edge = np.minimum(record.times, record.times[::-1]) / (0.02 * record.duration)
    return np.sin(math.pi / 2 * np.minimum(edge, 1)) ** 2


def _scale_amplitudes(record: Record, periods: Floats, target_sa: Floats) -> Record:
    """Scale the Fourier amplitudes by the ratio of the target to the record's spectrum."""
    size = next_fast_len(2 * record.npts)  # padded, so that the end does not wrap round to the start
    log_frequencies = np.log(np.maximum(rfftfreq(size, record.dt), 1e-9))
    # Outside the range the record keeps its own shape: the gain fades to the mean within an octave.
    knots = -np.log(np.concatenate([[2 * periods[-1]], periods[::-1], [periods[0] / 2]]))
    for _ in range(_FOURIER_ITERATIONS):
        log_ratios = np.log(target_sa / response_spectrum(record, periods, _DAMPING))
        # A smooth gain does not smear the shaking in time.
        smooth = gaussian_filter1d(log_ratios, sigma=3, mode="nearest")
        mean = log_ratios.mean()
        gains = np.exp(np.interp(log_frequencies, knots, [mean, *smooth[::-1], mean]))
        changed = irfft(gains * rfft(record.acceleration, size), size)[: record.npts]
        record = replace(record, acceleration=remove_drift(changed * _taper(record), _envelope(record)))
    return record


def _envelope(record: Record) -> Floats:
    """The root mean square over about two seconds."""
    window = max(round(2.0 / record.dt), 1)
    power = uniform_filter1d(uniform_filter1d(record.acceleration**2, window), window)
    return np.sqrt(np.maximum(power, 0)) * _taper(record)


def _add_wavelets(record: Record, periods: Floats, target_sa: Floats) -> Record:
    """Add wavelets that move each oscillator's peak to the target, and keep the best iteration."""
    oscillators = [Oscillator(period, _DAMPING) for period in periods]
    impulses = [record.dt * oscillator.impulse_response(record.times) for oscillator in oscillators]
    envelope = _envelope(record)
    best, least_spread = record, math.inf
    for _ in range(_WAVELET_ITERATIONS):
        peaks = [oscillator.peak(record.acceleration, record.dt) for oscillator in oscillators]
        psa = np.array([peak.height for peak in peaks])
        spread = np.ptp(np.log(psa / target_sa))
        if spread < least_spread:
            best, least_spread = record, spread
        if spread < _GOOD_SPREAD:
            break
        influence = np.array([_influence(record, *pair) for pair in zip(impulses, peaks, strict=True)])
        wavelets = influence * envelope
        coupling = wavelets @ influence.T
        coupling[np.diag_indices_from(coupling)] *= 1 + _REGULARISATION
        change = np.linalg.solve(coupling, target_sa - psa) @ wavelets
        record = replace(record, acceleration=remove_drift(record.acceleration + change, envelope))
    return best


def _influence(record: Record, impulse: Floats, peak: Peak) -> Floats:
    """How much a peak grows with each sample of the record. `impulse` is the response to one sample."""
    return peak.sign * np.interp(peak.time - record.times, record.times, impulse)
