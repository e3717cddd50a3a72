"""Expected values are the formulas of EN 1993-1-1 worked by hand, on catalogue properties."""

import pytest
from pytest import approx

from ddcd.codes.eurocode import en1993
from ddcd.model.sections.profiles import ISection, Tube
from ddcd.model.steel import Steel

S235 = Steel(235e3, 360e3, gamma_m=1.0)
HEB200 = ISection("HEB200", "HEB", 0.2, 0.2, 0.009, 0.015, 0.018)
HEA300 = ISection("HEA300", "HEA", 0.29, 0.3, 0.0085, 0.014, 0.027)
IPE600 = ISection("IPE600", "IPE", 0.6, 0.22, 0.012, 0.019, 0.024)


def test_a_flange_loses_class_with_the_grade():
    # c/t = 8.48
    assert [en1993.section_class(HEA300, fy) for fy in (235e3, 275e3, 355e3)] == [1, 2, 3]


def test_a_web_loses_class_under_compression():
    # c/t = 42.83 is the class 1 limit at α = 0.788, which is 835 kN.
    assert [en1993.section_class(IPE600, 235e3, n) for n in (-500, 0, 830, 840, 3666)] == [1, 1, 1, 2, 4]
    assert en1993.class_1_ratio(IPE600, 235e3, 835) == approx(1, abs=0.002)


def test_a_tube_is_classed_by_its_diameter_over_its_wall():
    tubes = [Tube("tube", "CHS", 0.2, 0.2 / ratio) for ratio in (49, 69, 89, 91)]
    assert [en1993.section_class(tube, 235e3) for tube in tubes] == [1, 2, 3, 4]


def test_resistances_of_heb200():
    # A = 7808 mm², Av = 2483 mm², Wpl = 642.5 cm³, iz = 50.7 mm
    assert en1993.shear_resistance(HEB200, S235) == approx(336.9, rel=1e-3)
    assert en1993.moment_resistance(HEB200, S235, 100, 160) == approx(151.0, rel=1e-3)
    assert en1993.moment_resistance(HEB200, S235, 917.4) == approx(85.4, rel=1e-3)
    assert en1993.moment_resistance(HEB200, S235, 0, 336.9) == approx(135.7, rel=1e-3)
    assert en1993.buckling_resistance(HEB200, S235, 4.757, weak=True) == approx(0.5399 * 1835, rel=2e-3)


@pytest.mark.parametrize(("curve", "chi"), [("a", 0.6656), ("b", 0.5970), ("c", 0.5399), ("d", 0.4671)])
def test_buckling_curves(curve, chi):
    assert en1993.buckling_reduction(1.0, curve) == approx(chi, abs=1e-4)
    assert en1993.buckling_reduction(0.1, curve) == 1


def test_beam_column_interaction():
    # λ = 1 at 8.02 m on curve b, so n = 0.5 and kyy = 0.9·1.4.
    assert en1993.in_plane_ratio(HEB200, S235, 8.02, 547.7, 60.4, 0.9) == approx(1.004, abs=2e-3)


def test_sway_imperfection():
    assert en1993.sway_imperfection(3, 1) == approx(1 / 200)
    assert en1993.sway_imperfection(36, 4) == approx(0.002635, rel=1e-3)
