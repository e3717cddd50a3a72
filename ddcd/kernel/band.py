"""LDLᵀ of a symmetric band matrix, without pivoting, so that negative pivots can be counted.

The band is cut into tiles of 8 × 8, so that every load and store is one whole set of lanes. Row j of its
array holds column j of the matrix: first a spare tile, then the entries from the top of the diagonal tile
down. Those above the diagonal are zero.
"""

from typing import Any

from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, count_bits, entry, filled, less_bits, load, store, sums, with_lane
from ddcd.kernel.layout import Floats
from ddcd.kernel.vectors import clear, zeros

SPARE = 0  # a flat index that is no entry of the matrix
Tile = tuple[Any, ...]  # its eight columns


def empty_band(size: int, bandwidth: int) -> Floats:
    return zeros(WIDTH * max(-(-size // WIDTH), 1), 2 * WIDTH + bandwidth)


def place(band: Floats, row: Any, column: Any) -> Any:
    """The flat index of entries on or below the diagonal."""
    return column * band.shape[1] + WIDTH + row - (column & -WIDTH)


place_of = inlined(place)


@inlined
def diagonal(column: int) -> int:
    """Where a column's diagonal entry lies in its row of the array."""
    return WIDTH + column % WIDTH


@inlined
def _tile(band: Floats, start: int) -> Tile:
    step = band.shape[1]
    return (
        load(band, start),
        load(band, start + step),
        load(band, start + 2 * step),
        load(band, start + 3 * step),
        load(band, start + 4 * step),
        load(band, start + 5 * step),
        load(band, start + 6 * step),
        load(band, start + 7 * step),
    )


@inlined
def _reach(band: Floats, first: int) -> int:
    """How many rows the tiles have, from the diagonal one at column `first` down."""
    return min(band.shape[1] - WIDTH, len(band) - first)


@inlined
def _times(tile: Tile, array: Floats, start: int, step: int) -> Floats:
    """A tile times the eight entries of `array` that lie `step` apart."""
    even = odd = filled(0.0)
    for column in range(0, WIDTH, 2):
        even = even + tile[column] * entry(array, start + column * step)
        odd = odd + tile[column + 1] * entry(array, start + (column + 1) * step)
    return even + odd


@inlined
def _across(band: Floats, start: int, rows: int, vector: Floats, first: int) -> Floats:
    """The products of eight columns of the band with `rows` entries of a vector, from `first` on."""
    a = b = c = d = e = f = g = h = filled(0.0)
    for row in range(0, rows, WIDTH):
        tile, x = _tile(band, start + row), load(vector, first + row)
        a, b, c, d = a + tile[0] * x, b + tile[1] * x, c + tile[2] * x, d + tile[3] * x
        e, f, g, h = e + tile[4] * x, f + tile[5] * x, g + tile[6] * x, h + tile[7] * x
    return sums((a, b, c, d, e, f, g, h))


@compiled
def factorise(band: Floats, size: int) -> int:
    """Returns the count of negative pivots.

    Below the diagonal tiles the band becomes L·D. A spare tile becomes L⁻ᵀ of the diagonal one beside it,
    whose first column then holds 1/D.
    """
    stride, negative = band.shape[1], 0
    for column in range(size, len(band)):
        band[column, diagonal(column)] = 1.0
    for first in range(0, len(band), WIDTH):
        corner, reach = first * stride + WIDTH, _reach(band, first)
        negative += _eliminate(band, first, reach)
        for row in range(WIDTH, reach, WIDTH):
            tile = _scaled(_tile(band, corner + row), band, corner)
            for column in range(WIDTH, row + WIDTH):
                target = place_of(band, first + row, first + column)
                store(band, target, load(band, target) - _times(tile, band, corner + column, stride))
    return negative


@inlined
def _scaled(tile: Tile, array: Floats, start: int) -> Tile:
    """Each column times its entry of `array`."""
    return (
        tile[0] * entry(array, start),
        tile[1] * entry(array, start + 1),
        tile[2] * entry(array, start + 2),
        tile[3] * entry(array, start + 3),
        tile[4] * entry(array, start + 4),
        tile[5] * entry(array, start + 5),
        tile[6] * entry(array, start + 6),
        tile[7] * entry(array, start + 7),
    )


@inlined
def _eliminate(band: Floats, first: int, reach: int) -> int:
    """Factorise eight columns among themselves."""
    stride, per_pivots = band.shape[1], filled(0.0)
    spare = first * stride
    for column in range(WIDTH):
        store(band, spare + column * stride, with_lane(filled(0.0), column, 1.0))
    for column in range(WIDTH):
        own = spare + column * stride
        per_pivot = 1 / entry(band, own + WIDTH + column)
        per_pivots = with_lane(per_pivots, column, per_pivot)
        for later in range(column + 1, WIDTH):
            share, target = per_pivot * entry(band, own + WIDTH + later), spare + later * stride
            for row in range(0, WIDTH + reach, WIDTH):
                store(band, target + row, load(band, target + row) - load(band, own + row) * share)
    store(band, spare + WIDTH, per_pivots)
    return count_bits(less_bits(per_pivots, 0.0))


@compiled
def solve(band: Floats, size: int, vectors: tuple[Floats, ...]) -> None:
    """Overwrite right-hand sides with their solutions. Entries past the matrix become zero.

    Each tile has to wait for the one before, so two of them take hardly longer than one.
    """
    stride = band.shape[1]
    for vector in vectors:
        for row in range(size, len(vector)):
            vector[row] = 0.0
    for first in range(0, len(band), WIDTH):
        spare = first * stride
        for vector in vectors:
            store(vector, first, _across(band, spare, WIDTH, vector, first) * load(band, spare + WIDTH))
            for row in range(WIDTH, _reach(band, first), WIDTH):
                taken = _times(_tile(band, spare + WIDTH + row), vector, first, 1)
                store(vector, first + row, load(vector, first + row) - taken)
    for first in range(len(band) - WIDTH, -1, -WIDTH):
        spare = first * stride
        for vector in vectors:
            known = _across(band, spare + 2 * WIDTH, _reach(band, first) - WIDTH, vector, first + WIDTH)
            store(vector, first, load(vector, first) - known * load(band, spare + WIDTH))
            store(vector, first, _times(_tile(band, spare), vector, first, 1))


@compiled
def multiply(band: Floats, vector: Floats, product: Floats) -> None:
    """For a band that is not factorised."""
    stride = band.shape[1]
    clear(product)
    for first in range(0, len(band), WIDTH):
        corner, reach, own = first * stride + WIDTH, _reach(band, first), filled(0.0)
        for column in range(WIDTH):
            own = with_lane(own, column, entry(band, corner + column * (stride + 1)))
        mirrored = _across(band, corner, reach, vector, first) - own * load(vector, first)
        store(product, first, load(product, first) + mirrored)
        for row in range(0, reach, WIDTH):
            added = _times(_tile(band, corner + row), vector, first, 1)
            store(product, first + row, load(product, first + row) + added)
