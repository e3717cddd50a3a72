"""The geometry of a plane frame. x points right, y up, and rotations are counter-clockwise."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from ddcd.model.profiles import Profile

Role = Literal["beam", "column", "brace"]


class Support(NamedTuple):
    """Which motions of a node are held."""

    x: bool
    y: bool
    rotation: bool


@dataclass(frozen=True)
class Member:
    """A straight member between two nodes.

    Members of one `group` get one section in a design. `profile` is None until it is chosen.
    `released` marks a pin at the start and at the end. `restraint` is the distance between
    out-of-plane restraints in m, where the case gives it. A brace has a pin at both ends, and may be
    `tension_only`.
    """

    name: str
    start: str
    end: str
    profile: Profile | None
    role: Role
    group: str
    released: tuple[bool, bool] = (False, False)
    restraint: float | None = None
    tension_only: bool = False


@dataclass(frozen=True)
class Grid:
    """Bay widths and storey heights of a regular frame, in m."""

    bays: tuple[float, ...]
    storeys: tuple[float, ...]


@dataclass(frozen=True)
class Frame:
    """Nodes (name to x, y in m), supports and members. `grid` is set for a regular frame."""

    nodes: Mapping[str, tuple[float, float]]
    supports: Mapping[str, Support]
    members: tuple[Member, ...]
    grid: Grid | None = None

    def length(self, member: Member) -> float:
        return math.dist(self.nodes[member.start], self.nodes[member.end])

    def with_profiles(self, profiles: Mapping[str, Profile]) -> "Frame":
        """This frame with other sections for the named members."""
        members = (replace(m, profile=profiles[m.name]) if m.name in profiles else m for m in self.members)
        return replace(self, members=tuple(members))
