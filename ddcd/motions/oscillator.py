"""A linear oscillator under a record, solved exactly for straight lines between the samples.

With the pole s = −ζω + iωd, the equation u'' + 2ζωu' + ω²u = −a becomes z' = sz − a, and u = Im(z)/ωd.
This is the recurrence of Nigam and Jennings (1969) in first-order form, which keeps its precision at long
periods. Responses are pseudo-accelerations ω²u, in the unit of the record.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

from ddcd.motions.record import Array

Complex = NDArray[np.complex128]

_POINTS_A_CYCLE = 256  # a sine's peak is then missed by less than 0.01%
_MOST_POINTS_A_STEP = 4096
_STEPS_AT_ONCE = 256


@dataclass(frozen=True)
class Oscillator:
    """`period` in s, and `damping` as a fraction of critical, below 1."""

    period: float
    damping: float

    @property
    def omega(self) -> float:
        return 2 * math.pi / self.period

    @property
    def pole(self) -> complex:
        return self.omega * complex(-self.damping, math.sqrt(1 - self.damping**2))

    def response(self, acceleration: Array, dt: float) -> Array:
        """The response at each sample, starting from rest."""
        return self._pseudo(self._states(acceleration, dt))

    def impulse_response(self, times: Array) -> Array:
        """The response to a unit impulse of ground acceleration at time 0."""
        return self._pseudo(-np.exp(self.pole * times))

    def peak(self, acceleration: Array, dt: float) -> float:
        """The largest absolute response: at the samples, between them, or in free vibration afterwards."""
        states = self._states(acceleration, dt)
        sampled = np.abs(self._pseudo(states))
        peak = max(float(sampled.max()), self._free_peak(states[-1]))
        slopes = np.diff(acceleration) / dt
        steps = np.flatnonzero(self._step_bounds(states, sampled, acceleration, slopes, dt) > peak)
        points = min(math.ceil(_POINTS_A_CYCLE * dt / self.period), _MOST_POINTS_A_STEP)
        decay, constant, ramp = self._weights(np.linspace(0, dt, points + 2)[1:-1])
        for first in range(0, steps.size, _STEPS_AT_ONCE):
            some = steps[first : first + _STEPS_AT_ONCE, np.newaxis]
            between = decay * states[some] - constant * acceleration[some] - ramp * slopes[some]
            peak = max(peak, float(np.abs(self._pseudo(between)).max()))
        return peak

    def _pseudo(self, states: Complex) -> Array:
        return self.omega**2 / self.pole.imag * states.imag

    def _weights(self, times: Array) -> tuple[Complex, Complex, Complex]:
        """What a unit state, a unit force and a unit rate of force each add to z after `times`."""
        growth = np.expm1(self.pole * times)
        return growth + 1, growth / self.pole, (growth - self.pole * times) / self.pole**2

    def _states(self, acceleration: Array, dt: float) -> Complex:
        decay, constant, ramp = (weight[0] for weight in self._weights(np.array([dt])))
        forcing = np.zeros(acceleration.size, dtype=complex)
        forcing[1:] = -constant * acceleration[:-1] - ramp / dt * np.diff(acceleration)
        return lfilter([1.0], [1.0, -decay], forcing)

    def _step_bounds(
        self, states: Complex, sampled: Array, acceleration: Array, slopes: Array, dt: float
    ) -> Array:
        """A bound on the response within each step, where it is a straight line plus a decaying sine."""
        line = acceleration[:-1] / self.pole + slopes / self.pole**2
        amplitude = self.omega**2 / self.pole.imag * np.abs(states[:-1] - line)
        return np.maximum(sampled[:-1], sampled[1:]) + amplitude * min((self.omega * dt) ** 2 / 8, 2)

    def _free_peak(self, state: complex) -> float:
        """The first extreme of the free vibration from `state`, where Im(sz) = 0."""
        time = -np.angle(self.pole * state) % math.pi / self.pole.imag
        return float(abs(self._pseudo(state * np.exp(self.pole * time))))
