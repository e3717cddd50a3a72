"""Seeded artificial records that follow a target spectrum (EN 1998-1, 3.2.3.1.2)."""

from dataclasses import replace

import numpy as np
from scipy.fft import irfft, rfftfreq

from ddcd.arrays import Floats
from ddcd.model.arguments import checks_arguments
from ddcd.model.errors import InputError
from ddcd.motions.matching import SHORTEST_PERIOD, STEPS_PER_PERIOD, Match, match_spectrum
from ddcd.motions.record import MOST_SAMPLES, Record, require_positive
from ddcd.motions.spectra import TargetSpectrum, ordinates

_RISE, _STEADY = 0.1, 0.5  # fractions of the duration
_SHORTEST_STEADY_PART = 10.0  # s, EN 1998-1, 3.2.3.1.2(3)
_LOWEST_FREQUENCY = 0.15  # Hz
_DRAWS = 8


@checks_arguments
def artificial_record(
    target: TargetSpectrum, *, seed: int, duration: float = 20.0, dt: float = 0.01
) -> Match:
    """Make an artificial record that follows a target spectrum from 0.05 to 4 s.

    Random-phase noise under an envelope is matched to the spectrum and corrected for baseline. Up to eight
    samples of noise are tried, until one is within 10% of the target and has at least its PGA.

    Args:
        target: The 5% elastic spectrum: a function from a period in s to a pseudo-acceleration in g.
        seed: The seed of the noise, 0 or more. The same arguments give the same record.
        duration: The length in s, at least 8. Half of it is steady, and EN 1998-1 asks for 10 s of that.
        dt: The time step in s, at most 0.02.

    Returns:
        The best record and its fit. Check `within_tolerance`: a poor match is returned too.

    Raises:
        InputError: An argument is out of range, or the target is not above 0.
    """
    _check(seed, duration, dt)
    generator = np.random.default_rng(seed)
    pga = float(ordinates(target, np.zeros(1))[0])
    count = round(duration / dt) + 1
    matches = []
    for _ in range(_DRAWS):
        noise = _noise(target, count, dt, generator) * _envelope(count)
        record = Record(f"artificial-{seed}", dt, noise, description=f"Artificial record, seed {seed}")
        matches.append(match_spectrum(record, target))
        if matches[-1].within_tolerance and matches[-1].record.pga >= pga:
            break
    best = min(matches, key=lambda match: (not match.within_tolerance, match.record.pga < pga, match.misfit))
    return replace(best, record=replace(best.record, warnings=_warnings(best.record, pga)))


def _check(seed: int, duration: float, dt: float) -> None:
    require_positive("The duration", duration)
    require_positive("The time step", dt)
    if seed < 0:
        raise InputError(f"The seed must be 0 or more, not {seed}.")
    if STEPS_PER_PERIOD * dt > 2 * SHORTEST_PERIOD:
        raise InputError(f"A time step of {dt:g} s is too long for the short periods. Use at most 0.02 s.")
    if not 2 <= duration / dt <= MOST_SAMPLES:
        raise InputError(f"{duration:g} s at steps of {dt:g} s must make 2 to {MOST_SAMPLES} samples.")


def _noise(target: TargetSpectrum, count: int, dt: float, generator: np.random.Generator) -> Floats:
    """Stationary noise whose power goes as Sa²/f, which gives about the target's shape (Vanmarcke 1976)."""
    frequencies = rfftfreq(count, dt)[1:]
    amplitudes = ordinates(target, 1 / np.maximum(frequencies, 0.25)) / np.sqrt(frequencies)
    amplitudes *= np.minimum(frequencies / 0.25, 1) ** 2 / np.sqrt(1 + (_LOWEST_FREQUENCY / frequencies) ** 8)
    phases = np.exp(2j * np.pi * generator.random(frequencies.size))
    return irfft(np.append(0, amplitudes * phases), count)


def _envelope(count: int) -> Floats:
    """A parabolic rise, a steady part and an exponential decay to 5% (Jennings, Housner and Tsai 1968)."""
    time = np.linspace(0, 1, count)
    decay = np.maximum(time - _RISE - _STEADY, 0) / (1 - _RISE - _STEADY)
    return np.minimum(time / _RISE, 1) ** 2 * 0.05**decay


def _warnings(record: Record, pga: float) -> tuple[str, ...]:
    warnings = []
    if _STEADY * record.duration < _SHORTEST_STEADY_PART - record.dt:
        warnings.append(
            f"{record.name}: the steady part lasts {_STEADY * record.duration:g} s. EN 1998-1 asks for "
            f"{_SHORTEST_STEADY_PART:g} s, which takes a duration of {_SHORTEST_STEADY_PART / _STEADY:g} s."
        )
    if record.pga < pga:
        warnings.append(f"{record.name}: its PGA of {record.pga:.3g} g is below the target's {pga:.3g} g.")
    return tuple(warnings)
