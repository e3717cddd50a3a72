"""Displacement/damage-controlled design of composite frames (Serras, Skalomenos and Hatzigeorgiou 2021).

The drift that their formulas estimate at each performance level is one more requirement of the design
earthquake. The estimated damage is shown beside its limits, and only warns.
"""

from functools import partial

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.analysis.seismic.spectrum import Spectrum
from ddcd.arrays import Floats
from ddcd.checks.requirement import Requirement, limited
from ddcd.estimates.estimate import estimate
from ddcd.estimates.inputs import published_formulas
from ddcd.estimates.levels import LEVELS, Level
from ddcd.estimates.result import Estimate
from ddcd.estimates.values import DRIFT, apply
from ddcd.model.formula import Formula
from ddcd.model.steel import MPA


def level_checks(structure: Structure) -> list[Requirement]:
    """None unless the formulas are for such a frame, on its soil."""
    case, seismic = structure.case, structure.case.seismic
    if not (case.limits.performance_levels and seismic and seismic.ag and seismic.soil in ("B", "D")):
        return []
    if case.frame.has_braces or not any(structure.composites):
        return []
    formulas = [each for each in published_formulas("composite", seismic.soil) if each.result == DRIFT]
    return [
        requirement
        for level in LEVELS
        if level.drift_limit
        for requirement in limited(
            "performance_levels", [f"level {level.name}"], partial(_drift, formulas, level), level.drift_limit
        )
    ]


def _drift(formulas: list[Formula], level: Level, push: StaticResult) -> Floats:
    case = push.case
    assert isinstance(push, PushoverResult) and case.seismic and case.concrete
    period = push.periods[0]
    sa = level.multiplier * Spectrum(case.seismic, case.seismic.ag or 0.0).elastic(period)
    known = {
        "storeys": push.structure.storey_count,
        "fy": case.steel.fy / MPA,
        "fc": case.concrete.fc / MPA,
    }
    return np.array([apply(formulas, known | {"t1": period, "sa": sa})[DRIFT].value])


def estimated_levels(structure: Structure) -> Estimate | None:
    """The whole table, where the case asks for its levels."""
    if not level_checks(structure):
        return None
    return estimate(structure.case, {"storeys": structure.storey_count})
