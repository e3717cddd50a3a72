"""Named tuples of arrays that compiled functions hand on as one pointer.

numba passes a tuple as all its parts: over a hundred words for the domain and the equations. Packing
and unpacking those at every call would make the kernel a third slower to compile.
"""

from typing import Any, TypeVar

import numba
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate

NamedTupleClass = TypeVar("NamedTupleClass")


class _PointerType(types.Type):
    def __init__(self, label: str, parts: tuple[tuple[str, Any], ...]) -> None:
        self.parts = dict(parts)
        super().__init__(f"ddcd.{label}({', '.join(map(str, self.parts.values()))})")

    def struct(self, context: Any) -> Any:
        return ir.LiteralStructType([context.get_value_type(kind) for kind in self.parts.values()])


extending.register_model(_PointerType)(extending.models.OpaqueModel)


def by_pointer(kind: NamedTupleClass) -> NamedTupleClass:
    """A decorator for such a class of named tuple. Compiled code can only read its fields."""
    extending.typeof_impl.register(kind)(_type_of)
    return kind


def _type_of(value: Any, context: Any) -> _PointerType:
    parts = zip(value._fields, map(numba.typeof, value), strict=True)
    return _PointerType(type(value).__name__, tuple(parts))


@extending.infer_getattr
class _Fields(AttributeTemplate):
    key = _PointerType

    def generic_resolve(self, pointer: _PointerType, name: str) -> Any:
        return pointer.parts.get(name)


@extending.lower_getattr_generic(_PointerType)
def _read(context: Any, builder: Any, pointer: _PointerType, value: Any, name: str) -> Any:
    struct = builder.bitcast(value, pointer.struct(context).as_pointer())
    return builder.load(cgutils.gep_inbounds(builder, struct, 0, list(pointer.parts).index(name)))


@extending.unbox(_PointerType)
def _unbox(pointer: _PointerType, given: Any, caller: Any) -> Any:
    """The arrays are described on the stack of the call from Python, whose tuple keeps them alive."""
    builder, failed = caller.builder, cgutils.false_bit
    struct = cgutils.alloca_once(builder, pointer.struct(caller.context))
    for index, kind in enumerate(pointer.parts.values()):
        part = caller.unbox(kind, caller.pyapi.tuple_getitem(given, index))
        builder.store(part.value, cgutils.gep_inbounds(builder, struct, 0, index))
        failed = builder.or_(failed, part.is_error)
    return extending.NativeValue(builder.bitcast(struct, cgutils.voidptr_t), is_error=failed)
