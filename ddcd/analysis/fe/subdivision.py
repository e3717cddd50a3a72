"""Where members are cut into elements. One element is exact enough for most, so most are not cut."""

import math
from collections import defaultdict

from ddcd.model.case import Case
from ddcd.model.frame import Frame
from ddcd.model.loads import LineLoad, PointLoad

SHORTEST = 1 / 500  # of a member's length: a shorter element would spoil the equations
_PIECES = 8
_SLENDER = 120  # L/r from which a member can bend further than one corotational element can follow

Cuts = dict[str, tuple[float, ...]]


def cuts(case: Case) -> Cuts:
    """For each member that is cut, the fractions of its length at its ends and cuts. One is always 0.5."""
    points: dict[str, list[PointLoad]] = defaultdict(list)
    cut_evenly = _very_slender(case) if case.analysis.geometry == "corotational" else set()
    members = {member.name: member for member in case.frame.members}
    for load_case in case.loads.values():
        for load in load_case.points:
            points[load.member].append(load)
        for line in load_case.lines:
            member = members[line.member]
            if member.role != "brace" and _is_mostly_axial(case.frame, member.start, member.end, line):
                cut_evenly.add(line.member)
    by_member = {}
    for name in cut_evenly.union(points):
        fractions = [0.0, 0.5, 1.0]
        for at in sorted(load_position(load, members[name].released) for load in points[name]):
            if min(abs(at - cut) for cut in fractions) >= 0.999 * SHORTEST:
                fractions.append(at)
        for piece in range(1, _PIECES if name in cut_evenly else 0):
            if min(abs(piece / _PIECES - cut) for cut in fractions) > 0.3 / _PIECES:
                fractions.append(piece / _PIECES)
        by_member[name] = tuple(sorted(fractions))
    return by_member


def load_position(load: PointLoad, released: tuple[bool, bool]) -> float:
    """Where a point load acts. One that bends the member stays on the member's side of a pin."""
    if load.moment == 0 and load.at in (0, 1):
        return load.at
    return min(max(load.at, SHORTEST * released[0]), 1 - SHORTEST * released[1])


def _is_mostly_axial(frame: Frame, start: str, end: str, line: LineLoad) -> bool:
    """An element's second-order effects come from its mean axial force, so that must not vary much."""
    (x0, y0), (x1, y1) = frame.nodes[start], frame.nodes[end]
    right, up = x1 - x0, y1 - y0
    (xa, xb), (ya, yb) = line.x, line.y
    along = abs(xa * right + ya * up) + abs(xb * right + yb * up)
    return along > abs(ya * right - xa * up) + abs(yb * right - xb * up)


def _very_slender(case: Case) -> set[str]:
    return {
        member.name
        for member in case.frame.members
        if (profile := member.profile) is not None
        and member.role != "brace"
        and case.frame.length(member) > _SLENDER * math.sqrt(profile.inertia / profile.area)
    }
