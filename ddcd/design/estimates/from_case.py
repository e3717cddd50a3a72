"""What a case says about the parameters of the formulas."""

from dataclasses import dataclass
from math import isclose

from ddcd.design.estimates.parameters import middle_storey, stiffness_ratio, strength_ratio
from ddcd.model.case import Case
from ddcd.model.frame import Frame, Grid, Member
from ddcd.model.profiles import Shape

_MPA = 1000.0  # kPa


@dataclass(frozen=True)
class FrameFacts:
    """`kind` chooses the published formulas. `doubts` are ways in which the frame is unlike theirs."""

    kind: str
    parameters: dict[str, float]
    doubts: tuple[str, ...]


def frame_facts(case: Case) -> FrameFacts:
    """Only a regular frame has storeys, ρ and α that can be read without a guess."""
    frame = case.frame
    parameters = {"fy": case.steel.fy / _MPA}
    if frame.grid is None:
        return FrameFacts("moment", parameters, ("The formulas were fitted to regular frames only.",))
    parameters |= {"storeys": len(frame.grid.storeys), "bays": len(frame.grid.bays)}
    return FrameFacts("moment", parameters | _moment_frame(case, frame.grid), _doubts(frame, frame.grid))


def _moment_frame(case: Case, grid: Grid) -> dict[str, float]:
    frame = case.frame
    shapes = {}
    for member in frame.members:
        if not isinstance(member.profile, Shape):
            raise case.error(
                f"{member.name} has no steel section, which ρ and α need. Set frame.columns and frame.beams."
            )
        shapes[member.name] = member.profile
    middle = middle_storey(grid.storeys)
    stiffnesses = (
        [(shapes[member.name].inertia, frame.length(member)) for member in _storey(frame, grid, middle, role)]
        for role in ("beam", "column")
    )
    columns = [shapes[member.name].plastic_modulus for member in _storey(frame, grid, 0, "column")]
    beams = [shapes[member.name].plastic_modulus for member in frame.members if member.role == "beam"]
    return {"rho": stiffness_ratio(*stiffnesses), "alpha": strength_ratio(columns, beams)}


def _storey(frame: Frame, grid: Grid, index: int, role: str) -> list[Member]:
    """The members that reach the floor on top of a storey."""
    floor = sum(grid.storeys[: index + 1])
    return [
        member
        for member in frame.members
        if member.role == role
        and isclose(max(frame.nodes[member.start][1], frame.nodes[member.end][1]), floor)
    ]


def _doubts(frame: Frame, grid: Grid) -> tuple[str, ...]:
    differences = {
        "fixed bases": not all(support.rotation for support in frame.supports.values()),
        "rigid joints": any(any(member.released) for member in frame.members),
        "storeys of one height": not isclose(min(grid.storeys), max(grid.storeys), rel_tol=0.01),
        "bays of one width": not isclose(min(grid.bays), max(grid.bays), rel_tol=0.01),
    }
    return tuple(
        f"The formulas were fitted to frames with {feature}, unlike this one."
        for feature, differs in differences.items()
        if differs
    )
