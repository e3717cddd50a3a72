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
    """The restraints of a node.

    Attributes:
        x: Whether the horizontal displacement is restrained.
        y: Whether the vertical displacement is restrained.
        rotation: Whether the rotation is restrained.
    """

    x: bool
    y: bool
    rotation: bool


@dataclass(frozen=True)
class Member:
    """A straight member between two nodes.

    Attributes:
        name: Its name.
        start: The node at its start.
        end: The node at its end.
        profile: Its section, or None until a design chooses one.
        role: "beam", "column" or "brace". A brace is pinned at both ends.
        group: The members of one group get the same section in a design.
        released: Whether it is pinned at its start and at its end.
        restraint: The distance between its out-of-plane restraints in m, if the case gives it.
        tension_only: Whether it is a brace that goes slack in compression.
        slab: The slab on top of a beam, if any.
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
    """The dimensions of a regular frame.

    Attributes:
        bays: The bay widths from the left, m.
        storeys: The storey heights from the ground up, m.
    """

    bays: tuple[float, ...]
    storeys: tuple[float, ...]


@dataclass(frozen=True)
class Frame:
    """A plane frame.

    Attributes:
        nodes: x and y of each node by name, m.
        supports: The restraints of each supported node.
        members: The members.
        grid: The bays and storeys of a regular frame, else None.
    """

    nodes: Mapping[str, tuple[float, float]]
    supports: Mapping[str, Support]
    members: tuple[Member, ...]
    grid: Grid | None = None

    @property
    def has_braces(self) -> bool:
        """Whether any member is a brace."""
        return any(member.role == "brace" for member in self.members)

    def up(self, member: Member) -> int:
        """The sign of the member's local y on its slab's side: −1 if it runs from right to left, else 1."""
        return -1 if member.slab and self.nodes[member.end][0] < self.nodes[member.start][0] else 1

    def length(self, member: Member) -> float:
        """The member's length, m."""
        return math.dist(self.nodes[member.start], self.nodes[member.end])

    def with_profiles(self, profiles: Mapping[str, Profile]) -> "Frame":
        """This frame with other sections for the named members."""
        members = (replace(m, profile=profiles[m.name]) if m.name in profiles else m for m in self.members)
        return replace(self, members=tuple(members))
