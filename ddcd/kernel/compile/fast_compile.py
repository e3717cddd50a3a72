"""Making the first compile short, by numba's private methods.

numba links, optimises and makes machine code for each function together with all that it calls. So an
innermost loop is compiled again for every function above it, which makes the first run three times as long.
Only the entry points are ever run, so the inner functions can leave all three steps to them.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from types import SimpleNamespace
from typing import Any

import numba
from llvmlite import binding
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_SIZES: dict[str, int] = {}


class _ForLinking(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        """Without machine code there is no place to store a function's environment."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen

    def _optimize_functions(self, module: Any) -> None:
        """Only make it small. The entry point that links this in is optimised as a whole."""
        module.data_layout = self._codegen._data_layout
        passes = binding.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
        passes.add_instruction_combine_pass()
        passes.add_simplify_cfg_pass()
        passes.run(module, self._codegen._pass_builder())

    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """The function with all that it calls, each once."""
        own, *called = map(JITCodeLibrary._get_module_for_linking, _callers_first(self))
        whole = own.clone()
        for module in called:
            whole.link_in(module, preserve=True)
        return whole


def _callers_first(root: Any) -> list[Any]:
    """The linker drops a function that nothing calls yet, so the order matters."""
    done: dict[Any, None] = {}

    def visit(library: Any) -> None:
        if library not in done:
            for called in library._linking_libraries if isinstance(library, _ForLinking) else ():
                visit(called)
            done[library] = None

    visit(root)
    return list(done)[::-1]


class _ForRunning(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """numba would optimise twice, to prune the reference counts that the kernel does not have."""
        passes, builder = self._codegen._module_pass_manager(loop_vectorize=False, slp_vectorize=False)
        passes.run(self._final_module, builder)


@contextmanager
def _caching_signatures() -> Iterator[None]:
    """numba searches all of an operator's overloads at every use. Its lock keeps other compiles out."""
    kind: Any = types.Function
    search = kind.get_call_type
    search_once = cache(lambda function, typing, given: search(function, typing, given, {}))
    kind.get_call_type = lambda function, typing, given, named: (
        search(function, typing, given, named) if named else search_once(function, typing, tuple(given))
    )
    try:
        yield
    finally:
        kind.get_call_type = search


def _caching_sizes(measure: Callable[[Any], int]) -> Callable[[Any], int]:
    """LLVM parses a whole module for the size of each variable."""
    return lambda kind: _SIZES.get(str(kind)) or _SIZES.setdefault(str(kind), measure(kind))


class _Entry(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        library = _ForRunning(target.codegen(), "entry")
        library.enable_object_caching()
        super().__init__(typing, target, library, *rest)

    def compile_extra(self, function: Any) -> Any:
        with _caching_signatures():
            return super().compile_extra(function)


class _Inner(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, _ForLinking(target.codegen(), "inner"), *rest)
        own_target = self.state.targetctx
        own_target.get_abi_sizeof = _caching_sizes(own_target.get_abi_sizeof)


def tested_compilers(options: dict[str, Any]) -> tuple[Any, Any]:
    """The compilers of inner functions and of entry points. Raises unless a small trial of them works."""
    inner = numba.njit(**options, no_cpython_wrapper=True, pipeline_class=_Inner)
    square = inner(lambda x: x * x)
    cube = inner(lambda x: x * square(x))
    if numba.njit(**options, pipeline_class=_Entry)(lambda x: cube(x) + square(x))(2.0) != 12.0:
        raise ArithmeticError("the trial function gives a wrong result")
    return _Inner, _Entry
