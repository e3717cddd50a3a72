"""Fetching the next member's stations while one is worked on. A large frame's do not stay in the cache."""

import numpy as np

from ddcd.kernel.jit import compiled
from ddcd.kernel.lanes import WIDTH, lowest_bit, prefetch
from ddcd.kernel.layout import LAYERS, STATIONS, Members, offset
from ddcd.kernel.steel import HISTORY

_FEWEST_ELEMENTS = 100  # with fewer it costs more than it saves
_READ, _READ_IF_COUPLED = offset(STATIONS, "response") // 8, offset(STATIONS, "committed") // 8


@compiled
def first(members: Members) -> int:
    return fetch_stations(members, 0) if len(members.elements) >= _FEWEST_ELEMENTS else -1


@compiled
def fetch_stations(members: Members, start: int) -> int:
    """Of the first element from `start` on that uses them. Returns its index, or −1."""
    for index in range(start, len(members.elements)):
        element = members.elements[index]
        if element.awake:
            for entry in range(0, _READ_IF_COUPLED if element.is_coupled else _READ, WIDTH):
                prefetch(members.stations[index].strain, entry)
            return index
    return -1


@compiled
def fetch_fibres(members: Members, index: int) -> None:
    """Of an element whose stations have been fetched."""
    stations = members.stations[index]
    left = stations.inelastic
    while left:
        row, left = stations.slot[np.uint64(lowest_bit(left))] * HISTORY, left & (left - 1)
        for start in range(0, LAYERS, WIDTH):
            prefetch(members.history, row + start)
