"""Eight doubles as one value.

The kernel's innermost loops run over 16 fibres, 31 stations or a band of some 20 entries. That is too
short for LLVM's loop vectoriser, so they use this type, which LLVM maps to any processor's vectors.
"""

import operator
from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FLAGS = ("contract", "nsz")


class _LanesType(types.Type):
    """Supports +, −, × and ÷, with another such value or with a number."""


_LANES = _LanesType("ddcd.lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _spread(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, kind: Any = _VECTOR) -> Any:
    data = builder.extract_value(
        arguments[0], context.data_model_manager[signature.args[0]].get_field_position("data")
    )
    return builder.bitcast(builder.gep(data, [arguments[1]]), kind.as_pointer())


def _shuffle(builder: Any, left: Any, right: Any, lanes: Iterable[int]) -> Any:
    """The lanes of `right` count on from those of `left`."""
    return builder.shuffle_vector(left, right, ir.VectorType(ir.IntType(32), WIDTH)(list(lanes)))


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @type_callable(operation)
    def _type(context: Any) -> Any:
        return lambda left, right: _LANES if {left, right} - {types.float64} == {_LANES} else None

    @lower_builtin(operation, _LanesType, _LanesType)
    @lower_builtin(operation, _LanesType, types.Float)
    @lower_builtin(operation, types.Float, _LanesType)
    def _lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*(_spread(builder, each) for each in arguments), flags=_FLAGS)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


@intrinsic
def filled(typing: Any, value: Any) -> Any:
    """`value` in every lane."""
    return _LANES(types.float64), lambda context, builder, _, arguments: _spread(builder, arguments[0])


@intrinsic
def load(typing: Any, array: Any, start: Any) -> Any:
    """Eight entries of a contiguous array, from the flat index `start`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _LANES(array, types.intp), generate


@intrinsic
def store(typing: Any, array: Any, start: Any, value: Any) -> Any:
    """The reverse of `load`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)

    return types.void(array, types.intp, _LANES), generate


@intrinsic
def entry(typing: Any, array: Any, index: Any) -> Any:
    """One entry of a contiguous array, by its flat index."""
    return types.float64(array, types.intp), lambda context, builder, signature, arguments: builder.load(
        _address(context, builder, signature, arguments, ir.DoubleType())
    )


@intrinsic
def scatter(typing: Any, array: Any, places: Any, values: Any) -> Any:
    """Add a tuple of numbers to the entries of a contiguous array whose flat indices `places` holds."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        indices = context.make_array(places)(context, builder, arguments[1]).data
        for number, value in enumerate(cgutils.unpack_tuple(builder, arguments[2])):
            index = builder.load(builder.gep(indices, [ir.IntType(64)(number)]))
            at = arguments[0], builder.zext(index, ir.IntType(64))
            address = _address(context, builder, signature, at, ir.DoubleType())
            builder.store(builder.fadd(builder.load(address), value, flags=_FLAGS), address)

    return types.void(array, places, values), generate


@intrinsic
def prefetch(typing: Any, array: Any, start: Any) -> Any:
    """Ask for the eight entries that `load` would read to be brought into the cache."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address, word = _address(context, builder, signature, arguments), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(2), word(1)])

    return types.void(array, types.intp), generate


@intrinsic
def lane(typing: Any, value: Any, index: Any) -> Any:
    """One lane as a number."""
    return types.float64(_LANES, types.intp), lambda _, builder, __, given: builder.extract_element(*given)


@intrinsic
def with_lane(typing: Any, value: Any, index: Any, number: Any) -> Any:
    """`value` with this number in one lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bit = builder.trunc(builder.shl(arguments[1].type(1), arguments[1]), ir.IntType(WIDTH))
        chosen = builder.bitcast(bit, ir.VectorType(ir.IntType(1), WIDTH))
        return builder.select(chosen, _spread(builder, arguments[2]), arguments[0])

    return _LANES(_LANES, types.intp, types.float64), generate


@intrinsic
def where_less(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then if left < right else otherwise`. Any of the four may be a number."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right, then, otherwise = (_spread(builder, argument) for argument in arguments)
        return builder.select(builder.fcmp_ordered("<", left, right), then, otherwise)

    return _LANES(left, right, then, otherwise), generate


@intrinsic
def less_bits(typing: Any, left: Any, right: Any) -> Any:
    """An integer whose bit k is set where lane k of `left` is less than that of `right`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        is_less = builder.fcmp_ordered("<", *(_spread(builder, argument) for argument in arguments))
        return builder.zext(builder.bitcast(is_less, ir.IntType(WIDTH)), ir.IntType(64))

    return types.int64(left, right), generate


@intrinsic
def lowest_bit(typing: Any, bits: Any) -> Any:
    """The place of the lowest bit that is set."""
    return types.int64(types.int64), lambda _, builder, __, arguments: builder.cttz(
        arguments[0], cgutils.true_bit
    )


@intrinsic
def count_bits(typing: Any, bits: Any) -> Any:
    """How many bits are set."""
    return types.int64(types.int64), lambda _, builder, __, arguments: builder.ctpop(arguments[0])


@intrinsic
def running(typing: Any, value: Any) -> Any:
    """In each lane, the sum of the lanes up to it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = arguments[0]
        for shift in (1, 2, 4):
            shifted = _shuffle(builder, _VECTOR(None), value, range(WIDTH - shift, 2 * WIDTH - shift))
            value = builder.fadd(value, shifted)
        return value

    return _LANES(_LANES), generate


@intrinsic
def sums(typing: Any, values: Any) -> Any:
    """In lane k, the `total` of the k-th of up to eight values. It is cheaper than each on its own."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left = cgutils.unpack_tuple(builder, arguments[0])
        for picked, step in (((0, 8, 2, 10, 4, 12, 6, 14), 1), *[((0, 1, 4, 5, 8, 9, 12, 13), 2)] * 2):
            pairs = zip(left[::2], [*left[1::2], left[-1]], strict=False)
            left = [
                builder.fadd(
                    _shuffle(builder, *pair, picked), _shuffle(builder, *pair, (at + step for at in picked))
                )
                for pair in pairs
            ]
        return left[0]

    return _LANES(values), generate


def _magnitude(builder: Any, value: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.fabs.v8f64"), [value])


@intrinsic
def magnitude(typing: Any, value: Any) -> Any:
    """The absolute value of each lane."""
    return _LANES(_LANES), lambda _, builder, __, arguments: _magnitude(builder, arguments[0])


@intrinsic
def larger(typing: Any, largest: Any, value: Any) -> Any:
    """Lane by lane, the larger of `largest` and the size of `value`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        size = _magnitude(builder, arguments[1])
        return builder.select(builder.fcmp_ordered("<", arguments[0], size), size, arguments[0])

    return _LANES(_LANES, _LANES), generate


def _reduction(name: str, *start: Any) -> Any:
    # A NaN shows in the sums, so the extremes need not look for one.
    flags = (*_FLAGS, "reassoc" if start else "nnan")

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.DoubleType(), [*(value.type for value in start), _VECTOR])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.vector.reduce.{name}.v8f64")
        return builder.call(function, [*start, arguments[0]], fastmath=flags)

    return types.float64(_LANES), generate


@intrinsic
def total(typing: Any, value: Any) -> Any:
    """The sum of the lanes."""
    return _reduction("fadd", ir.DoubleType()(0.0))


@intrinsic
def least(typing: Any, value: Any) -> Any:
    """The smallest lane."""
    return _reduction("fmin")


@intrinsic
def greatest(typing: Any, value: Any) -> Any:
    """The largest lane."""
    return _reduction("fmax")
