"""Against the curves of Kamaris, Hatzigeorgiou and Beskos (2009), and AISC 360's equations H1-1."""

import numba
import pytest
from pytest import approx

from ddcd.kernel.data.section import FIRST_YIELD
from ddcd.kernel.sections import interaction
from tests.kernel.support import AREA, DEPTH, FU, FY, INERTIA, PLASTIC_MODULUS, one_member

ELASTIC_MODULUS = 2 * INERTIA / DEPTH


@numba.njit
def damage(sections, axial, moment):
    return interaction.signed_damage(sections[0], FIRST_YIELD, axial, moment)


@numba.njit
def plastic_moments(sections, axial):
    return interaction.plastic_moments(sections[0], axial)


@pytest.fixture(scope="module")
def sections():
    return one_member().domain.sections


@pytest.mark.parametrize("n", [0.0, 0.3, -0.8])
def test_damage_is_0_at_first_yield_and_1_at_failure(sections, n):
    assert damage(sections, n * FY * AREA, (1 - abs(n)) * FY * ELASTIC_MODULUS) == approx(0, abs=1e-12)
    assert damage(sections, n * FU * AREA, -(1 - n**2) * FU * PLASTIC_MODULUS) == approx(1)


def test_damage_is_linear_along_a_ray_and_negative_while_elastic(sections):
    at_yield, at_failure = FY * ELASTIC_MODULUS, FU * PLASTIC_MODULUS
    for share in -0.2, 0.3, 1.1:
        assert damage(sections, 0.0, at_yield + share * (at_failure - at_yield)) == approx(share)


@pytest.mark.parametrize(("n", "m"), [(0.0, 1.0), (0.1, 0.95), (-0.6, 0.45), (1.2, 0.0)])
def test_the_plastic_moment_falls_with_the_axial_force(sections, n, m):
    assert plastic_moments(sections, n * FY * AREA) == approx((m * FY * PLASTIC_MODULUS,) * 2)
