"""Letting a member shorten as it bends, where P-Δ geometry cannot do without.

That geometry leaves the shortening out. Then nothing relieves a buckling member of its force, and the
true tangent of a sagging one is far from symmetric, so the iteration stalls.
"""

from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import P_DELTA, Members

_DEEP_SAG = 0.02  # of the length
_STRONG_P_DELTA = 0.025  # of Mu


@compiled
def let_shorten(members: Members, has_stalled: bool) -> bool:
    """From the committed state on, which must then be restored. True if any member is new to it."""
    found = False
    for element in members.committed:
        section = members.sections[element.section]
        moment = abs(element.force[0]) * element.bulge * element.length
        is_due = element.bulge > _DEEP_SAG or (
            has_stalled and moment * section.per_failure[1] > _STRONG_P_DELTA
        )
        if is_due and section.geometry == P_DELTA and not element.shortens:
            element.shortens, element.curled, found = True, element.curl, True
    return found
