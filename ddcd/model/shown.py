"""Showing a case or a result in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class Shown:
    """The reports lie above the results, so the package hands them in as `_html` when it is imported."""

    _html: ClassVar[Callable[[object], str]]

    def _repr_html_(self) -> str:
        return Shown._html(self)
