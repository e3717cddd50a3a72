"""Against data/reference/expected.json: a mesh-converged OpenSees 3.7.1 model."""

import numpy as np
import pytest
from pytest import approx

import ddcd
from tests.support import EXPECTED, reference_case

POINTS = 0.015  # of damage


def _assert_damage(found, expected):
    assert found["members"] == approx(expected["members"], abs=POINTS)
    for role in ("beams", "columns", "bases", "overall"):
        assert found[role] == approx(expected[role], abs=POINTS)


@pytest.mark.parametrize("name", [name for name in EXPECTED if "pushover" in EXPECTED[name]])
def test_pushover(name):
    found, expected = ddcd.pushover(reference_case(name)).to_dict(), EXPECTED[name]["pushover"]
    assert found["status"] == "ok"
    _assert_damage(found["damage"], expected["damage"])
    for key in ("periods_s", "design_shear_kN", "roof_m", "base_shear_kN", "mass_kg"):
        assert found[key] == approx(expected[key], rel=0.01)
    assert found["max_drift"] == approx(expected["max_drift"], rel=0.02)
    assert found["curve"][0] == [0, 0]
    assert found["curve"][-1] == [found["roof_m"], found["base_shear_kN"]]


@pytest.mark.parametrize("name", [name for name in EXPECTED if "assess" in EXPECTED[name]])
def test_assess(name):
    found, expected = ddcd.assess(reference_case(name)).to_dict(), EXPECTED[name]["assess"]
    (scenario,) = found["scenarios"].values()
    assert found["status"] == "ok"
    _assert_damage(found["damage"], expected["damage"])
    assert found["mass_kg"] == approx(expected["mass_kg"], rel=0.001)
    assert scenario["base_shear_kN"] == approx(expected["base_shear_kN"], rel=0.01)
    moved, wanted = (
        np.array([each["nodes"][node] for node in expected["nodes"]]) for each in (scenario, expected)
    )
    assert (np.abs(moved - wanted) <= 0.01 * np.abs(wanted).max(axis=0) + 1e-9).all()
