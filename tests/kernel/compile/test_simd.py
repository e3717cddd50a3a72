"""The machine instructions against the numpy definitions."""

import numba
import numpy as np
from pytest import approx

import ddcd.kernel.compile.jit  # noqa: F401  It registers the instructions.
from ddcd.kernel.compile import simd


def every_operation(numbers, indices, lanes):
    a, b, c = simd.read(numbers, 0), simd.read(numbers, 5), simd.read(numbers, 16)
    simd.prefetch(numbers, 8)
    results = (
        (a + b) * 2.0 - 1.0 / c,
        simd.broadcast(simd.read_one(numbers, 3)),
        simd.with_lane(a, 6, simd.lane(b, 2)),
        simd.where_less(a, b, c, 7.0),
        simd.max_abs(simd.absolute(a), b),
        simd.cumulative_sum(a),
        simd.totals((a, b, c, a * b, a * c, b * c, a * a, b * b)),
    )
    for row in range(len(results)):
        simd.write(lanes, 8 * row, results[row])
    simd.scatter_add(lanes, indices, (1.0, 2.0, 4.0))
    mask, fifth = simd.less_mask(a, b) | 128, simd.lane(simd.totals((a, b, c, a, b * c)), 4)
    return (
        mask,
        simd.lowest_bit(mask),
        simd.count_bits(mask),
        simd.total(a),
        simd.minimum(b),
        simd.maximum(c),
        fifth,
    )


def test_compiled_operations_give_what_numpy_gives():
    compiled, indices = numba.njit(every_operation), np.array([3, 20, 3], np.uint32)
    for numbers in np.random.default_rng(0).normal(size=(20, 24)):
        expected, lanes = np.zeros((2, 7, 8))
        assert compiled(numbers, indices, lanes) == approx(every_operation(numbers, indices, expected))
        assert lanes == approx(expected)
