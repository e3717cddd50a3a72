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
from ddcd.checks.check import Check
from ddcd.checks.requirement import Requirement
from ddcd.checks.situations import Situation
from ddcd.model.case import Case
from ddcd.model.frame import Frame, Member

DEFAULT_LIMIT = 1 / 250


class Span(NamedTuple):
    """Beams end to end from the node `first` to the node `last`, which is free in a cantilever."""

    members: list[Member]
    first: str
    last: str
    is_cantilever: bool


def find_spans(frame: Frame) -> list[Span]:
    """The spans of a frame's beams."""
    meeting: dict[str, list[Member]] = defaultdict(list)
    for member in frame.members:
        meeting[member.start].append(member)
        meeting[member.end].append(member)
    only_beams = {node for node, members in meeting.items() if all(m.role == "beam" for m in members)}
    only_beams -= frame.supports.keys()
    through = {node: meeting[node] for node in only_beams if len(meeting[node]) == 2}
    free = {node for node in only_beams if len(meeting[node]) == 1}
    spans: list[Span] = []
    taken: set[str] = set()
    for node in (node for node in meeting if node not in through and node not in free):
        for member in meeting[node]:
            if member.role == "beam" and member.name not in taken:
                chain, last = _follow(member, node, through)
                taken.update(link.name for link in chain)
                spans.append(Span(chain, node, last, last in free))
    return spans


def _follow(member: Member, node: str, through: dict[str, list[Member]]) -> tuple[list[Member], str]:
    """The beams from `node` on, through the nodes that only join two beams, and the node where they end."""
    chain = [member]
    while (node := member.end if node == member.start else member.start) in through:
        member = next(other for other in through[node] if other is not member)
        chain.append(member)
    return chain, node


class Deflection(Check):
    """The deflection of each span over its length."""

    name, title, number_format = "deflection", "deflection over span", ".2%"
    needs = "beams, and a service combination"

    def applies(self, case: Case, situation: Situation) -> bool:
        return situation.kind == "service"

    def requirements(self, structure: Structure, situation: Situation) -> list[Requirement]:
        spans, limit = find_spans(structure.case.frame), structure.case.limits.deflection
        names = ["+".join(member.name for member in span.members) for span in spans]
        groups = [tuple(member.group for member in span.members) for span in spans]

        def measure(result: StaticResult) -> Floats:
            return np.array([_deflection_ratio(result, span) for span in spans])

        return self.limited(names, measure, limit or DEFAULT_LIMIT, groups, enforced=limit is not None)

    def why_omitted(self, structure: Structure) -> str | None:
        has_beams = any(member.role == "beam" for member in structure.members)
        return "the case has no service combination" if has_beams else None


def _deflection_ratio(result: StaticResult, span: Span) -> float:
    """The largest movement across the span's chord, over its length. A cantilever counts twice its length."""
    nodes = result.case.frame.nodes
    origin = np.array(nodes[span.first])
    length = math.dist(origin, nodes[span.last])
    if length == 0:
        return 0.0
    along = (nodes[span.last] - origin) / length
    across = np.array([-along[1], along[0]])
    first, last = (np.dot(result.nodes[node][:2], across) for node in (span.first, span.last))
    tilt = 0.0 if span.is_cantilever else (last - first) / length
    largest = 0.0
    for member in span.members:
        points, moved = _deflected(result, member)
        largest = max(largest, np.abs(moved @ across - first - tilt * ((points - origin) @ along)).max())
    return largest / (2 * length if span.is_cantilever else length)


def _deflected(result: StaticResult, member: Member) -> tuple[Floats, Floats]:
    """The positions of points along a member, and their displacements, in global axes."""
    frame, diagram = result.case.frame, result.diagrams[member.name]
    start, end = np.array(frame.nodes[member.start]), np.array(frame.nodes[member.end])
    share = (diagram.at / diagram.at[-1])[:, None]
    normal = np.array([start[1] - end[1], end[0] - start[0]]) / frame.length(member)
    chord = (1 - share) * result.nodes[member.start][:2] + share * result.nodes[member.end][:2]
    return start + share * (end - start), chord + diagram.deflection[:, None] * normal
