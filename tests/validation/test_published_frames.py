"""The 54 moment frames of Kamaris, Vallianatou and Beskos (2012)."""

from pytest import approx

import ddcd
from tests.support import moment_frame, published

FRAMES = published("moment_frames")


def test_periods_agree_with_opensees():
    for row in FRAMES:
        expected = float(row["T1_opensees_s"]), float(row["T2_opensees_s"])
        assert ddcd.modes(moment_frame(row)).periods[:2] == approx(expected, rel=0.002, abs=0.001)


def test_first_periods_agree_with_the_paper_but_for_two_misprints():
    missed = []
    for row in FRAMES:
        case = moment_frame(row, self_weight=True, analysis={"shear_deformation": True})
        # The paper prints two decimals.
        if ddcd.modes(case).periods[0] != approx(float(row["T1_published_s"]), rel=0.02, abs=0.005):
            missed.append(row["T1_published_s"])
    assert (len(FRAMES), sorted(missed)) == (54, ["1.56", "1.88"])


def test_all_are_traced_to_three_percent_roof_drift():
    for row in FRAMES:
        result = ddcd.pushover(moment_frame(row))
        assert result.status == "ok", row["sections"]
        assert result.roof == approx(0.09 * int(row["storeys"]))
