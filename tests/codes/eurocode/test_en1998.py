"""Expected values are the formulas of EN 1998-1 worked by hand."""

import pytest
from pytest import approx

from ddcd.codes.eurocode import en1998


@pytest.mark.parametrize(
    ("period", "elastic", "design"),
    [(0.0, 0.54, 0.36), (0.1, 0.945, 0.34875), (0.5, 1.35, 0.3375), (1.6, 0.675, 0.16875), (4, 0.135, 0.08)],
)
def test_the_four_branches_on_soil_d(period, elastic, design):
    assert en1998.elastic_spectrum(period, 0.4, "D") == approx(elastic)
    assert en1998.design_spectrum(period, 0.4, "D", 4) == approx(design)


def test_type_2_and_damping():
    assert en1998.elastic_spectrum(0.5, 0.1, "C", 2) == approx(0.1875)
    assert en1998.elastic_spectrum(0.3, 1, "A", damping=0.15) == approx(2.5 * 0.5**0.5)
    assert en1998.damping_correction(0.5) == 0.55


def test_lambda_needs_three_storeys_and_a_short_period():
    found = [en1998.correction_factor(period, 0.5, storeys) for period, storeys in [(1, 3), (1, 2), (1.1, 3)]]
    assert found == [0.85, 1, 1]


def test_n2_amplifies_only_short_yielding_frames():
    assert en1998.n2_target(0.04, 0.25, 0.5, 2) == approx(0.06)
    assert en1998.n2_target(0.04, 0.25, 0.5, 0.8) == en1998.n2_target(0.04, 0.6, 0.5, 2) == 0.04
