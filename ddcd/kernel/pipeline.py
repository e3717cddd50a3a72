"""Compiling each of the kernel's inner functions once.

numba optimises a function, and makes its machine code, together with all that it calls. So an innermost
loop is compiled again for every function above it, which makes the first run three times as long. Only
the entries are ever run, so the inner functions can stop short of those two steps.
"""

from types import SimpleNamespace
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# This leans on numba's private methods. Releases that it was not tried with compile in the usual way.
_TRIED = ("0.68",)


class _ForLinking(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        """Without machine code there is no place to store a function's environment."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen

    def _optimize_final_module(self) -> None:
        """The entry that links this in is optimised as a whole."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _ForRunning(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """numba would optimise twice, to prune the reference counts that the kernel does not have."""
        passes, builder = self._codegen._module_pass_manager(loop_vectorize=False, slp_vectorize=False)
        passes.run(self._final_module, builder)


class _Entry(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        library = _ForRunning(target.codegen(), "entry")
        library.enable_object_caching()
        super().__init__(typing, target, library, *rest)


class _Inner(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, _ForLinking(target.codegen(), "inner"), *rest)


INNER, ENTRY = (_Inner, _Entry) if numba.__version__.rsplit(".", 1)[0] in _TRIED else (Compiler, Compiler)
