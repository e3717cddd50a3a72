"""Against the curve of Sakino, Nakahara, Morino and Nishiyama (2004), and finite differences."""

import numba
import numpy as np
import pytest
from pytest import approx

from ddcd.kernel.compile.simd import read, write
from ddcd.kernel.data.section import Concrete
from ddcd.kernel.data.structs import zeroed
from ddcd.kernel.materials import sakino_concrete

STRENGTH, PEAK, MODULUS, W = 30e3, 0.002, 30e6, 0.9
V = MODULUS * PEAK / STRENGTH
X = np.array([0.1, 0.5, 0.9, 1.0, 1.2, 2.0, 4.0, 8.0])


@numba.njit
def _respond(concretes, history, strain, should_commit, result):
    stress, tangent = sakino_concrete.trial(concretes[0], history, 0, read(strain, 0))
    write(result, 0, stress)
    write(result, 8, tangent)
    if should_commit:
        sakino_concrete.commit(concretes[0], history, 0, 0, read(strain, 0))


@pytest.fixture
def fibres():
    """Takes eight strains, and gives the stresses and the tangents."""
    concretes, history = zeroed(Concrete, 1), np.zeros(8)
    concretes["modulus"], concretes["strength"], concretes["peak_strain"] = MODULUS, STRENGTH, PEAK
    concretes["v"], concretes["w"] = V, W

    def respond(strain, commit=False):
        result = np.zeros((2, 8))
        _respond(concretes, history, np.ones(8) * strain, commit, result)
        return result

    return respond


def test_compression_follows_the_curve_and_peaks_at_the_strength(fibres):
    stress, tangent = fibres(-PEAK * X)
    assert stress == approx(-STRENGTH * (V * X + (W - 1) * X**2) / (1 + (V - 2) * X + W * X**2))
    assert (stress[3], tangent[3]) == approx((-STRENGTH, 0), abs=1e-6)


def test_it_takes_nothing_in_tension_or_once_it_is_crushed(fibres):
    assert not fibres(PEAK * X).any()
    assert not fibres(-PEAK * (V / (1 - W) + X)).any()


def test_it_unloads_with_the_initial_modulus_until_the_crack_opens(fibres):
    peak = fibres(-2 * PEAK, commit=True)[0]
    back = PEAK * X / 4
    assert fibres(-2 * PEAK + back)[0] == approx(np.minimum(peak + MODULUS * back, 0))


@pytest.mark.parametrize("earlier", [0.0, -1.3 * PEAK])
def test_the_tangent_is_the_slope_of_the_stress(fibres, earlier):
    fibres(earlier, commit=True)
    strains, step = -1.03 * PEAK * X, 1e-9
    slopes = (fibres(strains + step)[0] - fibres(strains - step)[0]) / (2 * step)
    assert fibres(strains)[1] == approx(slopes, rel=1e-5)
