"""Time histories and cyclic tests, held against the case's targets."""

import math
from functools import cached_property
from typing import Any, cast

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.cyclic import CyclicResult
from ddcd.analysis.procedures.history import HistoryResult, scale_for_base_shear, under_cycles
from ddcd.analysis.procedures.modal import modes
from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.checks.assessment import Assessment
from ddcd.checks.criteria.damage import damage_checks
from ddcd.checks.findings import Finding
from ddcd.checks.rules import Outcome, Rule
from ddcd.checks.situations import Situation
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.motions.record import Record, require_positive


class Checked(AnalysisResult):
    """Of [limits], those on drift, point damage and plastic rotation apply."""

    label: str

    @cached_property
    def assessment(self) -> Assessment:
        situation = Situation(self.label, "seismic", self.case.targets, self.case.limits.drift)
        rule = Rule(situation, damage_checks(self.structure, situation))
        # These checks read only what every analysis leaves behind.
        return Assessment(self.structure, [Outcome(rule, cast(StaticResult, self))])

    @property
    def misses(self) -> list[Finding]:
        return self.assessment.misses

    @property
    def meets_targets(self) -> bool:
        return self.assessment.meets_targets

    def __getstate__(self) -> dict[str, Any]:
        """The assessment refers back to this result, so a copy makes its own."""
        return {name: value for name, value in vars(self).items() if name != "assessment"}

    def to_dict(self) -> dict[str, Any]:
        misses = [miss.to_dict() for miss in self.misses]
        return {**super().to_dict(), "meets_targets": self.meets_targets, "misses": misses}


class History(Checked, HistoryResult):
    report_kind = "history"
    label = "the time history"


class Cyclic(Checked, CyclicResult):
    report_kind = "cyclic"
    label = "the cyclic test"


def history(
    case: Case,
    record: Record,
    scale: float = 1.0,
    *,
    pga: float | None = None,
    sa: float | None = None,
    base_shear: float | None = None,
    histories: bool = False,
) -> History:
    """Shake the frame with the record times `scale`. `histories` keeps the response at every sample.

    In place of `scale`, the record may be scaled to a `pga` or to a 5%-damped `sa` at T1, both in g,
    or until the elastic frame's peak base shear is `base_shear`, in kN.
    """
    if sum(way is not None for way in (pga, sa, base_shear)) + (scale != 1) > 1:
        raise InputError("the record can be scaled in one way only. Give a factor, PGA, Sa or base shear.")
    if not math.isfinite(scale):
        raise InputError(f"the scale must be a finite number, not {scale:g}.")
    structure = _structure(case)
    if pga is not None:
        from ddcd.motions.scaling import factor_for_pga  # Spectra bring scipy, which is slow to import.

        scale = factor_for_pga(record, pga)
    elif sa is not None:
        from ddcd.motions.scaling import factor_for_sa

        scale = factor_for_sa(record, sa, modes(structure.case, 1).periods[0])
    elif base_shear is not None:
        require_positive("the base shear", base_shear)
        scale = scale_for_base_shear(case, record, base_shear)
    return History(structure, record, float(scale), histories)


def cyclic(case: Case) -> Cyclic:
    """Take the roof through the cycles of the case's [cyclic] table, first towards +x, and back to zero."""
    return Cyclic(_structure(case))


def _structure(case: Case) -> Structure:
    structure = under_cycles(case)
    if case.limits.drift is not None and not structure.storeys:
        raise case.error("limits.drift cannot be checked in a frame without columns. Remove it.")
    return structure
