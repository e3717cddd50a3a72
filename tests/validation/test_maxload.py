"""The largest loads of the reference cases, against bisection on a mesh-converged OpenSees model."""

import json

import pytest

import ddcd
from tests.support import REFERENCE

ANSWERS = json.loads((REFERENCE / "expected.json").read_text())


@pytest.mark.parametrize("name", [name for name in ANSWERS if "maxload" in ANSWERS[name]])
def test_largest_load(name):
    expected = ANSWERS[name]["maxload"]
    result = ddcd.maxload(ddcd.load_case(REFERENCE / f"{name}.toml"), expected["load"])
    assert result.factor == pytest.approx(expected["factor"], rel=0.015)
