"""Against the bowed elastic strut (Timoshenko and Gere 1961, 1.12), a bar in tension, and differences."""

import numpy as np
import pytest
from pytest import approx

from tests.kernel.support import FY, HARDENING, LENGTH, E, OneElement

SIDE, BOW = 0.04, 1 / 500
BAR = {"role": "brace", "section": {"b": f"{SIDE} m", "h": f"{SIDE} m"}}
AREA, YIELD_ELONGATION = SIDE**2, FY / E * LENGTH
EULER = np.pi**2 * E * SIDE**4 / 12 / LENGTH**2


@pytest.mark.parametrize("share", [0.3, 0.7, 0.9])
def test_a_brace_shortens_as_its_bow_is_amplified(share):
    # A parabola's first sine term is 32/π³ of its height.
    bow = 32 / np.pi**3 * BOW * LENGTH
    bowing = np.pi**2 * bow**2 / (4 * LENGTH) * (1 / (1 - share) ** 2 - 1)
    shortening = share * EULER * LENGTH / (E * AREA) + bowing
    assert OneElement(BAR).forces([-shortening, 0, 0], steps=10)[0] == approx(-share * EULER, rel=0.005)


@pytest.mark.parametrize("kind", [{}, {"tension_only": True}], ids=["brace", "tie"])
def test_in_tension_it_yields_at_its_squash_load(kind):
    force = OneElement(BAR | kind).forces([5 * YIELD_ELONGATION, 0, 0], steps=10)[0]
    assert force == approx(FY * AREA * (1 + 4 * HARDENING), rel=0.002)


def test_a_tie_is_slack_in_compression_and_until_its_plastic_elongation_is_taken_up():
    rig = OneElement(BAR | {"tension_only": True})
    assert rig.forces([-YIELD_ELONGATION, 0, 0])[0] == 0
    peak = rig.forces([5 * YIELD_ELONGATION, 0, 0])[0]
    rig.commit()
    assert rig.forces([3 * YIELD_ELONGATION, 0, 0])[0] == approx(0, abs=1e-9)
    assert rig.forces([4.5 * YIELD_ELONGATION, 0, 0])[0] == approx(peak - FY * AREA / 2)


@pytest.mark.parametrize(
    ("is_tie", "ductility"), [(False, -0.1), (False, -0.6), (False, -3), (False, 3), (True, 0.5), (True, 3)]
)
def test_the_tangent_is_the_slope_of_the_force(is_tie, ductility):
    rig = OneElement(BAR | {"tension_only": is_tie})
    stiffness, by_differences = rig.tangents([ductility * YIELD_ELONGATION, 0, 0], step=5e-6)
    assert stiffness[0, 0] == approx(by_differences[0, 0], rel=0.03)
