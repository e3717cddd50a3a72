"""LDLᵀ of a symmetric band matrix, without pivoting, so that negative pivots can be counted.

Entry (j + d, j) of the matrix lies at [j, d]. Rows end in zeros, which the lanes may overrun.
"""

import numpy as np

from ddcd.kernel.jit import compiled
from ddcd.kernel.lanes import WIDTH, filled, load, store, total
from ddcd.kernel.layout import Floats


def empty_band(size: int, bandwidth: int) -> Floats:
    return np.zeros((size, (bandwidth // WIDTH + 2) * WIDTH))


def vector_length(size: int, bandwidth: int) -> int:
    """The length that a right-hand side needs."""
    return size + bandwidth + 2 * WIDTH


@compiled
def factorise(band: Floats, bandwidth: int) -> int:
    """Overwrite each column with 1/D and, below it, L·D. Returns the count of negative pivots."""
    size, stride = band.shape
    negative = 0
    for column in range(size):
        for chunk in range(0, bandwidth + 1, WIDTH):
            # Two sums, so that each product need not wait for the one before.
            even, odd = load(band, column * stride + chunk), filled(0.0)
            back = min(column, bandwidth - chunk)
            while back > 1:
                even = even - _share(band, column, back, chunk)
                odd = odd - _share(band, column, back - 1, chunk)
                back -= 2
            if back == 1:
                even = even - _share(band, column, back, chunk)
            store(band, column * stride + chunk, even + odd)
        pivot = band[column, 0]
        negative += pivot < 0
        band[column, 0] = 1 / pivot
    return negative


@compiled
def _share(band: Floats, column: int, back: int, chunk: int) -> Floats:
    """What the column `back` places earlier takes from eight entries of this one."""
    earlier = np.uint64(column - back)
    multiplier = band[earlier, np.uint64(back)] * band[earlier, 0]
    return load(band, (column - back) * band.shape[1] + back + chunk) * multiplier


@compiled
def solve(band: Floats, bandwidth: int, vectors: tuple[Floats, ...]) -> None:
    """Overwrite right-hand sides with their solutions. Entries past the matrix become zero.

    Each row has to wait for the one before, so two of them take hardly longer than one.
    """
    size, stride = band.shape
    for row in range(size):
        for vector in vectors:
            share = vector[np.uint64(row)] * band[np.uint64(row), 0]
            for chunk in range(1, bandwidth + 1, WIDTH):
                store(
                    vector, row + chunk, load(vector, row + chunk) - load(band, row * stride + chunk) * share
                )
    for vector in vectors:
        for row in range(size, len(vector)):
            vector[row] = 0.0
    for row in range(size - 1, -1, -1):
        for vector in vectors:
            known = filled(0.0)
            for chunk in range(bandwidth - (bandwidth - 1) % WIDTH, 0, -WIDTH):
                known = known + load(band, row * stride + chunk) * load(vector, row + chunk)
            vector[np.uint64(row)] = (vector[np.uint64(row)] - total(known)) * band[np.uint64(row), 0]


@compiled
def dot(left: Floats, right: Floats) -> float:
    product = 0.0
    for row in range(len(left)):
        product += left[row] * right[row]
    return product


@compiled
def copy(source: Floats, target: Floats) -> None:
    for row in range(len(source)):
        target[row] = source[row]


@compiled
def multiply(band: Floats, bandwidth: int, vector: Floats, product: Floats) -> None:
    """For a band that is not factorised."""
    size, stride = band.shape
    product.fill(0.0)
    for row in range(size):
        known = filled(0.0)
        for chunk in range(1, bandwidth + 1, WIDTH):
            entries = load(band, row * stride + chunk)
            known = known + entries * load(vector, row + chunk)
            store(product, row + chunk, load(product, row + chunk) + entries * vector[row])
        product[row] += band[row, 0] * vector[row] + total(known)


@compiled
def clear(band: Floats) -> None:
    for start in range(0, band.size, WIDTH):
        store(band, start, filled(0.0))
