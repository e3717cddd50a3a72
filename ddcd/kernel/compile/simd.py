"""Arithmetic on eight numbers at once: the lanes of a SIMD register.

The innermost loops run over 16 fibres, 31 stations or a band of some 20 entries. That is too short for LLVM's
loop vectoriser, so they are written for eight at a time. `Lanes` take +, −, × and ÷, like a numpy array.

These definitions are what each operation means, and what runs without the compiler. `simd_llvm` has their
machine instructions. Arrays are contiguous, and are indexed as if they were flat.
"""

from typing import TypeAlias

import numpy as np

from ddcd.arrays import Floats, Integers

WIDTH = 8
Lanes: TypeAlias = Floats
Operand: TypeAlias = Lanes | float  # a number counts for every lane


def broadcast(value: float) -> Lanes:
    """The value in every lane."""
    return np.full(WIDTH, value, float)


def read(array: Floats, start: int) -> Lanes:
    """Eight entries of an array."""
    return array.flat[start : start + WIDTH]


def write(array: Floats, start: int, value: Lanes) -> None:
    """Set eight entries of an array."""
    array.flat[start : start + WIDTH] = value


def read_one(array: Floats, index: int) -> float:
    """One entry, without numba's test for a negative index."""
    return array.flat[index]


def scatter_add(array: Floats, indices: Integers, values: tuple[float, ...]) -> None:
    """Add each value to the entry at its index."""
    np.add.at(array.reshape(-1), indices, values)


def prefetch(array: Floats, start: int) -> None:
    """Ask the processor to bring the entries that `read` would give into its cache. It changes no value."""


def lane(value: Lanes, index: int) -> float:
    """One lane as a number."""
    return value[index]


def with_lane(value: Lanes, index: int, number: float) -> Lanes:
    """The value with this number in one lane."""
    return np.where(np.arange(WIDTH) == index, number, value)


def where_less(left: Operand, right: Operand, then: Operand, otherwise: Operand) -> Lanes:
    """Lane by lane, `then if left < right else otherwise`."""
    return np.where(np.less(left, right), then, otherwise)


def less_mask(left: Operand, right: Operand) -> int:
    """An integer whose bit k is set where lane k of `left` is less than that of `right`."""
    return int(np.less(left, right) @ (1 << np.arange(WIDTH)))


def lowest_bit(mask: int) -> int:
    """The position of the lowest bit that is set."""
    return int(mask & -mask).bit_length() - 1


def count_bits(mask: int) -> int:
    """How many bits are set."""
    return mask.bit_count()


def absolute(value: Lanes) -> Lanes:
    return np.abs(value)


def max_abs(largest: Lanes, value: Lanes) -> Lanes:
    """Lane by lane, the larger of `largest` and |value|."""
    return np.fmax(largest, np.abs(value))


def cumulative_sum(value: Lanes) -> Lanes:
    return np.cumsum(value)


def total(value: Lanes) -> float:
    """The sum of the lanes."""
    return value.sum()


def totals(values: tuple[Lanes, ...]) -> Lanes:
    """In lane k, the `total` of the k-th of up to eight values. It is cheaper than each on its own."""
    return np.resize(np.sum(values, axis=1), WIDTH)


def minimum(value: Lanes) -> float:
    return value.min()


def maximum(value: Lanes) -> float:
    return value.max()
