"""From end displacements to an element's basic deformations."""

import math

from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import COROTATIONAL, Floats, Record

SWAY = 3  # the row of an element's gradient that belongs to its chord rotation


@compiled
def orient(element: Record, cos: float, sin: float, chord: float) -> None:
    """Set the gradient for a chord of this direction and length."""
    gradient = element.gradient
    element.chord = chord
    for first, sign in ((0, -1.0), (3, 1.0)):
        for column, along, across in ((first, cos, -sin), (first + 1, sin, cos)):
            gradient[0, column] = sign * along
            gradient[SWAY, column] = gradient[1, column] = sign * across / chord
            gradient[2, column] = -sign * across / chord
    gradient[1, 2], gradient[2, 5] = -1.0, 1.0


@inlined
def project(element: Record, vector: Floats) -> tuple[float, float, float, float]:
    """The gradient times a vector of displacements: three deformations and the sway."""
    dofs, gradient = element.dofs, element.gradient
    right, up = vector[dofs[3]] - vector[dofs[0]], vector[dofs[4]] - vector[dofs[1]]
    sway = gradient[SWAY, 3] * right + gradient[SWAY, 4] * up
    return gradient[0, 3] * right + gradient[0, 4] * up, sway - vector[dofs[2]], vector[dofs[5]] - sway, sway


@inlined
def deform(element: Record, displacement: Floats, geometry: int) -> None:
    """Set the basic deformations and the sway."""
    if geometry == COROTATIONAL:
        stretch, start, end, sway = _corotate(element, displacement)
    else:
        stretch, start, end, sway = project(element, displacement)
    element.deformation[0], element.deformation[1], element.deformation[2] = stretch, start, end
    element.sway = sway


@compiled
def _corotate(element: Record, displacement: Floats) -> tuple[float, float, float, float]:
    dofs, length = element.dofs, element.length
    right, up = displacement[dofs[3]] - displacement[dofs[0]], displacement[dofs[4]] - displacement[dofs[1]]
    along, across = element.cos * right + element.sin * up, element.cos * up - element.sin * right
    chord = math.hypot(length + along, across)
    turn = math.atan2(across, length + along) - element.sway
    sway = element.sway + turn - 2 * math.pi * math.floor(turn / (2 * math.pi) + 0.5)
    orient(element, (length * element.cos + right) / chord, (length * element.sin + up) / chord, chord)
    # The difference of the two lengths, written so that it does not cancel.
    stretch = (along * (2 * length + along) + across * across) / (chord + length)
    return stretch, sway - displacement[dofs[2]], displacement[dofs[5]] - sway, sway
