"""P-δ in a fibre member's tangent.

The deflection is the sum of the stations' kinks, and N times it bends them further, so the stations are
coupled by a tridiagonal system. `eliminate` sweeps it forwards for five causes: the three basic forces,
what is unbalanced, and the load factor. `substitute` sweeps back.

A station's `response` first holds its own kink for each cause. After the forward sweep it holds the fall
of its deflection for each, and in row CARRY the share of the next station's change that it follows.
"""

from ddcd.arrays import Floats
from ddcd.kernel.basic import Symmetric, Triple
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import store
from ddcd.kernel.layout import POINTS, SLOTS, Record

LEFT, RATE, CARRY = 3, 4, 5
SHIFT = CARRY  # after the backward sweep that row holds the change of the deflection


@inlined
def slenderness(element: Record, tension: float) -> float:
    return min(tension * element.length * element.compliance[1], 100.0)


@inlined
def set_kinks(stations: Record, start: int, kinks: tuple[Floats, Floats, Floats, Floats, Floats]) -> None:
    for cause in range(CARRY):
        store(stations.response, cause * SLOTS + start, kinks[cause])


@compiled
def eliminate(
    element: Record, stations: Record, rule: Record, flexibility: Symmetric, reached: Triple, rates: Triple
) -> tuple[Symmetric, Triple, Triple, int]:
    """The last three arguments with what N times the deflection adds, and the count of negative pivots."""
    nn, na, nb, aa, ab, bb = flexibility
    (stretch, start, end), (rate_n, rate_a, rate_b) = reached, rates
    response, string, per_length = stations.response, element.string, element.per_length
    kink_n = kink_a = kink_b = kink_left = kink_rate = carry = 0.0
    behind, unstable = rule.per_ahead[0] * per_length, 0
    for index in range(1, POINTS - 1):
        ahead, bent = rule.per_ahead[index] * per_length, response[1, index] + response[2, index]
        per_pivot = 1 / (ahead + string * bent + behind - behind * carry)
        kink_n, kink_a = response[0, index] + carry * kink_n, response[1, index] + carry * kink_a
        kink_b, kink_left = response[2, index] + carry * kink_b, response[LEFT, index] + carry * kink_left
        kink_rate = response[RATE, index] + carry * kink_rate
        behind, carry = ahead, ahead * per_pivot
        unstable += per_pivot < 0
        response[0, index], response[1, index] = kink_n * per_pivot, kink_a * per_pivot
        response[2, index], response[LEFT, index] = kink_b * per_pivot, kink_left * per_pivot
        response[RATE, index], response[CARRY, index] = kink_rate * per_pivot, carry
        on_n, on_a, on_b = (
            string * response[0, index],
            string * response[1, index],
            string * response[2, index],
        )
        nn, na, nb = nn - on_n * kink_n, na - on_n * kink_a, nb - on_n * kink_b
        aa, ab, bb = aa - on_a * kink_a, ab - on_a * kink_b, bb - on_b * kink_b
        stretch, start, end = stretch - on_n * kink_left, start - on_a * kink_left, end - on_b * kink_left
        rate_n, rate_a, rate_b = (
            rate_n - on_n * kink_rate,
            rate_a - on_a * kink_rate,
            rate_b - on_b * kink_rate,
        )
    return (nn, na, nb, aa, ab, bb), (stretch, start, end), (rate_n, rate_a, rate_b), unstable


@inlined
def _own(response: Floats, index: int, change: Triple, left: float, load_change: float) -> float:
    by_forces = (
        response[0, index] * change[0] + response[1, index] * change[1] + response[2, index] * change[2]
    )
    return -(by_forces + response[LEFT, index] * left + response[RATE, index] * load_change)


@compiled
def substitute(stations: Record, change: Triple, load_change: float) -> None:
    response, shift = stations.response, 0.0
    for index in range(POINTS - 2, 0, -1):
        shift = response[CARRY, index] * shift + _own(response, index, change, 1.0, load_change)
        response[SHIFT, index] = shift
    response[SHIFT, 0] = response[SHIFT, POINTS - 1] = response[SHIFT, POINTS] = 0.0


@compiled
def shift_at(stations: Record, station: int, change: Triple, left: float, load_change: float) -> float:
    """What `substitute` would give at one station, with this share of what is unbalanced."""
    shift = 0.0
    for index in range(POINTS - 2, station - 1, -1):
        shift = stations.response[CARRY, index] * shift + _own(
            stations.response, index, change, left, load_change
        )
    return shift
