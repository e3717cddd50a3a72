"""Direct damage-controlled design of plane steel frames.

The names in `__all__` are the public interface. Modules inside the package may change between releases.
"""

import importlib
from typing import Any

from ddcd.model.shown import Shown

__version__ = "0.1.0"

# Each is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "InputError": "ddcd.model.errors",
    "InputWarning": "ddcd.model.errors",
    "load_case": "ddcd.files.case_file",
    "build_case": "ddcd.files.case_file",
    "Record": "ddcd.motions.record",
    "load_record": "ddcd.files.records",
    "save_record": "ddcd.files.records",
    "describe_record": "ddcd.motions.description",
    "scale_set": "ddcd.motions.scaling",
    "match_spectrum": "ddcd.motions.matching",
    "estimate": "ddcd.design.estimates.estimate",
    "artificial_record": "ddcd.motions.artificial",
    "modes": "ddcd.analysis.modal",
    "pushover": "ddcd.analysis.pushover",
    "history": "ddcd.design.cycles",
    "cyclic": "ddcd.design.cycles",
    "assess": "ddcd.design.assessment",
    "maxload": "ddcd.design.largest_load",
    "tradeoff": "ddcd.design.sweep",
    "ida": "ddcd.studies.ida",
    "study": "ddcd.studies.study",
    "verified_design": "ddcd.studies.verified_design",
    "write_report": "ddcd.report.page",
    "figures": "ddcd.report.export",
    "tables": "ddcd.report.export",
    "write_tables": "ddcd.report.export",
}

__all__ = [*_HOMES, "design"]

Shown._html = lambda result: importlib.import_module("ddcd.report.page").notebook_html(result)


def __getattr__(name: str) -> Any:
    if name == "design":
        return importlib.import_module("ddcd.design")
    if name not in _HOMES:
        raise AttributeError(f"module 'ddcd' has no attribute {name!r}")
    found = globals()[name] = getattr(importlib.import_module(_HOMES[name]), name)
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
