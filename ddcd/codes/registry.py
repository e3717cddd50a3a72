"""The list of design codes, and the code of a case."""

from collections.abc import Callable

from ddcd.codes.eurocode.code import Eurocodes
from ddcd.codes.interface import DesignCode
from ddcd.model.case import Case

CODES: dict[str, Callable[[Case], DesignCode]] = {"EN": Eurocodes}


def design_code(case: Case) -> DesignCode:
    """The code that this case is checked by. A case has no key to choose one, so it is the Eurocodes."""
    return CODES["EN"](case)
