"""The analyses that a case calls for."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.pushover import at_design_shear, push
from ddcd.analysis.procedures.static import static
from ddcd.analysis.results.static_result import StaticResult
from ddcd.codes.eurocode import en1993
from ddcd.model.case import Case
from ddcd.model.targets import Targets

DIRECTIONS = {1: "+x", -1: "-x"}


@dataclass(frozen=True)
class Situation:
    """One analysis and the targets that hold in it. The two directions of a scenario share a `name`.

    A "sway" situation is a combination with the imperfection `angle` towards `direction`.
    `ag` is set for a hazard only. One that is not `enforced` is there to be reported.
    """

    name: str
    kind: Literal["static", "service", "sway", "seismic"]
    targets: Targets
    drift: float | None
    combination: Mapping[str, float] = field(default_factory=dict)
    direction: int = 0
    angle: float = 0.0
    ag: float | None = None
    enforced: bool = True
    elastic: bool = False

    @property
    def label(self) -> str:
        return f"{self.name} {DIRECTIONS[self.direction]}" if self.direction else self.name

    def analyse(self, structure: Structure) -> StaticResult:
        if self.kind != "seismic":
            sway = self.direction * self.angle
            return static(structure, self.name, self.combination, sway=sway, elastic=self.elastic)
        case = structure.case
        if self.ag is not None and case.seismic:
            structure = structure.with_case(
                replace(case, seismic=replace(case.seismic, ag=self.ag, roof=None))
            )
        if self.elastic:
            return at_design_shear(structure, self.direction)
        return push(structure, self.name, self.direction)


def situations(structure: Structure) -> list[Situation]:
    """Every combination, with and without a sway imperfection, and every earthquake in both directions."""
    case = structure.case
    found = [*_static(case), *_swayed(structure), *_seismic(case)]
    if not found:
        raise case.error(
            "there is nothing to analyse. Add a combination to [combinations], or give [seismic] an ag."
        )
    for name, count in Counter(each.name for each in found if each.direction >= 0).items():
        if count > 1:
            raise case.error(f"two scenarios are called {name!r}. Rename that combination or hazard.")
    return found


def _static(case: Case) -> Iterator[Situation]:
    for name, combination in case.combinations.items():
        yield Situation(name, "static", case.targets, case.limits.drift, combination)
    for name, combination in case.service.items():
        yield Situation(name, "service", case.targets, case.limits.drift, combination)


def _swayed(structure: Structure) -> Iterator[Situation]:
    case, storeys = structure.case, structure.storeys
    if not storeys:
        return
    height = max(storey.top for storey in storeys) - min(storey.bottom for storey in storeys)
    angle = en1993.sway_imperfection(height, min(len(storey.feet) for storey in storeys))
    for name, combination in case.combinations.items():
        for direction in DIRECTIONS:
            yield Situation(
                f"{name} with sway",
                "sway",
                case.targets,
                case.limits.drift,
                combination,
                direction,
                angle,
                enforced=case.limits.sway_imperfection,
            )


def _seismic(case: Case) -> Iterator[Situation]:
    if case.seismic is None:
        return
    if case.seismic.ag is not None or case.seismic.roof is not None:
        for direction in DIRECTIONS:
            yield Situation("seismic", "seismic", case.targets, case.limits.drift, direction=direction)
    for name, hazard in case.seismic.hazards.items():
        drift = case.limits.drift if hazard.drift is None else hazard.drift
        for direction in DIRECTIONS:
            yield Situation(name, "seismic", hazard.targets, drift, direction=direction, ag=hazard.ag)
