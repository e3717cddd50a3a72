"""The target displacement of the roof, by the N2 or the coefficient method, from a capacity curve.

The curve is given as `roof` in m and `shear` in kN, both positive.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ddcd.analysis.seismic.action import SeismicAction
from ddcd.analysis.seismic.spectrum import Spectrum
from ddcd.arrays import Floats
from ddcd.codes.eurocode import en1998
from ddcd.codes.us import asce41
from ddcd.model.steel import GRAVITY


def spectral_displacement(spectrum: Spectrum, period: float) -> float:
    """SDe = Se·(T/2π)² in m, EN 1998-1 3.2.2.2(5)."""
    return spectrum.elastic(period) * GRAVITY * (period / (2 * math.pi)) ** 2


def target_displacement(action: SeismicAction, spectrum: Spectrum, roof: Floats, shear: Floats) -> float:
    """The least displacement d at which the method, applied to the curve up to d, gives d again.

    A result beyond the curve's end means that the curve is too short.
    """
    from scipy.optimize import brentq

    # Where the roof turns back, the frame would jump ahead.
    onward = roof >= np.maximum.accumulate(roof)
    roof, shear = roof[onward], shear[onward]
    method = partial(_n2 if action.seismic.target == "N2" else _asce41, action, spectrum)
    excess = partial(_excess, method, roof, shear)
    low = 1e-9 * roof[1]
    for high in roof[1:].tolist():
        if excess(high) <= 0:
            return float(brentq(excess, low, high, rtol=1e-10)) if excess(low) > 0 else low
        low = high
    return low + excess(low)


def _excess(method: Callable[[Floats, Floats], float], roof: Floats, shear: Floats, end: float) -> float:
    """The target from the curve up to `end`, less `end`."""
    before = roof < end
    return method(np.append(roof[before], end), np.append(shear[before], np.interp(end, roof, shear))) - end


def _n2(action: SeismicAction, spectrum: Spectrum, roof: Floats, shear: Floats) -> float:
    """EN 1998-1 Annex B, with dm* at the end of the curve and Fy* its peak."""
    shape = action.shape / (action.shape @ action.structure.roof_weights[:, 0])
    mass = float(action.masses @ shape)
    participation = mass / float(action.masses @ shape**2)
    strength = float(shear.max())
    at_yield = 2 * float(roof[-1] - np.trapezoid(shear, roof) / strength)
    period = 2 * math.pi * math.sqrt(mass * at_yield / strength)
    ratio = spectrum.elastic(period) * GRAVITY * mass * participation / strength
    elastic = spectral_displacement(spectrum, period)
    return participation * en1998.n2_target(elastic, period, spectrum.corner, ratio)


def _asce41(action: SeismicAction, spectrum: Spectrum, roof: Floats, shear: Floats) -> float:
    """ASCE 41-17 equation 7-28."""
    rising = slice(int(shear.argmax()) + 1)
    strength, stiffness = _bilinear(roof[rising], shear[rising])
    period = action.modes.periods[0] * math.sqrt(shear[1] / roof[1] / stiffness)
    storeys, weight = action.structure.storey_count, GRAVITY * float(action.masses.sum())
    ratio = spectrum.elastic(period) * asce41.mass_factor(storeys, period) * weight / strength
    factors = asce41.c0(storeys) * asce41.c1(ratio, period, action.seismic.soil) * asce41.c2(ratio, period)
    return factors * spectral_displacement(spectrum, period)


def _bilinear(roof: Floats, shear: Floats) -> tuple[float, float]:
    """Vy by equal areas, infinite before yield, and Ke, the secant at 0.6·Vy: ASCE 41-17 7.4.3.2.4."""
    end, peak, area = float(roof[-1]), float(shear[-1]), float(np.trapezoid(shear, roof))
    strength = peak
    for _ in range(30):
        stiffness = 0.6 * strength / float(np.interp(0.6 * strength, shear, roof))
        plastic = end - peak / stiffness
        if plastic < 0.01 * end:
            return math.inf, stiffness
        strength = min(max((2 * area - peak * end) / plastic, 0.05 * peak), peak)
    return strength, stiffness
