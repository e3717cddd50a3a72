"""Deflection of beams under the service combinations.

A span runs between supports, columns or other junctions, so cutting a beam into members does not change it.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.requirement import Requirement, limited
from ddcd.model.frame import Frame, Member

USUAL_LIMIT = 1 / 250


class Span(NamedTuple):
    """Beams end to end from the node `first` to the node `last`, which is free in a cantilever."""

    members: list[Member]
    first: str
    last: str
    is_cantilever: bool


def spans(frame: Frame) -> list[Span]:
    meeting: dict[str, list[Member]] = defaultdict(list)
    for member in frame.members:
        meeting[member.start].append(member)
        meeting[member.end].append(member)
    only_beams = [
        n for n, at in meeting.items() if n not in frame.supports and all(m.role == "beam" for m in at)
    ]
    through = {node: meeting[node] for node in only_beams if len(meeting[node]) == 2}
    free = {node for node in only_beams if len(meeting[node]) == 1}
    found: list[Span] = []
    taken: set[str] = set()
    for node in (node for node in meeting if node not in through and node not in free):
        for member in meeting[node]:
            if member.role == "beam" and member.name not in taken:
                chain, last = _follow(member, node, through)
                taken.update(link.name for link in chain)
                found.append(Span(chain, node, last, last in free))
    return found


def _follow(member: Member, node: str, through: dict[str, list[Member]]) -> tuple[list[Member], str]:
    chain = [member]
    while (node := member.end if node == member.start else member.start) in through:
        member = next(other for other in through[node] if other is not member)
        chain.append(member)
    return chain, node


def deflection_checks(structure: Structure) -> list[Requirement]:
    found, limit = spans(structure.case.frame), structure.case.limits.deflection

    def measure(scenario: StaticResult) -> Floats:
        return np.array([_ratio(scenario, span) for span in found])

    return limited(
        "deflection",
        ["+".join(member.name for member in span.members) for span in found],
        measure,
        limit or USUAL_LIMIT,
        keys=[tuple(member.group for member in span.members) for span in found],
        enforced=limit is not None,
    )


def _ratio(scenario: StaticResult, span: Span) -> float:
    """The largest movement across the span's chord, over its length. A cantilever counts twice its length."""
    nodes = scenario.case.frame.nodes
    origin = np.array(nodes[span.first])
    length = math.dist(origin, nodes[span.last])
    if length == 0:
        return 0.0
    along = (nodes[span.last] - origin) / length
    across = np.array([-along[1], along[0]])
    first, last = (np.dot(scenario.nodes[node][:2], across) for node in (span.first, span.last))
    tilt = 0.0 if span.is_cantilever else (last - first) / length
    largest = 0.0
    for member in span.members:
        places, moves = _deflected(scenario, member)
        largest = max(largest, np.abs(moves @ across - first - tilt * ((places - origin) @ along)).max())
    return largest / (2 * length if span.is_cantilever else length)


def _deflected(scenario: StaticResult, member: Member) -> tuple[Floats, Floats]:
    """Points along a member, and how they have moved, in global axes."""
    frame, diagram = scenario.case.frame, scenario.diagrams[member.name]
    start, end = np.array(frame.nodes[member.start]), np.array(frame.nodes[member.end])
    share = (diagram.at / diagram.at[-1])[:, None]
    normal = np.array([start[1] - end[1], end[0] - start[0]]) / frame.length(member)
    chord = (1 - share) * scenario.nodes[member.start][:2] + share * scenario.nodes[member.end][:2]
    return start + share * (end - start), chord + diagram.deflection[:, None] * normal
