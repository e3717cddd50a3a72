"""The reference designs: the lightest frames known from enumeration or search, confirmed in OpenSees.

`python -m benchmarks.design` runs the twenty-storey frame too, and every frame from three starts.
"""

import pytest

import ddcd
from benchmarks.design import ANALYSES, STARTS, started
from benchmarks.design_small import problem
from benchmarks.measure import converged
from ddcd.search.sizing import proof

RUNS = [("wind-2x2", "light"), *(("design-3x3", start) for start in STARTS), ("design-9x3", "nothing")]


@pytest.mark.parametrize(("name", "start"), RUNS)
def test_reference_design(name, start):
    result = ddcd.design(started(name, start))
    assert result.mass_kg <= 1.02 * converged(name, "design")["mass_kg"]
    assert result.analyses < ANALYSES[name]
    assert ddcd.assess(result.case).meets_targets


@pytest.mark.parametrize(("seed", "optimum"), [(0, 2222), (1, 1095), (2, 1638)])
def test_the_search_alone_finds_the_optimum(seed, optimum, monkeypatch):
    """The masses are those of the enumerations of `python -m benchmarks.design_small`."""
    monkeypatch.setattr(proof, "QUICK_WORK", 0)
    assert ddcd.design(problem(seed)).mass_kg == pytest.approx(optimum, abs=1)
