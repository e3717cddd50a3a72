"""The [loads.NAME] tables."""

from collections.abc import Iterator
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator

from ddcd.files import quantities
from ddcd.files.case.problems import Problems
from ddcd.files.case.tables.table import Table
from ddcd.files.case.tables.values import (
    BY_NAME,
    Force,
    Intensity,
    LoadName,
    MemberName,
    Moment,
    NodeName,
    Number,
    Switch,
    choice,
    each_storey,
    fraction,
    numeric,
    one_or_more,
    per_storey,
    within,
)
from ddcd.files.spelling import shown
from ddcd.model.frame import Frame, Member
from ddcd.model.loads import LineLoad, LoadCase, NodeLoad, PointLoad

Factors = Annotated[dict[LoadName, Number], BY_NAME]
Weight = Annotated[Force, within(0)]
_GLOBAL = {"down": (0.0, -1.0), "up": (0.0, 1.0), "left": (-1.0, 0.0), "right": (1.0, 0.0)}


def _forces(value: Any) -> Any:
    if not isinstance(value, list) or len(value) not in (2, 3):
        found = f"{len(value)} values" if isinstance(value, list) else shown(value)
        raise ValueError(f"a load on a node is [Fx, Fy, M], with y up, not {found}.")
    return [*value, 0.0][:3]


def _ends(value: Any) -> Any:
    if isinstance(value, list) and len(value) != 2:
        raise ValueError(f"a varying load is [at the start, at the end], not {len(value)} values.")
    return value if isinstance(value, list) else [value]


class Place(NamedTuple):
    """A distance along a member: in m, or as a share of its length."""

    value: float
    is_share: bool


def _place(value: Any) -> Place:
    if isinstance(value, str) and set(value) & set("%/") and "'" not in value:
        return Place(fraction(value), True)
    return Place(quantities.quantity(value, quantities.LENGTH), False)


class LineLoadTable(Table):
    """A load along a whole member."""

    synonyms = {"w": "load", "q": "load"}

    load: Annotated[
        list[Intensity], BeforeValidator(_ends, json_schema_input_type=Intensity | list[Intensity])
    ]
    """kN/m: one value, or those at the member's start and end."""
    direction: Annotated[str, choice(*_GLOBAL, "normal", "axial")] = "down"
    """Looking from start to end, "normal" is to the right and "axial" is ahead."""
    projected: Switch = False
    """Per metre of the member's projection across the load, as for snow."""

    def on(self, member: Member, frame: Frame) -> LineLoad:
        (x1, y1), (x2, y2), length = frame.nodes[member.start], frame.nodes[member.end], frame.length(member)
        cos, sin = (x2 - x1) / length, (y2 - y1) / length
        x, y = (_GLOBAL | {"normal": (sin, -cos), "axial": (cos, sin)})[self.direction]
        share = abs(x * sin - y * cos) if self.projected and self.direction in _GLOBAL else 1.0
        start, end = share * self.load[0], share * self.load[-1]
        return LineLoad(member.name, (x * start + 0.0, x * end + 0.0), (y * start + 0.0, y * end + 0.0))


def _line_loads(value: Any) -> Any:
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return value
    return [value if isinstance(value, dict) else {"load": value}]


_LINE_INPUT = Intensity | list[Intensity] | LineLoadTable | list[LineLoadTable]
LineLoads = Annotated[list[LineLoadTable], BeforeValidator(_line_loads, json_schema_input_type=_LINE_INPUT)]
NodeForces = Annotated[
    tuple[Force, Force, Moment], BeforeValidator(_forces, json_schema_input_type=list[Force])
]


class PointLoadTable(Table):
    """A force or moment at a point of a member, in global axes."""

    synonyms = {"M": "moment", "Mz": "moment"}

    member: MemberName
    at: Annotated[Any, numeric(_place)]
    """m from the member's start, or a share of its length such as "50%"."""
    fx: Force = 0.0
    """kN to the right."""
    fy: Force = 0.0
    """kN upwards."""
    moment: Moment = 0.0
    """kNm counter-clockwise."""

    def on(self, length: float) -> PointLoad:
        share = self.at.value if self.at.is_share else self.at.value / length
        if not 0 <= share <= 1 + 1e-9:
            raise ValueError(
                f"{self.at.value:g} m is not on the member. Give 0 to {length:g} m, or a percentage."
            )
        return PointLoad(self.member, min(share, 1.0), self.fx, self.fy, self.moment)


class LoadTable(Table):
    """One load case."""

    place = "under [loads.NAME]"

    beams: Annotated[list[Intensity], per_storey(Intensity)] = []
    """kN/m downwards on every beam: one value, or one for each floor of a regular frame."""
    floors: Annotated[list[Force], per_storey(Force)] = []
    """kN to the right at the left-most node of each floor of a regular frame."""
    nodes: Annotated[dict[NodeName, NodeForces], BY_NAME] = {}
    """[Fx, Fy, M] by node, in kN and kNm, with y up."""
    members: Annotated[dict[MemberName, LineLoads], BY_NAME] = {}
    """kN per metre of member, downwards unless a direction is given."""
    points: Annotated[list[PointLoadTable], one_or_more(PointLoadTable)] = []
    """Point loads on members."""
    self_weight: Switch = False
    """Adds the weight of the members."""
    leaning: Annotated[list[Weight], per_storey(Weight)] = []
    """kN at each floor of a regular frame, on gravity frames that lean on this one."""

    def load_case(self, name: str, frame: Frame, problems: Problems) -> LoadCase:
        members = {member.name: member for member in frame.members}
        nodes = [NodeLoad(node, *forces) for node, forces in self.nodes.items()]
        lines = [load.on(members[member], frame) for member, loads in self.members.items() for load in loads]
        points = []
        for index, point in enumerate(self.points):
            with problems.at("loads", name, "points", index, "at"):
                points.append(point.on(frame.length(members[point.member])))
        with problems.at("loads", name, "floors"):
            nodes[:0] = self._on_floors(frame)
        with problems.at("loads", name, "beams"):
            lines[:0] = self._on_beams(frame)
        on_members = dict.fromkeys([*(load.member for load in lines), *(load.member for load in points)])
        if braces := [each for each in on_members if members[each].role == "brace"]:
            advice = "Load its nodes, or make it a beam with pinned ends."
            problems.add(("loads", name), f"the brace {braces[0]} takes no load between its ends. {advice}")
        if self.leaning and not frame.grid:
            advice = "Add the leaning column as members, tied to the frame by pin-ended beams."
            problems.add(("loads", name, "leaning"), f"only a regular frame has floors. {advice}")
        leaning = each_storey(self.leaning, len(frame.grid.storeys)) if frame.grid else []
        return LoadCase(tuple(nodes), tuple(lines), tuple(points), self.self_weight, tuple(leaning))

    def _on_floors(self, frame: Frame) -> Iterator[NodeLoad]:
        if self.floors and not frame.grid:
            raise ValueError("only a regular frame has floors. Use nodes = { B = [Fx, Fy, M] }.")
        forces = each_storey(self.floors, len(frame.grid.storeys)) if frame.grid else []
        return (NodeLoad(f"N{floor}.1", force) for floor, force in enumerate(forces, 1))

    def _on_beams(self, frame: Frame) -> Iterator[LineLoad]:
        if frame.grid:
            bays = range(1, len(frame.grid.bays) + 1)
            loads = enumerate(each_storey(self.beams, len(frame.grid.storeys)), 1)
            return (LineLoad(f"B{floor}.{bay}", y=(-w, -w)) for floor, w in loads for bay in bays)
        if len(self.beams) > 1:
            raise ValueError(
                "only a regular frame has floors. Give one value, or use members = { NAME = load }."
            )
        beams = [member.name for member in frame.members if member.role == "beam"]
        if self.beams and not beams:
            raise ValueError("no member of this frame is a beam. Use members = { NAME = load }.")
        return (LineLoad(name, y=(-w, -w)) for w in self.beams for name in beams)
