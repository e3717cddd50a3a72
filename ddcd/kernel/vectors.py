"""Operations on contiguous arrays that are made of whole lanes."""

import numpy as np

from ddcd.arrays import Floats
from ddcd.kernel.jit import compiled
from ddcd.kernel.lanes import WIDTH, filled, load, store, total
from ddcd.kernel.layout import empty_lines

_LANES = np.dtype((float, WIDTH))


def zeros(rows: int, length: int) -> Floats:
    """Rows of at least this length, each of which starts on a cache line."""
    array = empty_lines(rows * -(-length // WIDTH), _LANES).reshape(rows, -1)
    array.fill(0.0)
    return array


@compiled
def dot(left: Floats, right: Floats) -> float:
    product = filled(0.0)
    for start in range(0, left.size, WIDTH):
        product = product + load(left, start) * load(right, start)
    return total(product)


@compiled
def scale(source: Floats, factor: float, target: Floats) -> None:
    for start in range(0, source.size, WIDTH):
        store(target, start, load(source, start) * factor)


@compiled
def copy(source: Floats, target: Floats) -> None:
    scale(source, 1.0, target)


@compiled
def add(source: Floats, factor: float, target: Floats) -> None:
    for start in range(0, source.size, WIDTH):
        store(target, start, load(target, start) + load(source, start) * factor)


@compiled
def clear(array: Floats) -> None:
    for start in range(0, array.size, WIDTH):
        store(array, start, filled(0.0))
