"""The frame."""

import math
from collections import Counter
from itertools import count, pairwise
from typing import Any, NamedTuple

import openseespy.opensees as ops

from ddcd.files.opensees.script.settings import CASE, ELEMENTS, POINTS, STEEL01

TRANSFORMATIONS = {"linear": "Linear", "p-delta": "PDelta", "corotational": "Corotational"}
RESIDUAL_SLOPE = 1e-6  # of E: a force-based element cannot invert a section that has no stiffness at all
NODES = {name: tag for tag, name in enumerate(CASE["nodes"], 1)}
LEANING = {head: tag for tag, (_, head) in enumerate(CASE["leaning_columns"], len(NODES) + 1)}


class Chain(NamedTuple):
    """The elements of one member, and their nodes at the fractions `at` of its length."""

    at: list[float]
    nodes: list[int]
    elements: list[int]


def span(member: str) -> tuple[float, float, float]:
    """A member's length, and the cosine and sine of its direction."""
    (x1, y1), (x2, y2) = (CASE["nodes"][node] for node in CASE["members"][member]["nodes"])
    length = math.hypot(x2 - x1, y2 - y1)
    return length, (x2 - x1) / length, (y2 - y1) / length


def section_of(member: str) -> dict[str, Any]:
    return CASE["sections"][CASE["members"][member]["section"]]


def build(divisions: int | None = None) -> dict[str, Chain]:
    """Start a new, unloaded OpenSees model of the frame."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf(TRANSFORMATIONS[CASE["geometry"]], 1)
    ops.geomTransf("Corotational", 2)  # for braces, which buckle
    define_joints()
    define_leaning_columns()
    define_steel()
    sections = {name: define_section(10 * i, name) for i, name in enumerate(CASE["sections"], 1)}
    tags = count(len(NODES) + len(LEANING) + 1)
    return {
        name: define_member(name, sections[member["section"]], breaks(name, divisions or ELEMENTS), tags)
        for name, member in CASE["members"].items()
    }


def define_joints() -> None:
    rigid_ends = Counter(
        node
        for member in CASE["members"].values()
        for node, released in zip(member["nodes"], member["released"], strict=True)
        if not released
    )
    for name, tag in NODES.items():
        ops.node(tag, *CASE["nodes"][name])
        x, y, rotation = CASE["supports"].get(name, (0, 0, 0))
        # Nothing turns with a joint where every member is pinned.
        held = (x, y, int(rotation or not rigid_ends[name]))
        if any(held):
            ops.fix(tag, *held)


def define_leaning_columns() -> None:
    """The gravity frames: a rigid, pin-ended column behind each real one, which sways with it."""
    for foot, head in CASE["leaning_columns"]:
        tag = LEANING[head]
        ops.node(tag, *CASE["nodes"][head])
        ops.fix(tag, 0, 0, 1)
        ops.equalDOF(NODES[head], tag, 1)
        below = LEANING.get(foot, NODES[foot])
        ops.element("elasticBeamColumn", tag, below, tag, 1.0, CASE["steel"]["E"], 1.0, 1, "-release", 3)


def define_steel() -> None:
    """Material 1 is trilinear: two elastic-perfectly-plastic parts that yield at fy and at fu."""
    fy, fu, modulus, hardening = (CASE["steel"][key] for key in ("fy", "fu", "E", "hardening"))
    if hardening == 0:
        # The corner is rounded a little, because the elements do not converge on a sharp one.
        ops.uniaxialMaterial("Steel02", 1, fy, modulus, RESIDUAL_SLOPE, 20.0, 0.0, 0.15)
        return
    if STEEL01:
        ops.uniaxialMaterial("Steel01", 1, fy, modulus, hardening)
        return
    ultimate_strain = fy / modulus + (fu - fy) / (hardening * modulus)
    ops.uniaxialMaterial("Steel01", 2, (1 - hardening) * fy, (1 - hardening) * modulus, RESIDUAL_SLOPE)
    ops.uniaxialMaterial("ElasticPP", 3, hardening * modulus, ultimate_strain)
    ops.uniaxialMaterial("Parallel", 1, 2, 3)


def define_section(tag: int, name: str) -> int:
    """Define a section and its integration rule, and return the rule's tag."""
    section = CASE["sections"][name]
    if "layers" in section:
        ops.section("Fiber", tag)
        for level, area in section["layers"]:
            ops.fiber(level, 0.0, area, 1)
            ops.fiber(-level, 0.0, area, 1)
    else:
        ops.section("Elastic", tag, CASE["steel"]["E"], section["A"], section["I"])
    if "shear_area" in section:
        ops.uniaxialMaterial("Elastic", tag, CASE["steel"]["G"] * section["shear_area"])
        ops.section("Aggregator", tag + 1, tag, "Vy", "-section", tag)
        tag += 1
    ops.beamIntegration("Lobatto", tag, tag, POINTS)
    return tag


def breaks(member: str, divisions: int) -> list[float]:
    """Equal divisions of a member, moved aside where a point load needs a node."""
    fixed = {0.0, 1.0}
    for loads in CASE["loads"].values():
        fixed |= {round(at, 4) for name, at, *_ in loads["points"] if name == member}
    even = (i / divisions for i in range(1, divisions))
    return sorted(fixed | {at for at in even if min(abs(at - other) for other in fixed) > 0.3 / divisions})


def define_member(name: str, rule: int, at: list[float], tags: "count[int]") -> Chain:
    member = CASE["members"][name]
    (x1, y1), (x2, y2) = (CASE["nodes"][node] for node in member["nodes"])
    ends = dict(zip((0.0, 1.0), zip(member["nodes"], member["released"], strict=True), strict=True))
    buckles = member["role"] == "brace" and "layers" in section_of(name)
    nodes = []
    for fraction in at:
        joint, released = ends.get(fraction, (None, False))
        if joint is not None and not released:
            nodes.append(NODES[joint])
            continue
        nodes.append(next(tags))
        bow = 4 * fraction * (1 - fraction) * CASE["brace_bow"] * buckles
        dx, dy = x2 - x1, y2 - y1
        ops.node(nodes[-1], x1 + fraction * dx + bow * dy, y1 + fraction * dy - bow * dx)
        if released:
            ops.equalDOF(NODES[joint], nodes[-1], 1, 2)
    elements = [next(tags) for _ in at[1:]]
    for element, pair in zip(elements, pairwise(nodes), strict=True):
        ops.element("forceBeamColumn", element, *pair, 2 if buckles else 1, rule)
    return Chain(at, nodes, elements)
