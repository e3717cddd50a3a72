"""The errors and warnings that ddcd raises on purpose."""

import sys
import warnings


class InputError(ValueError):
    """The input cannot be used.

    Attributes:
        problems: One message for each error, which says where it is, why, and what to do.
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class ArgumentError(InputError, TypeError):
    """A public function was given an argument of the wrong type."""


class InputWarning(UserWarning):
    """The input can be used, but is probably not what was meant."""


def warn_of_input(message: str) -> None:
    """Issue an `InputWarning` that points at the user's own line: the nearest caller outside ddcd."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "ddcd":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
