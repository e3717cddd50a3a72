"""Load cases. Every force is in global axes: x to the right, y up."""

from collections.abc import Mapping
from dataclasses import dataclass

Combination = Mapping[str, float]  # load case name to its factor


@dataclass(frozen=True)
class NodeLoad:
    """kN and kNm on a node."""

    node: str
    fx: float = 0.0
    fy: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True)
class LineLoad:
    """kN per metre of member, over its whole length, varying linearly from its start to its end."""

    member: str
    x: tuple[float, float] = (0.0, 0.0)
    y: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class PointLoad:
    """kN and kNm on a member, at the fraction `at` of its length from its start."""

    member: str
    at: float
    fx: float = 0.0
    fy: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True)
class LoadCase:
    """`leaning` is the weight in kN, on top of each storey, of gravity frames that lean on this one."""

    nodes: tuple[NodeLoad, ...] = ()
    lines: tuple[LineLoad, ...] = ()
    points: tuple[PointLoad, ...] = ()
    self_weight: bool = False
    leaning: tuple[float, ...] = ()
