"""What every struct must keep to, for the compiler and for plain Python."""

import ast

import numpy as np
import pytest

from ddcd.kernel import precompile  # noqa: F401  It imports every struct.
from ddcd.kernel.data.element import Integration, Stations
from ddcd.kernel.data.structs import Struct, aligned, dtype_of
from tests.support import ROOT


@pytest.mark.parametrize("struct", Struct.__subclasses__())
def test_no_field_is_hidden_by_an_attribute_of_numpys_records(struct):
    assert set(dtype_of(struct).names).isdisjoint(dir(np.record))


@pytest.mark.parametrize("struct", [Stations, Integration])
def test_lanes_start_on_cache_lines(struct):
    structs = aligned(dtype_of(struct), 3)
    lanes = [name for name in structs.dtype.names if structs[name].shape[-1] == 32]
    assert {structs[name][index].ctypes.data % 64 for name in lanes for index in range(3)} == {0}


def test_no_compiled_function_has_an_untyped_argument():
    untyped = [
        f"{path.name}: {node.name}"
        for path in (ROOT / "ddcd" / "kernel").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.FunctionDef)
        and {"compiled", "inlined", "entry_point"} & set(map(ast.unparse, node.decorator_list))
        and "Any" in ast.unparse(node.args)
    ]
    assert untyped == []
