"""What a case says about the parameters of the formulas."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isclose

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.static import static
from ddcd.estimates import parameters
from ddcd.model.case import Case
from ddcd.model.frame import Frame, Grid, Member
from ddcd.model.sections.filled import FilledTube
from ddcd.model.sections.profiles import Shape
from ddcd.model.steel import MPA


@dataclass(frozen=True)
class FrameFacts:
    """`kind` chooses the published formulas. `doubts` are ways in which the frame is unlike theirs."""

    kind: str
    parameters: dict[str, float]
    doubts: tuple[str, ...]


def frame_facts(case: Case) -> FrameFacts:
    """Only a regular frame has storeys, ρ, α and λ that can be read without a guess."""
    frame, grid = case.frame, case.frame.grid
    is_composite = any(map(case.composite, frame.members))
    kind = "braced" if frame.has_braces else "composite" if is_composite else "moment"
    found = {"fy": case.steel.fy / MPA}
    if case.concrete and kind == "composite":
        found["fc"] = case.concrete.fc / MPA
    if grid is None:
        return FrameFacts(kind, found, _doubts({"a regular layout": False}))
    own, features = _KINDS[kind](case, grid)
    features["storeys of one height"] = isclose(min(grid.storeys), max(grid.storeys), rel_tol=0.01)
    features["bays of one width"] = isclose(min(grid.bays), max(grid.bays), rel_tol=0.01)
    return FrameFacts(
        kind, {"storeys": len(grid.storeys), "bays": len(grid.bays)} | own | found, _doubts(features)
    )


def _moment_frame(case: Case, grid: Grid) -> tuple[dict[str, float], dict[str, bool]]:
    """ρ and α, and whether the frame has each feature of the fitted ones."""
    frame, middle = case.frame, parameters.middle_storey(grid.storeys)
    stiffnesses = (
        [
            (_shape(case, member).inertia, frame.length(member))
            for member in _storey(frame, grid, middle, role)
        ]
        for role in ("beam", "column")
    )
    columns = [_shape(case, member).plastic_modulus for member in _storey(frame, grid, 0, "column")]
    beams = [_shape(case, member).plastic_modulus for member in frame.members if member.role == "beam"]
    rho, alpha = parameters.stiffness_ratio(*stiffnesses), parameters.strength_ratio(columns, beams)
    return {"rho": rho, "alpha": alpha}, {
        "fixed bases": all(support.rotation for support in frame.supports.values()),
        "rigid joints": not any(any(member.released) for member in frame.members),
    }


def _braced_frame(case: Case, grid: Grid) -> tuple[dict[str, float], dict[str, bool]]:
    """λ and α, and whether the frame has each feature of the fitted ones."""
    frame, middle = case.frame, parameters.middle_storey(grid.storeys, upper=True)
    braces = _storey(frame, grid, middle, "brace")
    columns = [_shape(case, member) for member in _storey(frame, grid, middle, "column")]
    found = {}
    # Unequal diagonals have no one λ or α.
    if len({(_shape(case, brace), round(frame.length(brace), 6)) for brace in braces}) == 1:
        bay = abs(frame.nodes[braces[0].end][0] - frame.nodes[braces[0].start][0])
        brace = _shape(case, braces[0]), bay, grid.storeys[middle]
        found["slenderness"] = parameters.brace_slenderness(*brace, case.steel)
        found["alpha"] = parameters.brace_stiffness_ratio(columns, *brace, len(braces))
    return found, {
        "pinned bases": not any(support.rotation for support in frame.supports.values()),
        "pin-ended beams": all(all(member.released) for member in frame.members if member.role == "beam"),
        "one braced bay": len(braces) == 2,
        "braces that also carry compression": not any(member.tension_only for member in frame.members),
        "steel members alone": not any(map(case.composite, frame.members)),
    }


def _composite_frame(case: Case, grid: Grid) -> tuple[dict[str, float], dict[str, bool]]:
    """α and the outer base column's axial ratio. Both count only beside a ρ that the user gives."""
    frame = case.frame
    columns = _storey(frame, grid, 0, "column")
    beams = [member for member in frame.members if member.role == "beam"]
    strengths = ([_plastic_moment(case, member) for member in members] for members in (columns, beams))
    found = {"alpha": parameters.strength_ratio(*strengths)}
    if case.seismic and case.seismic.gravity and (outer := case.composite(columns[0])):
        under_gravity = static(Structure(case), "gravity", case.seismic.gravity, elastic=True)
        if (
            under_gravity.status == "ok"
            and (force := under_gravity.diagrams[columns[0].name].axial.min()) < 0
        ):
            found["axial_ratio"] = -float(force) / outer.squash_load
    return found, {
        "fixed bases": all(support.rotation for support in frame.supports.values()),
        "rigid joints": not any(any(member.released) for member in frame.members),
        "circular filled tubes": all(
            isinstance(m.profile, FilledTube) for m in frame.members if m.role == "column"
        ),
        "a slab of 150 mm": all(m.slab and isclose(m.slab.thickness, 0.15, rel_tol=0.05) for m in beams),
    }


def _plastic_moment(case: Case, member: Member) -> float:
    """The larger of sagging and hogging."""
    shape, both = _shape(case, member), case.composite(member)
    return float(both.plastic_moments().max()) if both else shape.plastic_modulus * case.steel.design_fy


_KINDS = {"moment": _moment_frame, "braced": _braced_frame, "composite": _composite_frame}


def _shape(case: Case, member: Member) -> Shape:
    if not isinstance(member.profile, Shape):
        raise case.error(f"{member.name} has no steel section, which the formulas need. Name one in [frame].")
    return member.profile


def _storey(frame: Frame, grid: Grid, index: int, role: str) -> list[Member]:
    """The members that reach the floor on top of a storey."""
    floor = sum(grid.storeys[: index + 1])
    return [
        member
        for member in frame.members
        if member.role == role
        and isclose(max(frame.nodes[member.start][1], frame.nodes[member.end][1]), floor)
    ]


def _doubts(features: Mapping[str, bool]) -> tuple[str, ...]:
    return tuple(
        f"The formulas were fitted to frames with {feature}, unlike this one."
        for feature, present in features.items()
        if not present
    )
