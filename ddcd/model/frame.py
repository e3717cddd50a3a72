"""The geometry of a plane frame. x points right, y up, and rotations are counter-clockwise."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from ddcd.model.concrete import Slab
from ddcd.model.sections.profiles import Profile, Shape
from ddcd.model.sections.weak_axis import weakest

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
    `tension_only`. A beam may have a `slab` on top.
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
    slab: Slab | None = None

    @property
    def bent_profile(self) -> Profile | None:
        """Its section as it bends in the analysis: a brace buckles about its weak axis."""
        profile = self.profile
        return weakest(profile) if self.role == "brace" and isinstance(profile, Shape) else profile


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

    @property
    def has_braces(self) -> bool:
        return any(member.role == "brace" for member in self.members)

    def up(self, member: Member) -> int:
        """−1 if the member is drawn from right to left under a slab, which then lies on its right; else 1."""
        return -1 if member.slab and self.nodes[member.end][0] < self.nodes[member.start][0] else 1

    def length(self, member: Member) -> float:
        return math.dist(self.nodes[member.start], self.nodes[member.end])

    def with_profiles(self, profiles: Mapping[str, Profile]) -> "Frame":
        """This frame with other sections for the named members."""
        members = (replace(m, profile=profiles[m.name]) if m.name in profiles else m for m in self.members)
        return replace(self, members=tuple(members))
