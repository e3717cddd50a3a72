"""The [frame], [nodes], [supports] and [members] tables."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator

from ddcd.files.case.section import Section
from ddcd.files.case.table import Table
from ddcd.files.case.values import (
    FILLED,
    Length,
    Name,
    NodeName,
    PositiveLength,
    Span,
    choice,
    each_storey,
    one_or_more,
    per_storey,
)
from ddcd.files.spelling import shown
from ddcd.model.frame import Frame, Grid, Member, Role, Support

SUPPORTS = {
    "fixed": Support(True, True, True),
    "pinned": Support(True, True, False),
    "roller": Support(False, True, False),
}
_RELEASES = {"none": (False, False), "start": (True, False), "end": (False, True), "both": (True, True)}
_PINS = {"pin": "pinned", "hinged": "pinned", "hinge": "pinned"}
_SUPPORT = choice(*SUPPORTS, fix="fixed", clamped="fixed", encastre="fixed", **_PINS)
_MOTION = choice(*Support._fields, ux="x", uy="y", rz="rotation")
NOT_YET = "{} are not supported yet. Remove this key."


def _support(value: Any) -> Support:
    if not isinstance(value, list):
        return SUPPORTS[_SUPPORT.func(value)]  # type: ignore[call-arg]
    held = {_MOTION.func(motion) for motion in value}  # type: ignore[call-arg]
    if not held:
        raise ValueError('this support holds nothing. List "x", "y" or "rotation", or remove it.')
    return Support(*(motion in held for motion in Support._fields))


def _pair(value: Any) -> Any:
    if isinstance(value, dict) and sorted(key.lower() for key in value) == ["x", "y"]:
        return [value[key] for key in sorted(value, key=str.lower)]
    if not isinstance(value, list) or len(value) != 2:
        found = f"{len(value)} values" if isinstance(value, list) else shown(value)
        raise ValueError(f"a node is [x, y], with y up, not {found}.")
    return value


Position = Annotated[tuple[Length, Length], BeforeValidator(_pair)]
_SUPPORT_INPUT = Literal["fixed", "pinned", "roller"] | list[Literal["x", "y", "rotation"]]
Held = Annotated[Any, PlainValidator(_support, json_schema_input_type=_SUPPORT_INPUT)]


class FrameTable(Table):
    """A regular frame."""

    place = "under [frame]"
    synonyms = {"bases": "base", "stories": "storeys"}
    hints = {
        "braces": NOT_YET.format("braced frames"),
        "braced_bays": NOT_YET.format("braced frames"),
        "slab": NOT_YET.format("composite beams"),
    }

    bays: Annotated[list[Span], FILLED]
    """Bay widths from the left, m."""
    storeys: Annotated[list[Span], FILLED]
    """Storey heights from the ground up, m."""
    base: Annotated[str, choice("fixed", "pinned", **_PINS)] = "fixed"
    """How the columns stand on the ground."""
    joints: Annotated[str, choice("rigid", "pinned", fixed="rigid", **_PINS)] = "rigid"
    """The ends of the beams."""
    columns: Annotated[list[Section], per_storey(Section)] = [None]
    """One section, or one for each storey."""
    beams: Annotated[list[Section], per_storey(Section)] = [None]
    """One section, or one for each floor."""
    column_restraint: PositiveLength | None = None
    """Distance between the columns' out-of-plane restraints, m."""
    beam_restraint: PositiveLength | None = None
    """Distance between the beams' out-of-plane restraints, m."""

    def frame(self) -> Frame:
        xs, ys = (
            [round(at, 12) for at in accumulate(spans, initial=0.0)] for spans in (self.bays, self.storeys)
        )
        nodes = {f"N{floor}.{line}": (x, y) for floor, y in enumerate(ys) for line, x in enumerate(xs, 1)}
        supports = {f"N0.{line}": SUPPORTS[self.base] for line in range(1, len(xs) + 1)}
        return Frame(nodes, supports, tuple(self._members()), Grid(tuple(self.bays), tuple(self.storeys)))

    def _members(self) -> Iterator[Member]:
        """Storey by storey, columns then beams. Their groups are set with the design's."""
        count = len(self.storeys)
        pins = _RELEASES["both" if self.joints == "pinned" else "none"]
        sections = zip(each_storey(self.columns, count), each_storey(self.beams, count), strict=True)
        for level, (column, beam) in enumerate(sections, 1):
            for line in range(1, len(self.bays) + 2):
                ends = f"N{level - 1}.{line}", f"N{level}.{line}"
                yield Member(f"C{level}.{line}", *ends, column, "column", "", restraint=self.column_restraint)
            for bay in range(1, len(self.bays) + 1):
                ends = f"N{level}.{bay}", f"N{level}.{bay + 1}"
                yield Member(f"B{level}.{bay}", *ends, beam, "beam", "", pins, self.beam_restraint)


class MemberTable(Table):
    """A member of a general frame, or changes to one member of a regular frame."""

    synonyms = {
        "start": "from",
        "end": "to",
        "releases": "release",
        "released": "release",
        "profile": "section",
    }

    start: NodeName = Field("", alias="from")
    """The node at its start."""
    end: NodeName = Field("", alias="to")
    """The node at its end."""
    section: Section = None
    """Optional for a design."""
    role: (
        Annotated[
            Role, choice("beam", "column", rafter="beam", girder="beam", beams="beam", columns="column")
        ]
        | None
    ) = None
    """By default a member steeper than 45° is a column."""
    group: Name = ""
    """Members of one group get one section in a design."""
    release: Annotated[
        list[Annotated[str, choice(*_RELEASES, to="end", **{"from": "start"})]], one_or_more(str)
    ] = []
    """The ends that are pinned: "start", "end", "both" or "none"."""
    restraint: PositiveLength | None = None
    """Distance between out-of-plane restraints, m."""

    def applied_to(self, member: Member) -> Member:
        changes = self.given("role", "group", "restraint")
        if self.section:
            changes["profile"] = self.section
        if self.given("release"):
            changes["released"] = tuple(any(_RELEASES[word][end] for word in self.release) for end in (0, 1))
        return replace(member, **changes)


def general_frame(nodes: Mapping[str, tuple[float, float]], members: Mapping[str, MemberTable]) -> Frame:
    """The nodes and bare members, before `with_details`."""

    def role(entry: MemberTable) -> Role:
        (x1, y1), (x2, y2) = nodes[entry.start], nodes[entry.end]
        return "column" if abs(y2 - y1) > abs(x2 - x1) + 1e-9 else "beam"

    return Frame(
        nodes, {}, tuple(Member(name, m.start, m.end, None, role(m), "") for name, m in members.items())
    )


def with_details(frame: Frame, supports: Mapping[str, Support], members: Mapping[str, MemberTable]) -> Frame:
    detailed = (members[m.name].applied_to(m) if m.name in members else m for m in frame.members)
    return replace(frame, supports={**frame.supports, **supports}, members=tuple(detailed))
