"""The concentrated-plasticity element: an elastic beam-column in series with a plastic hinge at each end.

    v = v(elastic) + θp,    f = f(elastic) + dθp/dM

A hinge follows `materials.multilinear_hinge`, with the plastic moment that its axial force leaves. Where a
member is cut into several elements, only the member's own two ends have hinges.
"""

from ddcd.kernel.compile.jit import compiled, inlined
from ddcd.kernel.data.domain import Domain, State
from ddcd.kernel.data.element import POINTS, Element, Integration
from ddcd.kernel.elements import force_beam_column
from ddcd.kernel.elements.basic_system import Triple, basic_forces, position, section_forces, span_load
from ddcd.kernel.materials import multilinear_hinge
from ddcd.kernel.sections.interaction import plastic_moments


@inlined
def _has_hinge(element: Element, side: int) -> bool:
    """`side` is 0 for the start and 1 for the end."""
    return element.extent[side] == side and not element.released[side]


@compiled
def end_forces(element: Element, rule: Integration, state: State, side: int) -> tuple[float, float]:
    """N and M at one end."""
    where = position(rule, side * (POINTS - 1))
    return section_forces(where, basic_forces(element), span_load(element, 1.0, state.load_factor))


@compiled
def update(domain: Domain, index: int, state: State, force_change: Triple, load_change: float) -> None:
    """Set the hinges' rotations and flexibilities at the element's forces, and update the elastic part."""
    element = domain.elements[index]
    section, rule = domain.sections[element.section], domain.integrations[element.integration]
    for side in range(2):
        if _has_hinge(element, side):
            end, (axial, moment) = (
                domain.ends[2 * element.member + side],
                end_forces(element, rule, state, side),
            )
            mpl, is_rigid = plastic_moments(section, axial / end.strength), state.least_tangent_ratio >= 1
            hinge = multilinear_hinge.trial(section.hinge, end, moment, mpl, is_rigid)
            element.hinge_rotation[side], element.hinge_flexibility[side] = hinge
    force_beam_column.update(domain, index, state, force_change, load_change)


@compiled
def commit(domain: Domain, index: int, state: State) -> None:
    """Accept the state of the hinges and of the elastic part."""
    force_beam_column.commit(domain, index, state)
    element = domain.elements[index]
    section, rule = domain.sections[element.section], domain.integrations[element.integration]
    for side in range(2):
        if _has_hinge(element, side):
            end, (axial, moment) = (
                domain.ends[2 * element.member + side],
                end_forces(element, rule, state, side),
            )
            # With little hardening the rotation is very sensitive to the moment, so take the compatible one.
            moment += element.force_correction[1 + side]
            multilinear_hinge.commit(
                section.hinge, end, moment, plastic_moments(section, axial / end.strength)
            )
