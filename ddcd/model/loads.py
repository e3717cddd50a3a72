"""Load cases. Every force is in global axes: x to the right, y up."""

from collections.abc import Mapping
from dataclasses import dataclass
from operator import add

Combination = Mapping[str, float]  # load case name to its factor


@dataclass(frozen=True)
class NodeLoad:
    """A load on a node.

    Attributes:
        node: The node's name.
        fx: The force to the right, kN.
        fy: The force upwards, kN.
        moment: The counter-clockwise moment, kNm.
    """

    node: str
    fx: float = 0.0
    fy: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True)
class LineLoad:
    """A load over the whole length of a member, which varies linearly along it.

    Attributes:
        member: The member's name.
        x: The load to the right at its start and at its end, kN per metre of member.
        y: The same upwards.
    """

    member: str
    x: tuple[float, float] = (0.0, 0.0)
    y: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class PointLoad:
    """A load at a point of a member.

    Attributes:
        member: The member's name.
        at: The distance from its start, as a fraction of its length.
        fx: The force to the right, kN.
        fy: The force upwards, kN.
        moment: The counter-clockwise moment, kNm.
    """

    member: str
    at: float
    fx: float = 0.0
    fy: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True)
class LoadCase:
    """The loads that a combination multiplies by one factor.

    Attributes:
        nodes: The loads on nodes.
        lines: The line loads on members.
        points: The point loads on members.
        self_weight: Whether the weight of the members is included.
        leaning: The weight at each floor of the gravity frames that lean on this one, kN.
    """

    nodes: tuple[NodeLoad, ...] = ()
    lines: tuple[LineLoad, ...] = ()
    points: tuple[PointLoad, ...] = ()
    self_weight: bool = False
    leaning: tuple[float, ...] = ()

    def __add__(self, other: "LoadCase") -> "LoadCase":
        """The loads of both, with this one's first."""
        leaning = tuple(map(add, self.leaning, other.leaning)) or self.leaning or other.leaning
        nodes, lines, points = self.nodes + other.nodes, self.lines + other.lines, self.points + other.points
        return LoadCase(nodes, lines, points, self.self_weight or other.self_weight, leaning)
