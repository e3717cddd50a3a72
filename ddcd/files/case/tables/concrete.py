"""The [concrete] table, and what a composite frame must keep to."""

from dataclasses import replace
from typing import Annotated

from ddcd.files import quantities
from ddcd.files.case.problems import Problems
from ddcd.files.case.tables.table import Table
from ddcd.files.case.tables.values import Length, Number, Switch, measured, within
from ddcd.model.concrete import Concrete, Slab
from ddcd.model.frame import Frame, Member
from ddcd.model.sections.filled import Filled
from ddcd.model.sections.profiles import Profile, Shape
from ddcd.model.sizing import Sizing

EFFECTIVE_WIDTH = 0.175  # of the span
Thickness = Annotated[Length, within(0, 1)]
Width = Annotated[Length, within(0.01, 20)]


class ConcreteTable(Table):
    """The concrete of filled tubes and slabs."""

    place = "under [concrete]"
    synonyms = {"fck": "fc", "γc": "gamma_c"}

    fc: Annotated[float, measured(quantities.STRESS), within(10, 80)]
    """Cylinder strength, MPa."""
    gamma_c: Annotated[Number, within(0.5, 3)] = Concrete.gamma_c
    """Divides fc."""
    density: Annotated[Number, within(0, 6)] = Concrete.density
    """t/m³, for the self-weight and the cost."""
    confined: Switch = Concrete.confined
    """Circular tubes confine their concrete."""

    def concrete(self) -> Concrete:
        return Concrete(1000 * self.fc, self.gamma_c, self.density, self.confined)


def slab_over(span: float, thickness: float, width: float | None) -> Slab | None:
    if width and not thickness:
        raise ValueError("slab_width needs a slab. Give its thickness, as in slab = 0.15.")
    return Slab(thickness, width or round(EFFECTIVE_WIDTH * span, 12)) if thickness else None


def with_slab(member: Member, span: float, changes: dict[str, float]) -> Member:
    """A member's own `slab` and `slab_width` replace those that the frame gave it."""
    thickness, width = (member.slab.thickness, member.slab.width) if member.slab else (0.0, None)
    thickness = changes.get("slab", thickness)
    return replace(
        member, slab=slab_over(span, thickness, changes.get("slab_width", width if thickness else None))
    )


def check_composite(frame: Frame, sizing: Sizing, has_concrete: bool, problems: Problems) -> None:
    """With `has_concrete` if the case has a [concrete] table."""
    faults: dict[str, Member] = {}
    composite = []
    for member in frame.members:
        sections = [*sizing.candidates.get(member.group, ()), *filter(None, [member.profile])]
        if member.slab or any(isinstance(each, Filled) for each in sections):
            composite.append(member)
            if fault := _fault(member, frame, sections):
                faults.setdefault(fault, member)
    for fault, member in faults.items():
        problems.add(_key(member, frame), f"{member.name} {fault}")
    if composite and not has_concrete:
        problems.add(_key(composite[0], frame), "the concrete has no strength. Add fc = 30 under [concrete].")
    elif has_concrete and not composite:
        problems.warn(("concrete",), "no member is a filled tube or has a slab, so the concrete is not used.")


def _key(member: Member, frame: Frame) -> tuple[str, ...]:
    return ("frame", "slab" if member.slab else f"{member.role}s") if frame.grid else ("members", member.name)


def _fault(member: Member, frame: Frame, sections: list[Profile]) -> str | None:
    """Of a member that has concrete."""
    if member.role == "brace" and not member.slab:
        return "is a brace, which cannot be a filled tube. Give it a steel section, such as CHS127x4."
    if not member.slab:
        return None
    if member.role != "beam" or frame.nodes[member.start][0] == frame.nodes[member.end][0]:
        return "is no beam, so it cannot have a slab. Remove its slab."
    if any(isinstance(each, Filled) or not isinstance(each, Shape) for each in sections):
        return "has a slab, so it needs a plain steel section. Give it one, or set its slab = 0."
    return None
