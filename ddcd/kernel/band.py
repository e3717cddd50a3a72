"""LDLᵀ of a symmetric band matrix, without pivoting, so that negative pivots can be counted.

The band is cut into tiles of 8 × 8, each stored column by column, so that every load and store is one
whole set of lanes. A row of its array holds eight columns of the matrix: a spare tile, the diagonal tile,
and those below it. Entries above the diagonal are zero.
"""

from typing import Any

from ddcd.arrays import Floats
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, count_bits, entry, filled, lane, less_bits, load, store, sums, with_lane
from ddcd.kernel.vectors import clear, zeros

SPARE = 0  # a flat index that is no entry of the matrix
_TILE = WIDTH * WIDTH
Tile = tuple[Any, ...]  # its eight columns


def empty_band(size: int, bandwidth: int) -> Floats:
    return zeros(max(-(-size // WIDTH), 1), _TILE * (2 - (-bandwidth // WIDTH)))


def place(band: Floats, row: Any, column: Any) -> Any:
    """The flat index of entries on or below the diagonal."""
    block, tile = column // WIDTH, 1 + row // WIDTH - column // WIDTH
    return block * band.shape[1] + tile * _TILE + column % WIDTH * WIDTH + row % WIDTH


place_of = compiled(place)


@inlined
def _tile(band: Floats, start: int) -> Tile:
    return (
        load(band, start),
        load(band, start + WIDTH),
        load(band, start + 2 * WIDTH),
        load(band, start + 3 * WIDTH),
        load(band, start + 4 * WIDTH),
        load(band, start + 5 * WIDTH),
        load(band, start + 6 * WIDTH),
        load(band, start + 7 * WIDTH),
    )


@inlined
def _depth(band: Floats, block: int) -> int:
    """The count of a block's tiles, from the diagonal one down."""
    return min(band.shape[1] // _TILE - 1, len(band) - block)


@inlined
def _times(tile: Tile, array: Floats, start: int, step: int) -> Floats:
    """A tile times the eight entries of `array` that lie `step` apart."""
    # Two sums, so that each product need not wait for the one before.
    even, odd = tile[0] * entry(array, start), tile[1] * entry(array, start + step)
    for column in range(2, WIDTH, 2):
        even = even + tile[column] * entry(array, start + column * step)
        odd = odd + tile[column + 1] * entry(array, start + (column + 1) * step)
    return even + odd


@inlined
def _across(band: Floats, start: int, count: int, vector: Floats, block: int) -> Floats:
    """The transpose of `count` tiles in a row, times a vector from this block on."""
    a = b = c = d = e = f = g = h = filled(0.0)
    for number in range(count):
        tile, x = _tile(band, start + number * _TILE), load(vector, (block + number) * WIDTH)
        a, b, c, d = a + tile[0] * x, b + tile[1] * x, c + tile[2] * x, d + tile[3] * x
        e, f, g, h = e + tile[4] * x, f + tile[5] * x, g + tile[6] * x, h + tile[7] * x
    return sums((a, b, c, d, e, f, g, h))


@compiled
def factorise(band: Floats, size: int) -> int:
    """Returns the count of negative pivots.

    The tiles below a diagonal one become L·D, the spare one becomes its L⁻ᵀ, and its first column 1/D.
    """
    stride, negative = band.shape[1], 0
    for column in range(size, len(band) * WIDTH):
        band.flat[place_of(band, column, column)] = 1.0
    for block in range(len(band)):
        spare, diagonal = block * stride, block * stride + _TILE
        negative += _eliminate(band, spare)
        for row in range(1, _depth(band, block)):
            own = diagonal + row * _TILE
            tile = _tile(band, own)
            for column in range(WIDTH):
                store(band, own + column * WIDTH, _times(tile, band, spare + column * WIDTH, 1))
            tile = _scaled(_tile(band, own), band, diagonal)
            for later in range(1, row + 1):
                shares, target = diagonal + later * _TILE, own + later * (stride - _TILE)
                for column in range(WIDTH):
                    at = target + column * WIDTH
                    store(band, at, load(band, at) - _times(tile, band, shares + column, WIDTH))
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
def _eliminate(band: Floats, spare: int) -> int:
    """Factorise a diagonal tile, and do the same to the columns of a unit matrix in the spare one."""
    diagonal, per_pivots = spare + _TILE, filled(0.0)
    for column in range(WIDTH):
        store(band, spare + column * WIDTH, with_lane(filled(0.0), column, 1.0))
    for column in range(WIDTH):
        own, unit = load(band, diagonal + column * WIDTH), load(band, spare + column * WIDTH)
        per_pivot = 1 / lane(own, column)
        per_pivots = with_lane(per_pivots, column, per_pivot)
        # A fixed count lets the compiler unroll both loops, and keep the tiles in registers.
        for later in range(WIDTH):
            if later > column:
                share, at = filled(lane(own, later)) * per_pivot, later * WIDTH
                store(band, diagonal + at, load(band, diagonal + at) - own * share)
                store(band, spare + at, load(band, spare + at) - unit * share)
    store(band, diagonal, per_pivots)
    return count_bits(less_bits(per_pivots, 0.0))


@compiled
def solve(band: Floats, size: int, vectors: tuple[Floats, ...]) -> None:
    """Overwrite right-hand sides with their solutions. Entries past the matrix become zero.

    Each block has to wait for the one before, so two of them take hardly longer than one.
    """
    stride = band.shape[1]
    for vector in vectors:
        for row in range(size, len(vector)):
            vector[row] = 0.0
    for block in range(len(band)):
        spare, first = block * stride, block * WIDTH
        for vector in vectors:
            store(vector, first, _across(band, spare, 1, vector, block) * load(band, spare + _TILE))
            for row in range(1, _depth(band, block)):
                taken = _times(_tile(band, spare + (1 + row) * _TILE), vector, first, 1)
                store(vector, first + row * WIDTH, load(vector, first + row * WIDTH) - taken)
    for block in range(len(band) - 1, -1, -1):
        spare, first = block * stride, block * WIDTH
        for vector in vectors:
            known = _across(band, spare + 2 * _TILE, _depth(band, block) - 1, vector, block + 1)
            store(vector, first, load(vector, first) - known * load(band, spare + _TILE))
            store(vector, first, _times(_tile(band, spare), vector, first, 1))


@compiled
def multiply(band: Floats, vector: Floats, product: Floats) -> None:
    """For a band that is not factorised."""
    clear(product)
    for block in range(len(band)):
        diagonal, first, own = block * band.shape[1] + _TILE, block * WIDTH, filled(0.0)
        for column in range(WIDTH):
            own = with_lane(own, column, entry(band, diagonal + column * (WIDTH + 1)))
        mirrored = _across(band, diagonal, _depth(band, block), vector, block) - own * load(vector, first)
        store(product, first, load(product, first) + mirrored)
        for row in range(_depth(band, block)):
            added = _times(_tile(band, diagonal + row * _TILE), vector, first, 1)
            store(product, first + row * WIDTH, load(product, first + row * WIDTH) + added)
