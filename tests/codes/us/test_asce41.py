"""Expected values are the formulas of ASCE 41 worked by hand."""

from pytest import approx

from ddcd.codes.us import asce41


def test_c0_is_interpolated_between_the_rows_of_its_table():
    assert [asce41.c0(n) for n in (1, 2, 3, 4, 5, 10, 30)] == approx([1, 1.2, 1.3, 1.35, 1.4, 1.5, 1.5])


def test_c1_and_c2():
    assert asce41.c1(4, 0.5, "C") == approx(1.2)
    assert asce41.c1(4, 0.1, "B") == approx(1 + 3 / 3.6)
    assert asce41.c2(4, 0.5) == approx(1.045)
    assert asce41.c1(4, 1.0, "C") == asce41.c2(4, 0.8) == asce41.c1(0.5, 0.3, "C") == asce41.c2(0.5, 0.3) == 1


def test_mass_factor():
    assert [asce41.mass_factor(*frame) for frame in [(2, 0.5), (3, 0.5), (9, 1.5)]] == [1, 0.9, 1]
