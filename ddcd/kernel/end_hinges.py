"""Rigid-plastic hinges at the two ends of an elastic member.

A hinge is a row of segments. Each turns once the moment is further from its centre than its threshold,
and drags that centre along. One segment is the bilinear law with kinematic hardening; several follow a
curved backbone and unload by Masing's rules (Iwan 1967). Degradation scales the whole curve.
"""

from ddcd.arrays import StructArray
from ddcd.kernel.basic import basic_forces, point, section_forces, span_load
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import POINTS, Record
from ddcd.kernel.section_damage import plastic_moments


@inlined
def is_member_end(element: Record, side: int) -> bool:
    return element.extent[side] == side


@compiled
def end_forces(element: Record, rule: Record, scalars: Record, side: int) -> tuple[float, float]:
    where = point(rule, side * (POINTS - 1))
    return section_forces(where, basic_forces(element), span_load(element, 1.0, scalars.load))


@compiled
def linearise(element: Record, section: Record, rule: Record, ends: StructArray, scalars: Record) -> None:
    """Set the hinges' rotations and flexibilities at the element's forces."""
    for side in range(2):
        if element.released[side] or not is_member_end(element, side):
            continue
        end, law = ends[side], section.hinge
        axial, moment = end_forces(element, rule, scalars, side)
        sagging, hogging = plastic_moments(section, axial / end.strength)
        # A turning hinge stays on its curve as N moves it, or it would seem to unload.
        shift = end.flow * ((sagging if end.flow > 0 else hogging) - end.capacity)
        driving = moment / end.strength + shift
        turn = compliance = end.flow = 0.0
        for segment in range(law.segments):
            threshold, old = law.thresholds[segment], end.centres[segment]
            centre = min(max(old, driving - threshold * sagging), driving + threshold * hogging)
            turn += law.compliances[segment] * centre
            if centre != old and scalars.floor < 1:
                compliance += law.compliances[segment]
                end.flow, end.capacity = (threshold, sagging) if centre > old else (-threshold, hogging)
        softening = 1 / end.strength - 1
        element.kink[side] = end.flexibility * (turn - compliance * shift + softening * moment)
        element.slack[side] = end.flexibility * (compliance / end.strength + softening)


@compiled
def commit(element: Record, section: Record, rule: Record, end: Record, scalars: Record, side: int) -> float:
    """Accept one hinge's state. Returns its plastic rotation."""
    law = section.hinge
    axial, moment = end_forces(element, rule, scalars, side)
    sagging, hogging = plastic_moments(section, axial / end.strength)
    # With little hardening the rotation is very sensitive to the moment, so take the compatible one.
    driving, turn = (moment + element.pending[1 + side]) / end.strength, 0.0
    for segment in range(law.segments):
        threshold = law.thresholds[segment]
        if threshold <= abs(end.flow):
            low, high = driving - threshold * sagging, driving + threshold * hogging
            end.centres[segment] = min(max(end.centres[segment], low), high)
        turn += law.compliances[segment] * end.centres[segment]
    return end.flexibility * turn


@inlined
def degrade(section: Record, end: Record) -> None:
    """Kamaris, Hatzigeorgiou and Beskos (2013): strength falls linearly between two counts of cycles."""
    first, last, loss = (
        section.hinge.degradation[0],
        section.hinge.degradation[1],
        section.hinge.degradation[2],
    )
    if loss > 0 and end.cycles > first:
        end.strength = 1 - loss * min((end.cycles - first) / (last - first), 1.0)
