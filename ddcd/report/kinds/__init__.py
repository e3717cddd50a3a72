"""One module for each kind of result. Its `describe(result)` says what the report holds."""

import importlib
import os
from dataclasses import replace

from ddcd.model.case import Case
from ddcd.model.errors import ArgumentError
from ddcd.model.reportable import Reportable
from ddcd.report.document import Document


def describe(result: object) -> Document:
    """Only the kind in use is imported."""
    if not isinstance(result, Reportable):
        raise ArgumentError(
            f"a {type(result).__name__} has no report. Give a case, or a result such as assess(case)."
        )
    document = importlib.import_module(f"{__name__}.{result.report_kind}").describe(result)
    return _with_doubts(document, getattr(result, "case", result))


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
