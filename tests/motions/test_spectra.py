import math

import numpy as np
import pytest
from scipy.signal import lsim

from ddcd import InputError, Record
from ddcd.motions.spectra import corner_periods, fit_corner_periods, response_spectrum


def noise(seed, count=300, dt=0.02):
    return Record("noise", dt, np.random.default_rng(seed).normal(size=count))


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.3])
@pytest.mark.parametrize("period", [0.013, 0.11, 1.0])
def test_a_sudden_steady_acceleration_overshoots_as_in_the_closed_form(period, damping):
    """Chopra, Dynamics of Structures, 4.3. At the short periods the peak lies between two samples."""
    # The slow return to zero adds no vibration of its own.
    step = Record("step", 0.02, np.append(np.ones(100), np.cos(np.linspace(0, math.pi / 2, 2000)) ** 2))
    overshoot = math.exp(-math.pi * damping / math.sqrt(1 - damping**2))
    assert response_spectrum(step, period, damping) == pytest.approx(1 + overshoot, rel=1e-3)


def test_resonance_amplifies_by_one_over_twice_the_damping():
    sine = Record("sine", 0.002, np.sin(2 * math.pi * 0.002 * np.arange(20_001)))
    assert response_spectrum(sine, 1.0) == pytest.approx(10, rel=1e-3)


def test_the_peak_after_a_short_pulse_has_ended_is_found():
    """An impulse I gives ω·I without damping."""
    pulse = Record("pulse", 0.01, [0, 1, 0])
    assert response_spectrum(pulse, 5.0, 0.0) == pytest.approx(2 * math.pi / 5 * 0.01, rel=1e-4)


@pytest.mark.parametrize("period", [0.03, 0.07, 0.4])
def test_peaks_between_samples_agree_with_scipy_at_forty_times_finer_steps(period):
    record, omega = noise(1, count=100), 2 * math.pi / period
    times = np.linspace(0, record.duration, 40 * 99 + 1)
    ground = np.interp(times, record.times, record.acceleration)
    response = lsim(([omega**2], [1, 0.1 * omega, omega**2]), ground, times)[1]
    assert response_spectrum(record, period) == pytest.approx(np.abs(response).max(), rel=2e-3)


@pytest.mark.parametrize("seed", range(5))
def test_a_spectrum_scales_with_the_record_and_starts_at_the_pga(seed):
    record, periods = noise(seed), [0, 0.05, 0.5, 5]
    psa = response_spectrum(record, periods)
    assert psa[0] == record.pga
    assert response_spectrum(record.scaled(-3), periods) == pytest.approx(3 * psa)


@pytest.mark.parametrize(("period", "damping"), [(-1, 0.05), (math.nan, 0.05), (1e9, 0.05), (1, 5), (1, -1)])
def test_impossible_oscillators_are_refused(period, damping):
    with pytest.raises(InputError):
        response_spectrum(noise(0), period, damping)


@pytest.mark.parametrize(("tc", "td"), [(0.25, 1.2), (0.53, 2.0), (1.7, 6.0)])
def test_the_corners_of_a_three_range_spectrum_are_recovered(tc, td):
    periods = np.geomspace(0.1, 10, 101)
    psa = 0.9 * np.minimum(1, tc / periods) * np.minimum(1, td / periods)
    assert fit_corner_periods(periods, psa) == pytest.approx((tc, td), rel=1e-4)


def test_a_record_without_motion_has_no_corner():
    with pytest.raises(InputError, match="without motion"):
        corner_periods(Record("still", 0.01, np.zeros(10)))
