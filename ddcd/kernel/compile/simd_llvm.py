"""The operations of `simd` as LLVM's vector instructions, which it maps to any processor."""

import operator
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from ddcd.kernel.compile import simd
from ddcd.kernel.compile.simd import WIDTH

_DOUBLE, _INT32, _INT64 = ir.DoubleType(), ir.IntType(32), ir.IntType(64)
_VECTOR = ir.VectorType(_DOUBLE, WIDTH)
_FLAGS = ("contract", "nsz")
_NUMBER, _INDEX = types.float64, types.int64


class _LanesType(types.Type):
    """numba's type of `simd.Lanes`."""


_LANES = _LanesType("ddcd.lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _define(function: Any, signature: Callable[..., Any], generate: Callable[..., Any], *kinds: Any) -> None:
    """`signature` types a call, and `generate(builder, *operands)` emits it. Arrays come as addresses."""

    def lower(context: Any, builder: Any, called: Any, values: Any) -> Any:
        operands = [
            context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
            for kind, value in zip(called.args, values, strict=True)
        ]
        result = generate(builder, *operands)
        return context.get_dummy_value() if called.return_type == types.void else result

    type_callable(function)(lambda context: signature)
    for arguments in kinds or [(types.VarArg(types.Any),)]:
        lower_builtin(function, *arguments)(lower)


def _shuffle(builder: Any, left: Any, right: Any, lanes: Iterable[int]) -> Any:
    """The lanes of `right` count on from those of `left`."""
    return builder.shuffle_vector(left, right, ir.VectorType(_INT32, WIDTH)(list(lanes)))


def _broadcast(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(None), value, _INT32(0))
    return _shuffle(builder, first, first, [0] * WIDTH)


def _address(builder: Any, array: Any, start: Any) -> Any:
    return builder.bitcast(builder.gep(array, [start]), _VECTOR.as_pointer())


def _intrinsic(builder: Any, name: str, result: Any, *operands: Any, flags: Iterable[str] = ()) -> Any:
    kind = ir.FunctionType(result, [operand.type for operand in operands])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), operands, fastmath=flags)


def _arithmetic(instruction: str, builder: Any, *operands: Any) -> Any:
    return getattr(builder, instruction)(*(_broadcast(builder, each) for each in operands), flags=_FLAGS)


def _read(builder: Any, array: Any, start: Any) -> Any:
    return builder.load(_address(builder, array, start), align=8)


def _write(builder: Any, array: Any, start: Any, value: Any) -> None:
    builder.store(value, _address(builder, array, start), align=8)


def _read_one(builder: Any, array: Any, index: Any) -> Any:
    return builder.load(builder.gep(array, [index]))


def _scatter_add(builder: Any, array: Any, indices: Any, values: Any) -> None:
    for number, value in enumerate(cgutils.unpack_tuple(builder, values)):
        address = builder.gep(array, [builder.zext(_read_one(builder, indices, _INT64(number)), _INT64)])
        builder.store(builder.fadd(builder.load(address), value, flags=_FLAGS), address)


def _prefetch(builder: Any, array: Any, start: Any) -> None:
    for_reading = map(_INT32, (0, 2, 1))
    _intrinsic(builder, "llvm.prefetch.p0", ir.VoidType(), _address(builder, array, start), *for_reading)


def _with_lane(builder: Any, value: Any, index: Any, number: Any) -> Any:
    bit = builder.trunc(builder.shl(_INT64(1), index), ir.IntType(WIDTH))
    chosen = builder.bitcast(bit, ir.VectorType(ir.IntType(1), WIDTH))
    return builder.select(chosen, _broadcast(builder, number), value)


def _where_less(builder: Any, *operands: Any) -> Any:
    left, right, then, otherwise = (_broadcast(builder, operand) for operand in operands)
    return builder.select(builder.fcmp_ordered("<", left, right), then, otherwise)


def _less_mask(builder: Any, *operands: Any) -> Any:
    is_less = builder.fcmp_ordered("<", *(_broadcast(builder, operand) for operand in operands))
    return builder.zext(builder.bitcast(is_less, ir.IntType(WIDTH)), _INT64)


def _absolute(builder: Any, value: Any) -> Any:
    return _intrinsic(builder, "llvm.fabs.v8f64", _VECTOR, value)


def _max_abs(builder: Any, largest: Any, value: Any) -> Any:
    size = _absolute(builder, value)
    return _where_less(builder, largest, size, size, largest)


def _cumulative_sum(builder: Any, value: Any) -> Any:
    for shift in (1, 2, 4):
        shifted = _shuffle(builder, _VECTOR(None), value, range(WIDTH - shift, 2 * WIDTH - shift))
        value = builder.fadd(value, shifted)
    return value


def _totals(builder: Any, values: Any) -> Any:
    """Three rounds, each of which adds pairs of lanes and packs two vectors into one."""
    vectors = cgutils.unpack_tuple(builder, values)
    for picked, step in (((0, 8, 2, 10, 4, 12, 6, 14), 1), *[((0, 1, 4, 5, 8, 9, 12, 13), 2)] * 2):
        pairs = zip(vectors[::2], [*vectors[1::2], vectors[-1]], strict=False)
        others = [at + step for at in picked]
        vectors = [builder.fadd(_shuffle(builder, *p, picked), _shuffle(builder, *p, others)) for p in pairs]
    return vectors[0]


def _reduce(name: str, builder: Any, value: Any) -> Any:
    # A NaN shows in the sums, so the extremes need not look for one.
    start, flag = ([_DOUBLE(0.0)], "reassoc") if name == "fadd" else ([], "nnan")
    instruction = f"llvm.vector.reduce.{name}.v8f64"
    return _intrinsic(builder, instruction, _DOUBLE, *start, value, flags=(*_FLAGS, flag))


for _operator, _instruction in (
    (operator.add, "fadd"),
    (operator.sub, "fsub"),
    (operator.mul, "fmul"),
    (operator.truediv, "fdiv"),
):
    _define(
        _operator,
        lambda left, right: _LANES if {left, right} - {_NUMBER} == {_LANES} else None,
        partial(_arithmetic, _instruction),
        *[(_LanesType, _LanesType), (_LanesType, types.Float), (types.Float, _LanesType)],
    )
_define(simd.broadcast, lambda value: _LANES(_NUMBER), _broadcast)
_define(simd.read, lambda array, start: _LANES(array, _INDEX), _read)
_define(simd.write, lambda array, start, value: types.void(array, _INDEX, _LANES), _write)
_define(simd.read_one, lambda array, index: _NUMBER(array, _INDEX), _read_one)
_define(simd.scatter_add, lambda array, indices, values: types.void, _scatter_add)
_define(simd.prefetch, lambda array, start: types.void(array, _INDEX), _prefetch)
_define(simd.lane, lambda value, index: _NUMBER(_LANES, _INDEX), ir.IRBuilder.extract_element)
_define(simd.with_lane, lambda value, index, number: _LANES(_LANES, _INDEX, _NUMBER), _with_lane)
_define(simd.where_less, lambda left, right, then, otherwise: _LANES, _where_less)
_define(simd.less_mask, lambda left, right: _INDEX, _less_mask)
_define(simd.lowest_bit, lambda mask: _INDEX(_INDEX), partial(ir.IRBuilder.cttz, flag=cgutils.true_bit))
_define(simd.count_bits, lambda mask: _INDEX(_INDEX), ir.IRBuilder.ctpop)
_define(simd.absolute, lambda value: _LANES, _absolute)
_define(simd.max_abs, lambda largest, value: _LANES, _max_abs)
_define(simd.cumulative_sum, lambda value: _LANES, _cumulative_sum)
_define(simd.totals, lambda values: _LANES, _totals)
for _function, _name in (simd.total, "fadd"), (simd.minimum, "fmin"), (simd.maximum, "fmax"):
    _define(_function, lambda value: _NUMBER, partial(_reduce, _name))
