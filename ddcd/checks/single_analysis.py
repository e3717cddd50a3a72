"""One analysis with its verdict: a pushover, a time history or a cyclic test."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.cyclic import CyclicResult
from ddcd.analysis.procedures.history import HistoryResult, scale_for_base_shear, under_cycles
from ddcd.analysis.procedures.modal import modes
from ddcd.analysis.procedures.pushover import push
from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.checks.criteria.damage import damage_checks
from ddcd.checks.findings import Finding
from ddcd.checks.outcome import Outcome, Rule
from ddcd.checks.situations import Situation
from ddcd.checks.verdict import Judged, Verdict
from ddcd.files.case.reader import CaseLike, as_case
from ddcd.model.arguments import checks_arguments
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.motions.record import Record, require_positive

if TYPE_CHECKING:
    from ddcd.checks.assessment import Assessment


class Checked(Judged, AnalysisResult):
    """The result of an analysis, with the verdict on it.

    As a scenario of an assessment it has that scenario's checks. On its own it is held against [targets],
    and the limits on drift, point damage and plastic rotation.
    """

    report_kind = "scenario"
    label: str

    def __init__(self, result: AnalysisResult, outcome: Outcome | None = None) -> None:
        vars(self).update(vars(result))
        self._result = result
        if outcome:
            self._outcome = outcome

    @cached_property
    def _outcome(self) -> Outcome:
        case, direction = self.case, getattr(self, "direction", 0)
        situation = Situation(self.label, "seismic", case.targets, case.limits.drift, direction=direction)
        # These checks read only what every kind of analysis gives.
        return Outcome(Rule(situation, damage_checks(self.structure, situation)), cast(Any, self._result))

    @property
    def verdict(self) -> Verdict:
        return self._outcome.verdict

    @property
    def misses(self) -> list[Finding]:
        """Each place where a target or an enforced limit is missed, the worst first."""
        return self.verdict.misses

    @property
    def assessment(self) -> "Assessment":
        """An assessment of this analysis alone."""
        from ddcd.checks.assessment import Assessment

        return Assessment(self.structure, [self._outcome])

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | self.verdict.to_dict()


class Static(Checked, StaticResult):
    """The frame under one load combination."""


class Pushover(Checked, PushoverResult):
    """The frame pushed to its target displacement."""

    label = "seismic"


class History(Checked, HistoryResult):
    """The frame's response to a record."""

    report_kind, label = "history", "the time history"


class Cyclic(Checked, CyclicResult):
    """The frame's response to a cyclic static test."""

    report_kind, label = "cyclic", "the cyclic test"


def checked(outcome: Outcome) -> Static | Pushover:
    """The analysis of one of an assessment's outcomes, with its verdict."""
    return (Pushover if isinstance(outcome.scenario, PushoverResult) else Static)(outcome.scenario, outcome)


@checks_arguments
def pushover(case: CaseLike) -> Pushover:
    """Apply gravity, and push the frame towards +x to the target displacement of its [seismic] table.

    Args:
        case: A case, or the path of its file.

    Returns:
        The capacity curve, damage and forces, in kN and m, with the verdict on this one push.
    """
    return Pushover(push(Structure(as_case(case))))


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
    return History(HistoryResult(structure, record, float(scale), histories))


def cyclic(case: Case) -> Cyclic:
    """Take the roof through the cycles of the case's [cyclic] table, first towards +x, and back to zero."""
    return Cyclic(CyclicResult(_structure(case)))


def _structure(case: Case) -> Structure:
    structure = under_cycles(case)
    if case.limits.drift is not None and not structure.storeys:
        raise case.error("limits.drift cannot be checked in a frame without columns. Remove it.")
    return structure
