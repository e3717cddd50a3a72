"""What a case or a result needs to have a report, and to show itself in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class Reportable:
    """An object that has a report. `report_kind` names the module of `report/kinds` that writes it.

    This layer cannot import the reports, so `ddcd/__init__.py` sets `_notebook_html`.
    """

    report_kind: ClassVar[str]
    _notebook_html: ClassVar[Callable[[object], str]]

    def _repr_html_(self) -> str:
        return Reportable._notebook_html(self)
