"""What a case or a result needs to have a report, and to show itself in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class Reportable:
    """`report_kind` names the module of `report/kinds` that describes it.

    Reports lie above results in the layers, so the package sets `_notebook_html` when it is imported.
    """

    report_kind: ClassVar[str]
    _notebook_html: ClassVar[Callable[[object], str]]

    def _repr_html_(self) -> str:
        return Reportable._notebook_html(self)
