"""From end displacements to an element's basic deformations, and from its basic forces back to its ends."""

import math

from ddcd.arrays import Floats
from ddcd.kernel.basic import Triple
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import COROTATIONAL, Record


@inlined
def orient(element: Record, cos: float, sin: float, length: float) -> None:
    element.chord[0], element.chord[1], element.chord[2] = cos, sin, 1 / length


@inlined
def project(element: Record, vector: Floats) -> tuple[float, float, float, float]:
    """The three deformations and the sway that a vector of small displacements gives."""
    dofs, cos, sin = element.dofs, element.chord[0], element.chord[1]
    right, up = vector[dofs[3]] - vector[dofs[0]], vector[dofs[4]] - vector[dofs[1]]
    sway = (cos * up - sin * right) * element.chord[2]
    return cos * right + sin * up, sway - vector[dofs[2]], vector[dofs[5]] - sway, sway


@inlined
def resist(element: Record, force: Triple, overturning: float, vector: Floats) -> None:
    """Take from a vector of loads what basic forces, and a moment against the sway, carry."""
    dofs, cos, sin = element.dofs, element.chord[0], element.chord[1]
    shear = (force[1] - force[2] + overturning) * element.chord[2]
    right, up = cos * force[0] - sin * shear, sin * force[0] + cos * shear
    vector[dofs[0]] += right
    vector[dofs[1]] += up
    vector[dofs[2]] += force[1]
    vector[dofs[3]] -= right
    vector[dofs[4]] -= up
    vector[dofs[5]] -= force[2]


@inlined
def end_stiffness(element: Record, string: float, shear: float) -> tuple[float, ...]:
    """The lower half of the stiffness on the six end displacements, row by row.

    `string` is the tension, and `shear` the force across the chord, that turn with the chord.
    """
    k, cos, sin, per_chord = element.stiffness, element.chord[0], element.chord[1], element.chord[2]
    # First for the far end's displacements u along the chord and v across it, and the rotations a and b.
    va, vb = (k[1, 2] - k[1, 1]) * per_chord, (k[1, 2] - k[2, 2]) * per_chord
    uu, uv, vv = k[0, 0], (k[0, 1] - k[0, 2] + shear) * per_chord, (string - va - vb) * per_chord
    xu, xv, yu, yv = cos * uu - sin * uv, cos * uv - sin * vv, sin * uu + cos * uv, sin * uv + cos * vv
    xx, xy, yy = cos * xu - sin * xv, sin * xu + cos * xv, sin * yu + cos * yv
    xa, ya = -cos * k[0, 1] - sin * va, cos * va - sin * k[0, 1]
    xb, yb = cos * k[0, 2] - sin * vb, cos * vb + sin * k[0, 2]
    return (
        xx,
        xy, yy,
        -xa, -ya, k[1, 1],
        -xx, -xy, xa, xx,
        -xy, -yy, ya, xy, yy,
        -xb, -yb, -k[1, 2], xb, yb, k[2, 2],
    )  # fmt: skip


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
