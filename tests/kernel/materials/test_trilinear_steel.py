"""Against the closed form of Kamaris, Hatzigeorgiou and Beskos (2009), and finite differences."""

import numba
import numpy as np
import pytest
from pytest import approx

from ddcd.kernel.compile.simd import read, write
from ddcd.kernel.data.section import Steel
from ddcd.kernel.data.structs import zeroed
from ddcd.kernel.materials import trilinear_steel
from ddcd.kernel.materials.laws import ROW_LENGTH
from tests.kernel.support import FU, FY, HARDENING, E

YIELD = FY / E
ULTIMATE = YIELD + (FU - FY) / (HARDENING * E)
STRAINS = np.array([0.5 * YIELD, -0.9 * YIELD, 2 * YIELD, -7 * YIELD, 0.05, -0.07, 0.09, -0.2])


@numba.njit
def _respond(steels, history, strain, should_commit, result):
    stress, tangent = trilinear_steel.trial(steels[0], history, 0, read(strain, 0), 1.0)
    write(result, 0, stress)
    write(result, 8, tangent)
    if should_commit:
        write(result, 16, trilinear_steel.commit(steels[0], history, 0, 0, read(strain, 0)))


@pytest.fixture
def fibres():
    """Takes eight strains, and gives the stresses, the tangents and, after a commit, the elastic margins."""
    steels, history = zeroed(Steel, 1), np.zeros(ROW_LENGTH)
    steels["modulus"], steels["hardening_modulus"] = E, HARDENING * E
    steels["yield_strain"], steels["ultimate_strain"] = YIELD, ULTIMATE

    def respond(strain, commit=False):
        result = np.zeros((3, 8))
        _respond(steels, history, np.ones(8) * strain, commit, result)
        return result

    return respond


def test_first_loading_follows_the_three_lines(fibres):
    expected = np.sign(STRAINS) * np.interp(np.abs(STRAINS), [0, YIELD, ULTIMATE], [0, FY, FU])
    assert fibres(STRAINS)[0] == approx(expected, rel=2e-5)


def test_it_unloads_elastically_over_twice_the_yield_stress(fibres):
    peak = fibres(10 * YIELD, commit=True)[0]
    back = YIELD * np.array([0.1, 0.5, 1, 1.5, 1.99, 2.01, 3, 12])
    fall = E * np.minimum(back, 2 * YIELD) + HARDENING * E * np.maximum(back - 2 * YIELD, 0)
    assert peak - fibres(10 * YIELD - back)[0] == approx(fall, rel=1e-5)


def test_the_margin_is_the_strain_that_is_left_before_yield(fibres):
    assert fibres(STRAINS, commit=True)[2] == approx(YIELD - np.abs(STRAINS))


@pytest.mark.parametrize("earlier", [0.0, 4 * YIELD, -0.1])
def test_the_tangent_is_the_slope_of_the_stress(fibres, earlier):
    fibres(earlier, commit=True)
    strains, step = STRAINS * 1.01, 1e-7
    slopes = (fibres(strains + step)[0] - fibres(strains - step)[0]) / (2 * step)
    assert fibres(strains)[1] == approx(slopes, rel=1e-4)
