"""The largest load that a frame carries within its targets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ddcd.analysis.fe.structure import Structure
from ddcd.checks.assessment import Assessment, apply_rules
from ddcd.checks.findings import Finding, worst
from ddcd.checks.outcome import Rule
from ddcd.checks.rules import damage_rules, enforced
from ddcd.checks.verdict import Judged, Verdict
from ddcd.model.case import Case
from ddcd.model.loads import Combination
from ddcd.model.reportable import Reportable
from ddcd.search.largest_load.crossing import LARGEST_FACTOR, Sample, first_crossing

EARTHQUAKE = "seismic"
_NEXT_TO_NOTHING = 1e-4  # stands in for a factor of 0 where that would leave no mass or no earthquake


@dataclass(frozen=True)
class LargestLoad(Judged, Reportable):
    """`status` is "ok", "missed_at_start", "unbounded" or "not_converged"; only "ok" has a `factor`.

    `assessment` is the frame at `verified`, the largest factor up to which the targets were met, or
    at no load if they never were. `limit` is what is missed just beyond. `samples` are all that were tried.
    """

    report_kind = "largest_load"
    case: Case
    loads: tuple[str, ...]
    status: str
    verified: float | None
    limit: Finding | None
    assessment: Assessment
    samples: Sequence[Sample]

    @property
    def verdict(self) -> Verdict:
        """On the frame at the largest factor. Without one, it holds what stopped the search."""
        if self.status in ("ok", "unbounded") or self.limit is None:
            return self.assessment.verdict
        return Verdict([self.limit], "not_converged" if self.status == "not_converged" else "ok")

    @property
    def factor(self) -> float | None:
        return self.verified if self.status == "ok" else None

    @property
    def ag(self) -> float | None:
        """The largest ground acceleration in g, when that is what was varied."""
        seismic = self.assessment.case.seismic
        return seismic.ag if seismic and self.status == "ok" and self.loads == (EARTHQUAKE,) else None

    @property
    def governed_by(self) -> str | None:
        return str(self.limit) if self.limit and self.status != "not_converged" else None

    @property
    def message(self) -> str:
        load = "the ground acceleration" if self.loads == (EARTHQUAKE,) else " and ".join(self.loads)
        if self.status == "ok":
            ag = f", which is ag = {self.ag:.4g} g" if self.ag else ""
            return f"The largest factor on {load} is {self.factor:.4g}{ag}."
        if self.status == "missed_at_start":
            return f"The targets are missed before {load} starts to act, so there is no largest factor."
        if self.status == "unbounded":
            return f"The targets are still met at {LARGEST_FACTOR:.0g} times {load}, so there is no limit."
        so_far = f" The targets are met up to a factor of {self.verified:.4g}." if self.verified else ""
        return f"The solver failed before a limit of {load} was found ({self.limit}).{so_far}"

    @property
    def warnings(self) -> list[str]:
        found = self.assessment.warnings
        if self.loads == (EARTHQUAKE,) and self.case.seismic and self.case.seismic.roof is not None:
            found.append("seismic.roof is left aside: the target displacement must follow from ag.")
        return found

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "meets_targets": self.meets_targets,
            "message": self.message,
            "loads": list(self.loads),
            "factor": self.factor,
            **({"ag_g": self.ag} if self.loads == (EARTHQUAKE,) else {}),
            "verified_factor": self.verified,
            "governed_by": self.governed_by,
            "damage": self.assessment.damage.to_dict(),
            **self.assessment.checks_to_dict(),
            "warnings": self.warnings,
        }


def maxload(case: Case, load: str | Sequence[str]) -> LargestLoad:
    """The factor at which the targets are first missed, on load cases or, for "seismic", on ag."""
    names = _names(case, load)
    structure = Structure(case)

    def scaled(factor: float) -> Structure:
        return structure.with_case(_scaled(case, names, factor))

    trial = _Trial(scaled, names)
    low, high, samples = first_crossing(trial.sample)
    at_limit = scaled(low.factor if low else 0.0)
    assessment = Assessment(at_limit, apply_rules(at_limit, damage_rules(at_limit)))
    if high is None:
        status = "unbounded"
    else:
        status = "not_converged" if high.undecided else "ok" if low and low.factor else "missed_at_start"
    verified = low.factor if low and low.factor else None
    return LargestLoad(case, names, status, verified, high.finding if high else None, assessment, samples)


class _Trial:
    """Checks the frame at one factor. Situations that the load has no part in are analysed once."""

    def __init__(self, scaled: Callable[[float], Structure], names: Sequence[str]) -> None:
        self.scaled, self.names = scaled, names
        structure = scaled(1.0)
        self.rules = enforced(damage_rules(structure))
        steady = [rule for rule in self.rules if not self._is_varied(structure.case, rule)]
        self.missed = [
            each.verdict for each in apply_rules(structure, steady) if not each.verdict.meets_targets
        ]

    def _is_varied(self, case: Case, rule: Rule) -> bool:
        if rule.situation.kind == "seismic" and case.seismic:
            return any(name == EARTHQUAKE or name in case.seismic.gravity for name in self.names)
        return any(name in rule.situation.combination for name in self.names)

    def sample(self, factor: float) -> Sample:
        structure = self.scaled(factor)
        varied = (rule for rule in enforced(damage_rules(structure)) if self._is_varied(structure.case, rule))
        verdicts = [*self.missed, *(rule.apply(structure).verdict for rule in varied)]
        verdict = Verdict.of_all(verdicts)
        # Where the solver failed in one analysis, a miss that is certain comes before that failure.
        certain = [miss for each in verdicts for miss in each.certain_misses]
        return Sample(factor, worst(certain) if certain else verdict.governing, verdict.is_undecided)


def _names(case: Case, load: str | Sequence[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys([load] if isinstance(load, str) else load))
    seismic = case.seismic
    if EARTHQUAKE in names and EARTHQUAKE not in case.loads:
        if len(names) > 1:
            raise case.error("the ground acceleration cannot be varied together with a load case. Name one.")
        if seismic is None or not (seismic.ag or seismic.hazards):
            raise case.error("there is no ground acceleration to vary. Give [seismic] an ag.")
        return names
    if EARTHQUAKE in names:
        raise case.error(
            "a load case is called 'seismic', which here means the ground acceleration. Rename it."
        )
    combinations = [*case.combinations.values(), *case.service.values()]
    combinations += [seismic.gravity] if seismic and (seismic.ag or seismic.roof or seismic.hazards) else []
    choices = ", ".join([*case.loads, *([EARTHQUAKE] if seismic else [])])
    for name in names or ("",):
        if name not in case.loads:
            raise case.error(f"there is no load case {name!r} to vary. Choose among: {choices}.")
        if not any(combination.get(name) for combination in combinations):
            raise case.error(f"load case {name!r} is in no combination. Add it to one in [combinations].")
    return names


def _scaled(case: Case, names: Sequence[str], factor: float) -> Case:
    def scale(combination: Combination, by: float) -> Combination:
        return {name: value * by if name in names else value for name, value in combination.items()}

    seismic, positive = case.seismic, factor or _NEXT_TO_NOTHING
    if seismic and names == (EARTHQUAKE,):
        hazards = {name: replace(each, ag=each.ag * positive) for name, each in seismic.hazards.items()}
        ag = seismic.ag and seismic.ag * positive
        return replace(case, seismic=replace(seismic, ag=ag, roof=None, hazards=hazards))
    return replace(
        case,
        combinations={name: scale(each, factor) for name, each in case.combinations.items()},
        service={name: scale(each, factor) for name, each in case.service.items()},
        seismic=seismic and replace(seismic, gravity=scale(seismic.gravity, positive)),
    )
