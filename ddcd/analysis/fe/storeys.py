"""The storeys of any plane frame, read from its columns."""

from collections import Counter, defaultdict
from collections.abc import Set
from itertools import chain
from typing import NamedTuple

from ddcd.model.case import Case
from ddcd.model.frame import Frame


class Storey(NamedTuple):
    """The columns that run between two levels (m). `feet` and `heads` are their end nodes."""

    bottom: float
    top: float
    columns: tuple[int, ...]
    feet: tuple[str, ...]
    heads: tuple[str, ...]
    number: int  # 1 on the ground, and one more than the storey below it otherwise

    @property
    def height(self) -> float:
        return self.top - self.bottom


def lumped_floors(case: Case) -> set[str]:
    """A frame of columns alone is a stick model, whose floors are the nodes that are given a mass."""
    seismic = case.seismic
    if seismic is None or any(member.role != "column" for member in case.frame.members):
        return set()
    weighted = {load.node for name in seismic.gravity for load in case.loads[name].nodes if load.fy}
    return set(seismic.masses or weighted)


def find_storeys(frame: Frame, floors: Set[str]) -> tuple[Storey, ...]:
    """The storeys, from the ground up. A node that only divides a column is no floor, unless in `floors`."""
    heights = {name: place[1] for name, place in frame.nodes.items()}
    columns = []  # for each: the height of its foot, its index, and its lower and upper node
    for index, member in enumerate(frame.members):
        if member.role == "column":
            low, high = heights[member.start], heights[member.end]
            if high - low > 1e-6:
                columns.append((low, index, member.start, member.end))
            elif low - high > 1e-6:
                columns.append((high, index, member.end, member.start))
    columns.sort()
    dividing = set() if frame.grid else _dividing_nodes(frame, columns) - floors
    level_of = {height: _level(height) for height in set(heights.values())}
    stacks: dict[str, tuple[str, tuple[int, ...]]] = {}
    levels: dict[tuple[float, float], list[tuple[str, str, tuple[int, ...]]]] = defaultdict(list)
    for _, index, foot, head in columns:
        foot, below = stacks.pop(foot) if foot in stacks else (foot, ())
        if head in dividing:
            stacks[head] = foot, (*below, index)
        else:
            levels[level_of[heights[foot]], level_of[heights[head]]].append((foot, head, (*below, index)))
    storeys, numbers = [], dict.fromkeys(heights, 0)
    for _, stacked in sorted(levels.items()):
        feet, heads, groups = zip(*stacked, strict=True)
        number = 1 + max(map(numbers.__getitem__, feet))
        numbers.update(dict.fromkeys(heads, number))
        bottom, top = heights[feet[0]], heights[heads[0]]
        storeys.append(Storey(bottom, top, tuple(chain(*groups)), feet, heads, number))
    return tuple(storeys)


def _level(height: float) -> float:
    """Heights that round to the same millimetre are one level."""
    return (height * 1000 + 0.4999) // 1


def _dividing_nodes(frame: Frame, columns: list[tuple[float, int, str, str]]) -> set[str]:
    """Nodes with one column below, one above, and nothing else."""
    member_count = Counter(node for member in frame.members for node in (member.start, member.end))
    between = {foot for _, _, foot, _ in columns} & {head for _, _, _, head in columns}
    return {node for node in between if member_count[node] == 2 and node not in frame.supports}
