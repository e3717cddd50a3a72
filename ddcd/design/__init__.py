"""Assessment, sizing, the largest load, and the checks beside damage."""

import importlib
import sys
from types import ModuleType
from typing import Any


class _Callable(ModuleType):
    """`ddcd.design` names both this package and the call that sizes a frame, so the package can be called."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        from ddcd.design.sizing import design

        return design(*arguments, **options)

    def __reduce__(self) -> tuple[Any, tuple[str]]:
        """A process pool can take it like any other call."""
        return importlib.import_module, (__name__,)


sys.modules[__name__].__class__ = _Callable
