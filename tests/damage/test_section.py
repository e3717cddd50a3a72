"""Section damage as Kamaris, Hatzigeorgiou and Beskos (2009) define it, worked out by its closed form."""

import pytest
from pytest import approx

from ddcd.damage import scale
from tests.support import PLAIN_STEEL, cantilever, solved

# `solved` combines the load cases itself.
pytestmark = pytest.mark.filterwarnings("ignore:.*in no combination")


def damage(section, steel, axial, moment, curves="formulas"):
    loads = {"Q": {"nodes": {"tip": [0, -axial, moment]}}}
    analysis = {"geometry": "linear", "damage_curves": curves}
    return solved(cantilever(section, 0.1, steel, loads=loads, analysis=analysis)).damage


@pytest.mark.parametrize(
    ("axial", "moment", "expected"), [(0, 160, 0.4324), (500, 120, 0.2757), (500, 60, 0), (2000, 0, 0.3741)]
)
def test_heb200_in_s235(axial, moment, expected):
    found = damage("HEB200", {"grade": "S235"}, axial, moment)
    assert (found.bases, found.columns, found.overall, found.beams) == approx(
        (expected,) * 3 + (0,), abs=5e-4
    )


def test_a_bars_fibres_give_the_formulas_parabola_and_an_i_sections_lie_inside_it():
    bar = {"b": "100 mm", "h": "200 mm"}
    exact = damage(bar, PLAIN_STEEL, 2000, 220).overall
    assert damage(bar, PLAIN_STEEL, 2000, 220, "fibres").overall == approx(exact, abs=0.005)
    by_formula = damage("HEB200", {"grade": "S235"}, 500, 120).overall
    assert damage("HEB200", {"grade": "S235"}, 500, 120, "fibres").overall > by_formula + 0.02


def test_the_scale_changes_from_low_to_high_rise_above_six_storeys():
    assert [scale.damage_limit("LS", storeys) for storeys in (6, 7)] == [0.40, 0.15]
    assert [scale.level_of(drift, scale.drift_limit) for drift in (0.007, 0.01, 0.04, 0.06)] == [
        "IO",
        "LS",
        "CP",
        None,
    ]
