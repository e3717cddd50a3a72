"""Expected factors are closed forms for statically determinate members, unless a test says otherwise."""

import math

import pytest
from pytest import approx

import ddcd
from ddcd.checks.findings import Finding
from ddcd.search.largest_load.crossing import Sample, first_crossing
from tests.checks.cases import beam, moment_at, post, two_storeys

TARGETS = {"beams": 0.3}
LIMIT = moment_at(0.3, "IPE300") / 4.5  # kN/m
TWO_LOADS = {"loads": {"Q": {"members": {"span": 5}}}, "combinations": {"ULS": {"G": 1.0, "Q": 1.5}}}


@pytest.mark.parametrize("load", [1e-3, 10, 1e4])
def test_the_factor_at_any_scale_of_the_load(load):
    result = ddcd.maxload(beam(load, targets=TARGETS), "G")
    assert result.factor == approx(LIMIT / load, rel=5e-4)
    assert result.assessment.meets_targets and "span" in result.governed_by


def test_one_load_of_two_and_both_together():
    case = beam(10, targets=TARGETS, **TWO_LOADS)
    assert ddcd.maxload(case, "Q").factor == approx((LIMIT - 10) / 7.5, rel=5e-4)
    assert ddcd.maxload(case, ["G", "Q"]).factor == approx(LIMIT / 17.5, rel=5e-4)


def test_without_targets_the_limit_is_failure():
    assert ddcd.maxload(beam(10), "G").factor == approx(moment_at(1.0, "IPE300") / 45, rel=0.03)


def test_a_limit_can_govern():
    result = ddcd.maxload(post(push=10, limits={"drift": 0.002}), "W")
    assert result.factor == approx(0.002 * 3 * 210e6 * 5696e-8 / 160, rel=2e-3)
    assert "drift" in result.governed_by


def test_the_ground_acceleration():
    result = ddcd.maxload(two_storeys(), "seismic")
    below, above = (
        ddcd.assess(two_storeys(seismic={"ag": 0.3 * result.factor * by})) for by in (0.995, 1.005)
    )
    assert below.meets_targets and not above.meets_targets
    assert result.to_dict()["ag_g"] == approx(0.3 * result.factor)


@pytest.mark.parametrize("uplift", [False, True])
def test_targets_that_are_missed_before_the_load_starts_give_no_factor(uplift):
    loads = {"Q": {"members": {"span": -5 if uplift else 5}}}
    result = ddcd.maxload(beam(1.05 * LIMIT, targets=TARGETS, **TWO_LOADS | {"loads": loads}), "Q")
    assert (result.status, result.to_dict()["factor"]) == ("missed_at_start", None)
    assert "before Q" in result.message


def test_a_load_that_goes_straight_into_a_support_has_no_limit():
    result = ddcd.maxload(beam(**TWO_LOADS | {"loads": {"Q": {"nodes": {"A": [0, -5, 0]}}}}), "Q")
    assert (result.status, result.factor) == ("unbounded", None)


@pytest.mark.filterwarnings("ignore:loads.Q")
@pytest.mark.parametrize(
    ("load", "says"), [("X", "no load case"), ("Q", "no combination"), ("seismic", "ag")]
)
def test_a_load_that_cannot_be_varied_is_refused(load, says):
    with pytest.raises(ddcd.InputError, match=says):
        ddcd.maxload(beam(loads=TWO_LOADS["loads"]), load)


def _sample(factor, excess, undecided=False):
    return Sample(factor, Finding("damage", "damage", "ULS", "span", excess, 0.0, excess), undecided)


@pytest.mark.parametrize("peak", [0.4, 1.37, 2.9, 5.55])
def test_damage_that_falls_again_gives_the_first_crossing(peak):
    """The bump exceeds zero over 0.04 of the factor, which is less than a step of the scan."""

    def sample(factor):
        return _sample(factor, max(0.01 - 0.5 * abs(factor - peak), 0.1 * (factor - 7)))

    assert first_crossing(sample)[0].factor == approx(peak - 0.02, rel=2e-4)


def test_a_failure_of_the_solver_is_stepped_over_or_else_reported():
    def failing(low, high):
        return lambda f: _sample(f, 10, undecided=True) if low <= f <= high else _sample(f, f - 3)

    assert first_crossing(failing(2, 2))[0].factor == approx(3, rel=2e-4)
    assert first_crossing(failing(2, math.inf))[1].undecided
