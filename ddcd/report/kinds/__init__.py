"""One module for each kind of result. Its `describe(result)` says what the report holds."""

import importlib
import os
from dataclasses import replace

from ddcd.model.case import Case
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
    "CheckedHistory": "history",
    "CheckedCyclic": "cyclic",
    "Ida": "ida",
    "Study": "study",
    "VerifiedDesign": "verified_design",
    "Description": "record",
}


def describe(result: object) -> Document:
    for each in type(result).__mro__:
        if each.__name__ in _MODULES:
            document = importlib.import_module(f"{__name__}.{_MODULES[each.__name__]}").describe(result)
            return _with_doubts(document, getattr(result, "case", result))
    raise TypeError(
        f"a {type(result).__name__} has no report. Give a case, or a result such as assess(case)."
    )


def _with_doubts(document: Document, case: object) -> Document:
    """Input that is valid but seldom meant casts doubt on any result."""
    if not (isinstance(case, Case) and case.source.warnings):
        return document
    verdict, folder = document.verdict, f"{case.source.path.parent}{os.sep}" if case.source.path else ""
    cautions = {
        "Doubtful input": [each.removeprefix(folder) for each in case.source.warnings],
        **verdict.cautions,
    }
    tone = "caution" if verdict.tone in ("pass", "note") else verdict.tone
    return replace(document, verdict=replace(verdict, tone=tone, cautions=cautions))
