"""One module for each kind of result. Its `describe(result)` says what the report holds."""

import importlib

from ddcd.report.document import Document

# By the name of the result's class, so that only the kind in use is imported.
_MODULES = {
    "Case": "case",
    "Scenario": "scenario",
    "Modes": "modes",
    "Assessment": "assessment",
    "LargestLoad": "largest_load",
    "Design": "design",
    "TradeOff": "tradeoff",
    "Description": "record",
}


def describe(result: object) -> Document:
    for each in type(result).__mro__:
        if each.__name__ in _MODULES:
            return importlib.import_module(f"{__name__}.{_MODULES[each.__name__]}").describe(result)
    raise TypeError(
        f"a {type(result).__name__} has no report. Give a case, or a result such as assess(case)."
    )
