"""A fibre member in closed form, for as long as it is elastic, stocky and evenly loaded."""

from typing import Any

from ddcd.kernel.basic import Point, basic_forces, invert, section_forces, span_load
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import COROTATIONAL, LINEAR, Record

# The series below are good to 1e-5 up to this N·L²/EI.
_LARGEST_SLENDERNESS = 0.5
# The parabola of `peak` is within 1% of the second-order moment.
_LARGEST_UTILISATION = 0.98


@inlined
def _slenderness(element: Record, section: Record) -> float:
    """ρ = N·L²/EI, which second-order effects grow with."""
    if section.geometry == LINEAR:
        return 0.0
    return element.force[0] * element.length * element.compliance[1]


@inlined
def _rise(load: float, rho: float, ends: float) -> float:
    """Of the moment at midspan above the mean of the end moments, whose sum is `ends`."""
    return load * (1 / 8 - rho * (5 / 384)) - ends * rho / 16


@compiled
def peak(element: Record, section: Record, scalars: Record, half: int) -> tuple[float, float]:
    """The N and the M of largest size in the first or the second half."""
    span, rho = span_load(element, 1.0, scalars.load), _slenderness(element, section)
    near, far = element.force[1 + half], element.force[2 - half]
    rise = _rise(span[2], rho, near + far)
    at = min(max(0.5 + (far - near) / (8 * rise), 0.0), 0.5) if rise != 0 else 0.0
    inside = near + (far - near) * at + 4 * rise * at * (1 - at)
    axial = _larger(element.force[0], element.force[0] + span[0] * (0.5 - half))
    return axial, _larger(_larger(near, inside), (near + far) / 2 + rise)


@inlined
def _larger(first: float, second: float) -> float:
    return first if abs(first) >= abs(second) else second


@compiled
def is_simple(element: Record, section: Record) -> bool:
    """Whether the closed form can hold at all under the element's span loads."""
    for loads in (element.held, element.growing):
        if loads[0] != loads[1] or loads[2] != loads[3]:
            return False
    return section.geometry != COROTATIONAL and section.concrete.modulus == 0


@inlined
def applies(element: Record, section: Record, scalars: Record) -> bool:
    span, rho = span_load(element, 1.0, scalars.load), _slenderness(element, section)
    start, end = element.force[1], element.force[2]
    moment, rise = max(abs(start), abs(end)), _rise(span[2], rho, start + end)
    if abs(end - start) < 4 * abs(rise):
        moment = max(moment, abs((start + end) / 2 + rise + (end - start) ** 2 / (16 * rise)))
    used = (abs(element.force[0]) + abs(span[0]) / 2) * section.per_yield[0] + moment * section.per_yield[1]
    return element.is_simple and abs(rho) <= _LARGEST_SLENDERNESS and used <= _LARGEST_UTILISATION


@inlined
def linearise(element: Record, section: Record, scalars: Record) -> None:
    """The beam-column's flexibilities (Timoshenko and Gere 1961, chapter 1) as series in ρ."""
    rho = _slenderness(element, section)
    stretch, bending = element.compliance[0], element.compliance[1]
    near = bending * (1 / 3 + rho * (-1 / 45 + rho * (2 / 945 - rho * (1 / 4725))))
    far = bending * (1 / 6 + rho * (-7 / 360 + rho * (31 / 15120 - rho * (127 / 604800))))
    loaded = bending * (1 / 24 + rho * (-1 / 240 + rho * (17 / 40320 - rho * (31 / 725760))))
    axial, start, end = basic_forces(element)
    turn = loaded * span_load(element, 1.0, scalars.load)[2]
    rate = loaded * span_load(element, 0.0, 1.0)[2]
    reached = stretch * axial, near * start + far * end + turn, far * start + near * end + turn
    invert(element, section, (stretch, 0.0, 0.0, near, far, near), reached, (0.0, rate, rate))
    element.error, element.bulge, element.unstable = 0.0, 0.0, 0


@inlined
def state_at(element: Record, section: Record, scalars: Record, where: Point) -> tuple[Any, Any, Any]:
    """N, M and the deflection from the chord. It is only a first guess where `applies` is false."""
    span, rho = span_load(element, 1.0, scalars.load), _slenderness(element, section)
    axial, moment = section_forces(where, basic_forces(element), span)
    inside = where[0] * (1.0 - where[0])
    shape = element.force[1] * where[1] + element.force[2] * where[2]
    shape = (shape + (span[2] + span[3]) * (1 / 48) * inside * (1.0 + inside)) * (
        1 / (1 + max(rho, -5.0) / 9.87)
    )
    return axial, moment - rho * shape, shape * (-element.length * element.compliance[1])
