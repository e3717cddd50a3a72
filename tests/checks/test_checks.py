"""The checks beside damage, against hand calculations with the published properties of each section."""

import math

import pytest
from pytest import approx

import ddcd
from tests.checks.cases import FY, E, beam, check, moment_at, post, two_storeys

I_IPE300, WPL_IPE300, AV_IPE300 = 8356e-8, 628.4e-6, 25.68e-4
A_HEB200, I_HEB200, WPL_HEB200, RZ_HEB200 = 78.08e-4, 5696e-8, 642.5e-6, 0.0507
SERVICE = {"SLS": {"G": 1.0}}


def test_deflection_of_a_simple_span():
    found = check(ddcd.assess(beam(20, service=SERVICE)), "deflection")
    assert found.value == approx(5 * 20 * 6**3 / (384 * E * I_IPE300), rel=2e-3)


def test_cutting_a_span_into_members_does_not_hide_its_deflection():
    members = {
        "span": {"from": "A", "to": "M", "section": "IPE300"},
        "rest": {"from": "B", "to": "M", "section": "IPE300"},
    }
    loads = {"G": {"members": {"span": 20, "rest": 20}}}
    cut = beam(nodes={"M": [2, 0]}, members=members, loads=loads, service=SERVICE)
    whole = beam(20, service=SERVICE)
    assert check(ddcd.assess(cut), "deflection").value == approx(
        check(ddcd.assess(whole), "deflection").value, rel=5e-3
    )


def test_a_cantilever_deflects_against_twice_its_length():
    found = check(ddcd.assess(beam(2, supports={"A": "fixed", "B": None}, service=SERVICE)), "deflection")
    assert found.value == approx(2 * 6**4 / (8 * E * I_IPE300) / 12, rel=2e-3)


def test_drift():
    found = check(ddcd.assess(post(push=10, limits={"drift": 0.004})), "drift")
    assert (found.value, found.passed) == (approx(10 * 4**2 / (3 * E * I_HEB200), rel=2e-3), False)


def test_shear():
    assert check(ddcd.assess(beam(20)), "shear").value == approx(60 / (AV_IPE300 * FY / 3**0.5), rel=2e-3)


@pytest.mark.parametrize("length", [4.0, 2.0])
def test_weak_axis_buckling_between_restraints(length):
    slender = length / RZ_HEB200 / 93.9
    phi = 0.5 * (1 + 0.49 * (slender - 0.2) + slender**2)
    resistance = A_HEB200 * FY / (phi + math.sqrt(phi**2 - slender**2))
    member = {"from": "A", "to": "B", "section": "HEB200", "restraint": length}
    found = check(ddcd.assess(post(800, members={"post": member})), "weak_axis_buckling")
    assert found.value == approx(800 / resistance, rel=3e-3)


def test_theta_and_damage_limitation_of_one_mass():
    stiffness, seismic = 3 * E * I_HEB200 / 4**3, {"gravity": {"G": 1.0}, "ag": 0.2, "soil": "A", "q": 3}
    result = ddcd.assess(post(100, seismic=seismic))
    period = 2 * math.pi * math.sqrt(100 / 9.81 / stiffness)
    shear = 100 * 0.2 * 2.5 / 3 * 0.4 / period
    assert check(result, "theta").value == approx(100 * 3 / (stiffness * 4), rel=3e-3)
    assert check(result, "damage_limitation").value == approx(0.5 * 3 * shear / stiffness / 4, rel=3e-3)


def test_strong_columns_at_the_inner_joint():
    """The columns are too lightly loaded for their axial force to count."""
    found = check(
        ddcd.assess(two_storeys(frame={"columns": "HEB200"}, loads={"G": {"beams": 5}})), "strong_columns"
    )
    assert (found.subject, found.value) == ("joint N1.2", approx(WPL_HEB200 / WPL_IPE300, rel=2e-3))


def test_a_sway_imperfection_adds_its_moment():
    """φ = 1/200 for one column of 4 m, so 400 kN add 2 kN to the push. The comparison is without it."""
    push = moment_at(0.1, "HEB200") / 4
    found = check(ddcd.assess(post(400, push)), "sway_imperfection")
    assert found.value == approx(ddcd.assess(post(400, push + 2)).damage.bases, abs=1e-4)


FAILING = {
    "section_class": lambda limits: post(2000, section="IPE600", limits=limits),
    "deflection": lambda limits: beam(28, service=SERVICE, limits=limits),
    "shear": lambda limits: beam(1500, nodes={"B": [0.5, 0]}, limits=limits),
    "weak_axis_buckling": lambda limits: post(1500, limits=limits),
    "sway_imperfection": lambda limits: post(400, 25, targets={"columns": 0.0}, limits=limits),
    "damage_limitation": lambda limits: two_storeys(
        seismic={"ag": 0.4, "soil": "D"}, targets=None, limits=limits
    ),
    "strong_columns": lambda limits: two_storeys(frame={"beams": "IPE450"}, targets=None, limits=limits),
    "theta": lambda limits: post(
        200, seismic={"gravity": {"G": 1.0}, "ag": 0.05, "soil": "A", "q": 4}, limits=limits
    ),
}


@pytest.mark.parametrize("name", FAILING)
def test_a_check_is_always_reported_and_enforced_when_named(name):
    reported, enforced = ddcd.assess(FAILING[name]({})), ddcd.assess(FAILING[name]({name: True}))
    assert reported.meets_targets and name in reported.unenforced_failures
    assert not enforced.meets_targets and not check(enforced, name).passed


@pytest.mark.parametrize("name", ["point_damage", "plastic_rotation"])
def test_limits_on_the_hinges(name):
    elastic, yielded = (moment_at(damage, "HEB200") / 4 for damage in (-0.01, 0.4))
    assert ddcd.assess(post(push=elastic, limits={name: 0.001})).meets_targets
    assert [miss.check for miss in ddcd.assess(post(push=yielded, limits={name: 0.001})).misses] == [name]


def test_a_section_is_classed_at_its_axial_force():
    """The web of an IPE600 has c/t = 42.8: class 1 in bending, but not in compression (limit 33)."""
    assert not ddcd.assess(post(10, section="IPE600")).warnings
    pressed = ddcd.assess(post(2000, section="IPE600"))
    assert "class 1" in pressed.warnings[0]
    assert check(pressed, "section_class").value == approx(42.8 / 33, rel=2e-3)


def test_capacity_ratio_of_a_beam_is_elastic():
    """With fixed ends the elastic moment is wL²/12, however far it is beyond the plastic one."""
    result = ddcd.assess(beam(55, supports={"A": "fixed", "B": "fixed"}), ec3=True)
    assert result.capacity_ratios == {"span": approx(55 * 36 / 12 / (WPL_IPE300 * FY), rel=3e-3)}


def test_capacity_ratio_of_a_column_includes_the_imperfection_and_the_axial_force():
    n, a = 600 / (A_HEB200 * FY), 1 - 2 * 0.2 * 0.015 / A_HEB200
    expected = (20 + 600 / 200) * 4 / (WPL_HEB200 * FY * (1 - n) / (1 - a / 2))
    assert ddcd.assess(post(600, 20), ec3=True).capacity_ratios["post"] == approx(expected, rel=3e-3)
