"""The names that a case defines. They are read first, so that one pass checks every reference."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic import TypeAdapter

from ddcd.files.case import values
from ddcd.files.case.frame import FrameTable, MemberTable, Position
from ddcd.files.case.problems import Problems
from ddcd.files.case.table import named_items
from ddcd.files.catalogue import Catalogue
from ddcd.files.spelling import match_name

MOST_MEMBERS = 50_000


@dataclass(frozen=True)
class Outline:
    """None stands for names that cannot be told, because their table is itself at fault."""

    catalogue: Catalogue
    loads: Collection[str] | None
    nodes: Collection[str] | None = None
    members: Collection[str] | None = None
    storeys: int | None = None


def outline(tables: dict[str, Any], catalogue: Catalogue, problems: Problems) -> Outline:
    """The outline of `tables`. Faults in how the frame hangs together go to `problems`."""
    loads = _names(tables.get("loads", {}))
    if "frame" in tables:
        return _regular(tables, catalogue, loads, problems)
    if "nodes" not in tables and "members" not in tables:
        problems.add((), "the case has no frame. Add a [frame] table, or [nodes], [supports] and [members].")
        return Outline(catalogue, loads)
    nodes, members = _names(tables.get("nodes")) or None, _names(tables.get("members")) or None
    _check_size(max(len(members or ()), len(nodes or ()) // 2), "members", problems)
    for key in ("nodes", "supports", "members"):
        if tables.get(key, {}) == {}:
            problems.add((key,), f"a frame without [frame] needs its {key}. List them under [{key}].")
    if nodes and members:
        _check_connections(nodes, members, problems)
    return Outline(catalogue, loads, nodes, members)


def _names(table: Any) -> dict[str, Any] | None:
    return dict(named_items(table)) if isinstance(table, dict) else None


def _check_size(members: int, key: str, problems: Problems) -> None:
    if members > MOST_MEMBERS:
        problems.add(
            (key,), f"the frame has {members:,} members, which is over the limit of {MOST_MEMBERS:,}."
        )
        problems.raise_any()


def _regular(
    tables: dict[str, Any], catalogue: Catalogue, loads: Collection[str] | None, problems: Problems
) -> Outline:
    if "nodes" in tables:
        problems.add(("nodes",), "[frame] makes its own nodes. Keep either [frame] or [nodes].")
        return Outline(catalogue, loads)
    for name, entry in named_items(tables.get("members")):
        for key in MemberTable.respelt(entry).keys() & {"from", "to"}:
            problems.add(
                ("members", name, key), "the members of a regular frame keep their nodes. Remove this key."
            )
    frame = FrameTable.respelt(tables["frame"])
    bays, storeys = (len(v) if isinstance(v := frame.get(key), list) else 0 for key in ("bays", "storeys"))
    _check_size(storeys * (2 * bays + 1), "frame", problems)
    if not bays or not storeys:
        return Outline(catalogue, loads, storeys=storeys or None)
    grid = FrameTable.model_construct(bays=[1.0] * bays, storeys=[1.0] * storeys).frame()
    return Outline(catalogue, loads, grid.nodes, dict.fromkeys(m.name for m in grid.members), storeys)


def _check_connections(nodes: dict[str, Any], members: dict[str, Any], problems: Problems) -> None:
    positions, reader = {}, TypeAdapter[tuple[float, float]](Position)
    for name, position in nodes.items():
        with suppress(ValueError):  # Faults in values are reported with all the others.
            positions[name] = reader.validate_python(position)
    ends = {name: _ends(name, entry, nodes, problems) for name, entry in members.items()}
    for name, pair in ends.items():
        if len(pair) == 2 and all(node in positions for node in pair):
            with problems.at("members", name):
                _check_length(pair, math.dist(*(positions[node] for node in pair)))
    if all(len(pair) == 2 for pair in ends.values()):
        joined = {node for pair in ends.values() for node in pair}
        for name in (name for name in nodes if name not in joined):
            problems.add(
                ("nodes", name), "this node is loose: no member starts or ends at it. Join it, or remove it."
            )


def _ends(name: str, entry: Any, nodes: Collection[str], problems: Problems) -> list[str]:
    ends, keys = [], MemberTable.respelt(entry)
    for key in ("from", "to") if isinstance(entry, dict) else ():
        if key not in keys:
            problems.add(("members", name, key), "this is missing. Name the node.")
            continue
        with suppress(ValueError):
            ends.append(match_name(values.name(keys[key]), nodes, "node"))
    return ends


def _check_length(ends: list[str], length: float) -> None:
    if length < values.SHORTEST_MEMBER:
        cause = (
            f"it starts and ends at {ends[0]}" if ends[0] == ends[1] else f"{ends[0]} and {ends[1]} coincide"
        )
        raise ValueError(f"this member has no length: {cause}. Check its nodes.")
    values.check_span(length)
