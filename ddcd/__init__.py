"""Direct damage-controlled design of plane steel frames.

The names in `__all__` are the public interface. Modules inside the package may change between releases.
"""

import importlib
import pkgutil
import re
from typing import Any

from ddcd.model.reportable import Reportable

__version__ = "0.1.0"

# __init__.pyi lists the public names. Each is imported on first use, so a command loads only what it needs.
_STUB = (pkgutil.get_data(__name__, "__init__.pyi") or b"").decode()
_MODULE_OF = {name: module for module, name in re.findall(r"^from (\S+) import (\w+) as ", _STUB, re.M)}
__all__ = list(_MODULE_OF)

Reportable._notebook_html = lambda result: importlib.import_module("ddcd.report.page").notebook_html(result)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'ddcd' has no attribute {name!r}")
    found = globals()[name] = getattr(importlib.import_module(_MODULE_OF[name]), name)
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
