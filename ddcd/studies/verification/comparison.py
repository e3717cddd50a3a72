"""A frame shaken by a set of records scaled to its spectrum, beside its pushover and its targets."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.modal import modes
from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.termination import Status
from ddcd.analysis.seismic.spectrum import spectrum_of
from ddcd.analysis.threads import in_threads
from ddcd.arrays import Floats
from ddcd.checks.criteria.damage import FAILURE, damage_checks, damage_target
from ddcd.checks.findings import TITLES, Finding
from ddcd.checks.single_analysis import History, history
from ddcd.checks.situations import Situation, situations
from ddcd.checks.verdict import Judged, Verdict, worst_status
from ddcd.estimates.levels import Performance
from ddcd.model.case import Case
from ddcd.motions.record import Record
from ddcd.motions.scaling import scale_set
from ddcd.studies.verification.levels import ShakenLevel

RECORDS_FOR_A_MEAN = 7  # EN 1998-1, 4.3.3.4.3(3)


class Place(NamedTuple):
    """Halves of members with one target. `member` is set where a member has its own."""

    group: str
    role: str
    member: str

    def __str__(self) -> str:
        return (self.member or self.group) + (", bases" if self.role == "bases" else "")


@dataclass(frozen=True)
class Comparison:
    """The largest value of one check at one place, by pushover and under each record.

    Values are negative while the place is elastic, and are shown as 0.
    """

    scenario: str
    check: str
    place: Place | None
    limit: float | None
    pushed: float
    shaken: Floats

    @property
    def subject(self) -> str:
        return str(self.place or TITLES[self.check])

    def _shown(self, values: Any) -> Floats:
        return np.clip(values, 0, 1 if self.place else None)

    @property
    def pushover(self) -> float:
        return float(self._shown(self.pushed))

    @property
    def mean(self) -> float:
        return float(self._shown(self.shaken).mean())

    @property
    def worst(self) -> float:
        return float(self._shown(self.shaken).max())

    @property
    def section_fails(self) -> bool:
        return self.place is not None and self.worst >= FAILURE

    @property
    def finding(self) -> Finding:
        """The mean against the limit, or the worst record where a section fails under it."""
        value, limit = (self.worst, FAILURE) if self.section_fails else (self.mean, self.limit)
        excess = math.inf if self.section_fails else -math.inf if limit is None else value - limit
        return Finding(self.check, self.check, self.scenario, self.subject, value, limit or 0.0, excess)

    @property
    def passed(self) -> bool:
        return self.finding.passed

    def text(self, value: float | None) -> str:
        form = {"drift": ".2%", "plastic_rotation": ".2f"}.get(self.check, ".1%")
        if value is None:
            return "-"
        text, limit = format(value, form), self.limit
        # A miss must not read the same as its limit.
        return f">{text}" if limit is not None and value > limit and text == format(limit, form) else text

    def __str__(self) -> str:
        where = f"{'damage of ' if self.place else ''}{self.subject} in {self.scenario}"
        if self.section_fails:
            return f"{where}: a section fails under at least one record"
        return f"{where}: a mean of {self.text(self.mean)} (at most {self.text(self.limit)})"

    def to_dict(self) -> dict[str, Any]:
        names = ("scenario", "check", "subject", "limit", "pushover", "mean", "worst", "passed")
        return {name: getattr(self, name) for name in names}


class Shaking(NamedTuple):
    scenario: str
    record: str
    factor: float
    status: Status
    max_drift: float
    damage: float


@dataclass(frozen=True)
class Verification(Judged):
    """`factors` scale `records` to the spectrum of [seismic]. A hazard scales them further, by its ag."""

    case: Case
    records: Sequence[Record]
    factors: Sequence[float]
    runs: Sequence[Shaking]
    comparisons: Sequence[Comparison]
    warnings: Sequence[str]
    levels: Sequence[ShakenLevel] = ()

    def count(self, status: str) -> int:
        return sum(run.status == status for run in self.runs)

    @property
    def misses(self) -> list[Comparison]:
        return [each for each in self.comparisons if not each.passed]

    def levels_that_are(self, result: str) -> str:
        return ", ".join(each.estimated.level.name.lower() for each in self.levels if each.result == result)

    @property
    def verdict(self) -> Verdict:
        findings = [each.finding for each in self.comparisons]
        own = Verdict(findings, worst_status(run.status for run in self.runs))
        return Verdict.of_all([own, *(level.verdict for level in self.levels)])

    @property
    def status(self) -> Status:
        return self.verdict.status

    def word_for(self, comparison: Comparison) -> str:
        """An unfinished history holds its last state, so a miss stands but nothing can be called met."""
        if not comparison.passed:
            return "MISSED"
        return "" if comparison.limit is None else "met" if self.status == "ok" else "not known"

    @property
    def message(self) -> str:
        of_all = f"{self.count(self.status)} of {len(self.runs)} time histories"
        if self.status == "collapse":
            return f"Not verified: the frame collapses in {of_all}."
        if missed := self.levels_that_are("missed"):
            return f"Not verified: the time histories miss the drift limit at: {missed}."
        if unknown := self.levels_that_are("not known"):
            return f"Not verified: the solver failed at: {unknown}."
        if self.status == "not_converged":
            return f"Not verified: the solver failed in {of_all}."
        if any(each.section_fails for each in self.misses):
            return "Not verified: a section fails in the time histories."
        if self.misses:
            return "Not verified: the mean over the records misses the targets."
        if not self.levels and all(each.limit is None for each in self.comparisons):
            return "No section fails under the records. No target is set."
        return "Verified: the mean over the records meets the targets."

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "meets_targets": self.meets_targets,
            "message": self.message,
            "comparisons": [each.to_dict() for each in self.comparisons],
            **({"performance_levels": [each.to_dict() for each in self.levels]} if self.levels else {}),
            "runs": [run._asdict() for run in self.runs],
            "warnings": list(self.warnings),
        }


def shake(
    case: Case, records: Sequence[Record], factors: Sequence[float], workers: int | None = None
) -> list[History]:
    pairs = list(zip(records, factors, strict=True))
    return list(in_threads(lambda pair: history(case, *pair), pairs, workers))


def verify(case: Case, records: Sequence[Record], workers: int | None = None) -> Verification:
    """Scale the set by EN 1998-1 for this frame's T1, and run it for [seismic] and for every hazard."""
    spectrum, structure, period = spectrum_of(case), Structure(case), modes(case, 1).periods[0]
    scaling, earthquakes = scale_set(records, spectrum.elastic, period), defaultdict(list)
    for situation in situations(structure):
        if situation.kind == "seismic":
            earthquakes[situation.name].append(situation)
    runs, comparisons, warnings = [], list[Comparison](), [*scaling.warnings, *_doubts(case, records, period)]
    for name, directions in earthquakes.items():
        ratio = (directions[0].ag or spectrum.ag) / spectrum.ag
        shaken = shake(case, records, [ratio * factor for factor in scaling.factors], workers)
        pushed = [situation.analyse(structure) for situation in directions]
        comparisons += _compare(structure, directions[0], pushed, shaken)
        for each in shaken:
            damage = each.damage.largest
            runs.append(Shaking(name, each.record.name, each.scale, each.status, each.max_drift, damage))
            warnings += each.warnings
    return Verification(case, records, scaling.factors, runs, comparisons, list(dict.fromkeys(warnings)))


def with_levels(
    verification: Verification, levels: Sequence[Performance], workers: int | None
) -> Verification:
    """Run the scaled set again at each level's multiple of the spectrum."""
    case, records, factors = verification.case, verification.records, np.array(verification.factors)
    shaken = (shake(case, records, (each.level.multiplier * factors).tolist(), workers) for each in levels)
    return replace(verification, levels=list(map(ShakenLevel.of, levels, shaken)))


def _doubts(case: Case, records: Sequence[Record], period: float) -> Iterator[str]:
    if len(records) < RECORDS_FOR_A_MEAN:
        yield f"with fewer than {RECORDS_FOR_A_MEAN} records, EN 1998-1 judges by the worst, not by the mean."
    table = spectrum_of(case).seismic.spectrum
    if table and not (table[0][0] <= 0.2 * period and 2 * period <= table[-1][0]):
        yield f"records are scaled from {0.2 * period:.2g} to {2 * period:.2g} s, beyond seismic.spectrum."


def _compare(
    structure: Structure,
    situation: Situation,
    pushed: Sequence[AnalysisResult],
    shaken: Sequence[AnalysisResult],
) -> Iterator[Comparison]:
    def compared(check: str, place: Place | None, limit: float | None, measure: Any) -> Comparison:
        pushover, values = ([np.max(measure(state)) for state in states] for states in (pushed, shaken))
        return Comparison(situation.name, check, place, limit, float(max(pushover)), np.array(values))

    for (place, limit), halves in _places(structure, situation).items():
        target = limit if limit < FAILURE else None
        yield compared("damage", place, target, lambda state, at=halves: state.signed_damage.ravel()[at])
    for each in damage_checks(structure, situation):
        if each.check not in ("damage", "drift"):
            yield compared(each.check, None, float(each.limits[0]), each.measure)
    yield compared("drift", None, situation.drift, lambda state: state.max_drift)


def _places(structure: Structure, situation: Situation) -> dict[tuple[Place, float], list[int]]:
    """The halves of members, counted through, by their place and its target."""
    found, targets = defaultdict(list), situation.targets
    for half, is_base in enumerate(structure.is_base.ravel().tolist()):
        member = structure.members[half // 2]
        role = "bases" if is_base else f"{member.role}s"
        place = Place(member.group, role, member.name if member.name in targets.members else "")
        found[place, damage_target(targets, member, is_base, structure.storey_count)].append(half)
    return found
