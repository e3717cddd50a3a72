"""The quick part of `python -m benchmarks.stress`."""

from dataclasses import replace

import pytest

import ddcd
from benchmarks import agreement, equilibrium
from benchmarks.frames import random_frame
from benchmarks.step_size import step_error
from benchmarks.stress import outline, push_frame
from tests.marks import needs_opensees


def test_random_frames_reach_their_target_or_collapse_in_equilibrium():
    statuses = set()
    for seed in range(25):
        result, unbalance = push_frame(seed)
        statuses.add(result.status)
        assert result.status != "not_converged", outline(seed)
        assert unbalance < equilibrium.TOLERANCE, outline(seed)
    assert statuses == {"ok", "collapse"}


def test_the_equilibrium_check_notices_a_missing_p_delta_effect():
    case = ddcd.build_case(**random_frame(1859))
    first_order = replace(case, analysis=replace(case.analysis, geometry="linear"))
    assert equilibrium.unbalance(case, ddcd.pushover(first_order)) > 10 * equilibrium.TOLERANCE


@pytest.mark.parametrize(("seed", "gamma_m"), [(1448, 1.1), (286, 1.098), (286, 1.11), (5033, 1.1)])
def test_a_falling_frame_near_a_fork_takes_the_path_of_short_steps(seed, gamma_m):
    """The same push in 300 steps is the reference. Long steps gather the drift in other storeys."""
    tables = random_frame(seed)
    case = ddcd.build_case(**{**tables, "steel": {**tables["steel"], "gamma_m": gamma_m}})
    assert step_error(case, ddcd.pushover(case)) < 0.01


# Small frames: with P-Δ, on pinned bases, corotational, and without hardening.
@needs_opensees
@pytest.mark.parametrize("seed", [861, 635, 1090, 1863])
def test_random_frames_agree_with_opensees(seed):
    gap, remark = agreement.compare(random_frame(seed))
    assert gap < agreement.TOLERANCE, remark
