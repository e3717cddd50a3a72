"""Named tuples of arrays that compiled functions hand on as one pointer.

numba passes a tuple as all its parts: over a hundred words for the frame's members and equations. Packing
and unpacking those at every call would make the kernel a third slower to compile.
"""

from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)


class _BundleType(types.Type):
    def __init__(self, label: str, parts: tuple[tuple[str, Any], ...]) -> None:
        self.parts = dict(parts)
        super().__init__(f"ddcd.{label}({', '.join(map(str, self.parts.values()))})")

    def struct(self, context: Any) -> Any:
        return ir.LiteralStructType([context.get_value_type(kind) for kind in self.parts.values()])


register_model(_BundleType)(models.OpaqueModel)


def by_pointer(*kinds: Any) -> None:
    """Have numba treat these classes of named tuple so. Compiled code can only read their fields."""
    for kind in kinds:
        typeof_impl.register(kind)(_type_of)


def _type_of(value: Any, context: Any) -> _BundleType:
    return _BundleType(type(value).__name__, tuple(zip(value._fields, map(numba.typeof, value), strict=True)))


@infer_getattr
class _Fields(AttributeTemplate):
    key = _BundleType

    def generic_resolve(self, bundle: _BundleType, name: str) -> Any:
        return bundle.parts.get(name)


@lower_getattr_generic(_BundleType)
def _read(context: Any, builder: Any, bundle: _BundleType, value: Any, name: str) -> Any:
    struct = builder.bitcast(value, bundle.struct(context).as_pointer())
    return builder.load(cgutils.gep_inbounds(builder, struct, 0, list(bundle.parts).index(name)))


@unbox(_BundleType)
def _unbox(bundle: _BundleType, given: Any, caller: Any) -> NativeValue:
    """The arrays are described on the stack of the call from Python, whose tuple keeps them alive."""
    builder, failed = caller.builder, cgutils.false_bit
    struct = cgutils.alloca_once(builder, bundle.struct(caller.context))
    for index, kind in enumerate(bundle.parts.values()):
        part = caller.unbox(kind, caller.pyapi.tuple_getitem(given, index))
        builder.store(part.value, cgutils.gep_inbounds(builder, struct, 0, index))
        failed = builder.or_(failed, part.is_error)
    return NativeValue(builder.bitcast(struct, cgutils.voidptr_t), is_error=failed)
