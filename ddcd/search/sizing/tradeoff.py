"""The trade-off between steel and damage: one design for each value of a target."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from ddcd.checks.verdict import Judged, Verdict
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.model.reportable import Reportable
from ddcd.model.targets import Targets
from ddcd.search.sizing.design import Sizer, effort_within
from ddcd.search.sizing.result import Design
from ddcd.search.sizing.trials import OutOfTimeError, Progress

TARGETS = (*(field.name for field in fields(Targets) if field.type == float | None), "drift")
_USUAL_VALUES = {"drift": (0.005, 0.01, 0.015, 0.02, 0.025), "overall": (0.05, 0.1, 0.15, 0.2, 0.25)}


class Point(NamedTuple):
    """`reached` is what the design, or the closest frame, has of the swept quantity."""

    value: float
    reached: float
    design: Design


@dataclass(frozen=True)
class TradeOff(Judged, Reportable):
    """`points` are by rising value. Those that a stopped sweep did not begin are in `skipped`."""

    report_kind = "tradeoff"
    case: Case
    target: str
    points: Sequence[Point]
    analyses: int
    skipped: Sequence[float] = ()

    @property
    def status(self) -> str:
        """It is "ok" if any value has a design."""
        found = {point.design.status for point in self.points}
        return next(status for status in ("ok", "infeasible", "not_converged") if status in found)

    @property
    def verdict(self) -> Verdict:
        """That of the strictest value with a design, or of the closest frame if no value has one."""
        return next(point.design.verdict for point in self.points if point.design.status == self.status)

    @property
    def warnings(self) -> list[str]:
        found = [warning for point in self.points for warning in point.design.warnings]
        if stopped := [point.value for point in self.points if point.design.stopped]:
            skipped = (
                f", and did not begin {', '.join(f'{v:g}' for v in self.skipped)}" if self.skipped else ""
            )
            found.append(f"the sweep stopped before it had finished the value {stopped[0]:g}{skipped}.")
        return list(dict.fromkeys(found))

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "meets_targets": self.meets_targets,
            "target": self.target,
            "analyses": self.analyses,
            "points": [{"value": p.value, "reached": p.reached, **p.design.to_dict()} for p in self.points],
            "skipped": list(self.skipped),
            "warnings": self.warnings,
        }


def tradeoff(
    case: Case,
    target: str = "beams",
    values: Iterable[float] | None = None,
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> TradeOff:
    """Design the frame for each of `values` of one key of [targets], or of the drift limit."""
    wanted = _checked(target, values)
    if target == "braces" and not case.frame.has_braces:
        raise case.error("this frame has no braces. Sweep another target.")
    effort = effort_within(time_limit, workers, progress)
    sizers: list[Sizer] = []
    spent = []
    for value in wanted:
        before, effort.topic = effort.analyses, f"{target} = {value:g}"
        sizers.append(
            Sizer(_with_limit(case, target, value), "damage", effort, sizers[-1] if sizers else None)
        )
        sizers[-1].run(prove=False)
        spent.append(effort.analyses - before)
        if sizers[-1].stopped:
            break
    # A later search may have come across a lighter frame for an earlier value.
    with suppress(OutOfTimeError, KeyboardInterrupt):
        for sizer in sizers[:-1]:
            sizer.recall()
    designs = [replace(sizer.result(), analyses=count) for sizer, count in zip(sizers, spent, strict=True)]
    points = [
        Point(value, _reached(each, target), each) for value, each in zip(wanted, designs, strict=False)
    ]
    return TradeOff(case, target, points, effort.analyses, wanted[len(points) :])


def _checked(target: str, values: Iterable[float] | None) -> list[float]:
    if target not in TARGETS:
        raise InputError(f"there is no target {target!r} to sweep. Choose among: {', '.join(TARGETS)}.")
    if values is None:
        values = _USUAL_VALUES.get(target, (0.1, 0.2, 0.3, 0.4, 0.5))
    wanted = sorted({float(value) for value in values})
    if not wanted:
        raise InputError("a trade-off needs at least one value of the target.")
    for value in wanted:
        if not 0 <= value <= 1 or (target == "drift" and value == 0):
            raise InputError(
                f"{value:g} is no value for {target}. Give a fraction between 0 and 1, such as 0.3."
            )
    return wanted


def _with_limit(case: Case, target: str, value: float) -> Case:
    if target == "drift":
        return replace(case, limits=replace(case.limits, drift=value))
    change: dict[str, Any] = {target: value}
    return replace(case, targets=replace(case.targets, **change))


def _reached(design: Design, target: str) -> float:
    """Over the scenarios that the target holds in: a hazard has its own targets."""
    outcomes = design.assessment.counted
    scenarios = [each.scenario for each in outcomes if each.rule.situation.ag is None]
    scenarios = scenarios or [each.scenario for each in outcomes]
    return float(max(s.max_drift if target == "drift" else getattr(s.damage, target) for s in scenarios))
