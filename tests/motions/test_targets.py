"""Scaled, matched and artificial records, against the rules of EN 1998-1, 3.2.3.1."""

from functools import partial

import numpy as np
import pytest

import ddcd
from ddcd.codes.eurocode.en1998 import elastic_spectrum
from ddcd.motions.measures import ground_motion, significant_duration
from ddcd.motions.scaling import factor_for_pga, factor_for_sa
from ddcd.motions.spectra import corner_periods, response_spectrum

SOIL_B = partial(elastic_spectrum, ag=0.3, soil="B")
SOIL_D = partial(elastic_spectrum, ag=0.2, soil="D")
STILL = ddcd.Record("still", 0.01, np.zeros(2000))


@pytest.fixture(scope="module")
def artificial():
    return ddcd.artificial_record(SOIL_B, seed=1).record


def burst(seed):
    samples = np.random.default_rng(seed).normal(size=600) * np.hanning(600)
    return ddcd.Record(f"burst-{seed}", 0.02, 0.1 * samples)


def ratios(record, target, shortest, longest):
    periods = np.geomspace(shortest, longest, 233)
    return response_spectrum(record, periods) / [target(period) for period in periods]


def test_an_artificial_record_follows_its_spectrum(artificial):
    assert ratios(artificial, SOIL_B, 0.05, 4) == pytest.approx(1, abs=0.1)
    assert artificial.pga >= 0.3 * 1.2
    assert significant_duration(artificial) >= 10
    assert corner_periods(artificial)[0] == pytest.approx(0.5, rel=0.1)


def test_an_artificial_record_ends_at_rest_where_it_began(artificial):
    velocity, displacement = ground_motion(artificial)
    assert (velocity[-1], displacement[-1]) == pytest.approx((0, 0), abs=1e-9)
    # The design ground displacement of 3.2.2.4 is 0.025·ag·S·TC·TD.
    assert np.abs(displacement).max() < 3 * 0.025 * 0.3 * 9.81 * 1.2 * 0.5 * 2


def test_the_same_seed_gives_the_same_record(artificial):
    assert np.array_equal(ddcd.artificial_record(SOIL_B, seed=1).record.acceleration, artificial.acceleration)


def test_a_matched_record_follows_the_new_spectrum_and_resembles_the_old_record(artificial):
    match = ddcd.match_spectrum(artificial, SOIL_D, (0.2, 2))
    found = ratios(match.record, SOIL_D, 0.2, 2)
    assert found == pytest.approx(1, abs=0.1)
    assert (match.lowest_ratio, match.highest_ratio) == pytest.approx((found.min(), found.max()), abs=0.01)
    assert np.corrcoef(match.record.acceleration, artificial.acceleration)[0, 1] > 0.85


def test_a_spectrum_that_no_record_has_is_not_reported_as_matched():
    assert not ddcd.match_spectrum(
        burst(0), lambda period: 1 if period < 1 else 0.01, (0.8, 1.2)
    ).within_tolerance


def test_scaling_to_a_pga_and_to_an_ordinate():
    record = burst(0)
    assert record.scaled(factor_for_pga(record, 0.35)).pga == pytest.approx(0.35)
    assert response_spectrum(record.scaled(factor_for_sa(record, 0.6, 1.1)), 1.1) == pytest.approx(0.6)


@pytest.mark.parametrize("t1", [0.15, 0.8, 2.0])
def test_a_scaled_set_meets_both_rules_with_the_least_factor(t1):
    records = [burst(seed) for seed in range(3)]
    scaling = ddcd.scale_set(records, SOIL_D, t1)
    scaled = [record.scaled(factor) for record, factor in zip(records, scaling.factors, strict=True)]
    lowest = np.mean([ratios(record, SOIL_D, 0.2 * t1, 2 * t1) for record in scaled], axis=0).min()
    pga = np.mean([record.pga for record in scaled]) / (0.2 * 1.35)
    assert 1 <= min(lowest / 0.9, pga) < 1.01
    assert scaling.enough_records


def test_two_records_are_too_few_for_a_set():
    scaling = ddcd.scale_set([burst(0), burst(1)], SOIL_D, 0.2)
    assert not scaling.enough_records
    assert "at least 3" in scaling.warnings[-1]


@pytest.mark.parametrize(
    "call",
    [
        lambda: factor_for_pga(STILL, 0.3),
        lambda: factor_for_sa(burst(0), -1, 1),
        lambda: ddcd.scale_set([], SOIL_B, 1),
        lambda: ddcd.scale_set([STILL], SOIL_B, 1),
        lambda: ddcd.match_spectrum(STILL, SOIL_B),
        lambda: ddcd.match_spectrum(burst(0), SOIL_B, (2, 1)),
        lambda: ddcd.match_spectrum(burst(0), SOIL_B, (1, 10)),
        lambda: ddcd.match_spectrum(burst(0), lambda period: 0),
        lambda: ddcd.artificial_record(SOIL_B, seed=-1),
        lambda: ddcd.artificial_record(SOIL_B, seed=1, dt=0.1),
        lambda: ddcd.artificial_record(SOIL_B, seed=1, duration=0.02),
        lambda: ddcd.artificial_record(SOIL_B, seed=1, duration=1e9),
    ],
)
def test_what_cannot_be_done_is_an_input_error(call):
    with pytest.raises(ddcd.InputError):
        call()
