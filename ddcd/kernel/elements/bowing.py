"""Bowing: letting an element's chord shorten as it bends, where P-Δ geometry cannot do without.

That geometry leaves bowing out. Then nothing relieves a buckling member of its force, and the true tangent of
a deeply sagging one is far from symmetric, so the iteration stalls.
"""

from ddcd.kernel.compile.jit import compiled
from ddcd.kernel.data.domain import Domain
from ddcd.kernel.data.section import P_DELTA

_DEEP_SAG = 0.02  # of the length
_LARGE_MOMENT = 0.025  # of Mu


@compiled
def enable_bowing(domain: Domain, has_stalled: bool) -> bool:
    """Switch bowing on where it is needed, in the committed state, to which the caller must then revert.

    Returns True if it was switched on anywhere.
    """
    is_new = False
    for element in domain.committed:
        section = domain.sections[element.section]
        by_deflection = abs(element.force[0]) * element.deflection_ratio * element.length
        is_strong = by_deflection * section.inverse_ultimate[1] > _LARGE_MOMENT
        is_needed = element.deflection_ratio > _DEEP_SAG or (has_stalled and is_strong)
        if is_needed and section.geometry == P_DELTA and not element.has_bowing:
            element.has_bowing, element.bowing_origin, is_new = True, element.bowing, True
    return is_new
