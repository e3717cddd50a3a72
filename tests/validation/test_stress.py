"""The quick part of `python -m benchmarks.stress`."""

from dataclasses import replace

import pytest

import ddcd
from benchmarks import agreement, equilibrium
from benchmarks.frames import random_frame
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


# Small frames: with P-Δ, on pinned bases, corotational, and without hardening.
@needs_opensees
@pytest.mark.parametrize("seed", [861, 635, 1090, 1863])
def test_random_frames_agree_with_opensees(seed):
    gap, remark = agreement.compare(random_frame(seed))
    assert gap < agreement.TOLERANCE, remark
