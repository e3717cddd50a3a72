"""Time histories against OpenSees models that are run here, under a pulse that yields the frame both ways."""

from dataclasses import replace

import numpy as np
import pytest

import ddcd
from benchmarks.peer_history import FibreModel, HingeModel
from ddcd.motions.record import Record
from tests.marks import needs_opensees
from tests.support import reference_case


@needs_opensees
@pytest.mark.parametrize(("name", "model"), [("fibre", FibreModel), ("hinge", HingeModel)])
def test_peaks_agree_within_3_percent(name, model):
    times = np.arange(0, 5, 0.01)
    pulse = 0.5 * np.exp(-((times - 2) ** 2)) * np.sin(2 * np.pi * times / 0.8)
    record, case = Record("pulse", 0.01, pulse), reference_case("history-3x3")
    case = replace(case, dynamics=replace(case.dynamics, model=name))
    ours = ddcd.history(case, record).to_dict()
    assert ours["status"] == "ok"
    assert ours["damage"]["beams"] > 0.1
    for key, theirs in model(case, record, record.dt).peaks().items():
        assert ours[key] == pytest.approx(theirs, rel=0.03)
