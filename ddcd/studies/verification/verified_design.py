"""A design that time histories have checked, and that is resized until they pass where that is asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from ddcd.analysis.seismic.spectrum import spectrum_of
from ddcd.checks.assessment import assess
from ddcd.checks.verdict import Judged, Verdict
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.model.reportable import Reportable
from ddcd.search.sizing.design import design
from ddcd.search.sizing.result import Design
from ddcd.studies.runs.record_set import Records, artificial_records, read_records
from ddcd.studies.verification.comparison import RECORDS_FOR_A_MEAN, Verification, verify, with_levels
from ddcd.studies.verification.tightening import tightened

_MOST_ROUNDS = 8
_LEAST_SHARE = 0.25


class Round(NamedTuple):
    """`mass_kg` is None where no frame met the tightened targets."""

    mass_kg: float | None
    outcome: str


@dataclass(frozen=True)
class VerifiedDesign(Judged, Reportable):
    """`design` is judged by the case's own targets. Without a design there is no `verification`."""

    report_kind = "verified_design"
    design: Design
    verification: Verification | None
    rounds: Sequence[Round]
    inputs: Sequence[Path]

    @property
    def case(self) -> Case:
        return self.design.case

    @property
    def status(self) -> str:
        has_failed = self.verification and self.verification.status == "not_converged"
        return "not_converged" if has_failed else self.design.status

    @property
    def verdict(self) -> Verdict:
        return Verdict.of_all(each.verdict for each in (self.design, self.verification) if each)

    @property
    def warnings(self) -> list[str]:
        own = self.verification.warnings if self.verification else ()
        return list(dict.fromkeys([*self.design.warnings, *own]))

    def to_dict(self) -> dict[str, Any]:
        own: dict[str, Any] = {"verification": None}
        if self.verification:
            rounds = [each._asdict() for each in self.rounds]
            own["verification"] = self.verification.to_dict() | {"rounds": rounds}
            own["message"] = f"{self.design.message} {self.verification.message}"
        verdict = {"status": self.status, "meets_targets": self.meets_targets, "warnings": self.warnings}
        return self.design.to_dict() | verdict | own


def verified_design(
    case: Case,
    records: Records | None = None,
    *,
    tighten: bool = False,
    dt: float | None = None,
    units: str | None = None,
    channel: int = 1,
    **options: Any,
) -> VerifiedDesign:
    """Design with `options`, then shake the frame: by default with seven artificial records.

    `tighten` lowers the pushover's targets and designs again, until the mean meets the case's own.
    """
    spectrum_of(case)
    if tighten and options.get("ec3"):
        raise InputError("a design to EN 1993-1-1 has no damage targets to tighten. Ask for one of the two.")
    sources = artificial_records(case, RECORDS_FOR_A_MEAN) if records is None else records
    given = read_records(sources, dt=dt, units=units, channel=channel)
    if given.problems:  # A verdict on a part of the set would pass for one on all of it.
        raise InputError(*given.problems)

    def checked(result: Design) -> Verification:
        """Against the case's own targets, whatever the frame was sized for."""
        found = verify(replace(case, frame=result.case.frame), given.records, options.get("workers"))
        return replace(found, warnings=[*given.warnings, *found.warnings])

    first, inputs = design(case, **options), (*case.source.inputs, *given.files)
    if not first.found:
        return VerifiedDesign(first, None, (), inputs)
    verification = checked(first)
    result = VerifiedDesign(first, verification, [_round(first, verification)], inputs)
    again: dict[str, Any] = options | {"prove": False, "compare": False}
    if tighten:
        result = _tightened(result, checked, lambda asked: design(asked, **again))
    if result.verification and (estimate := result.design.assessment.estimate):
        verification = with_levels(result.verification, estimate.levels, options.get("workers"))
        result = replace(result, verification=verification)
    return result


def _tightened(
    result: VerifiedDesign, checked: Callable[[Design], Verification], size: Callable[[Case], Design]
) -> VerifiedDesign:
    """Where a cut leaves no design, half of it is tried."""
    first, verification, rounds = result.design, result.verification, list(result.rounds)
    latest, tried, share, analyses = first, first, 1.0, first.analyses
    assert verification is not None
    while not (verification.meets_targets or verification.status == "not_converged" or tried.stopped):
        if len(rounds) == _MOST_ROUNDS or share < _LEAST_SHARE:
            break
        tried = size(tightened(latest.case, verification, share))
        analyses += tried.analyses
        if tried.found:
            latest, verification = tried, checked(tried)
            rounds.append(_round(latest, verification))
        else:
            rounds.append(Round(None, "No frame was found that meets the tightened targets."))
            share /= 2
    if latest is not first:
        history = [*first.history, first.history[-1]._replace(analyses=analyses, cost=latest.cost or 0.0)]
        first = replace(
            first,
            assessment=assess(verification.case),
            optimality="local",
            cost=latest.cost,
            obstacles=(),
            history=history,
        )
    chosen = replace(first, analyses=analyses, stopped=tried.stopped)
    return VerifiedDesign(chosen, verification, rounds, result.inputs)


def _round(result: Design, verification: Verification) -> Round:
    misses = verification.misses if verification.status == "ok" else []
    if not misses:
        return Round(result.mass_kg, verification.message)
    worst = max(misses, key=lambda miss: miss.mean - (miss.limit or 0))
    return Round(result.mass_kg, f"Missed: {worst}.")
