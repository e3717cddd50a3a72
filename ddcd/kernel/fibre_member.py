"""A force-based fibre member with P-δ.

Equilibrium gives each station's moment from the end moments, the span load, and N times its
deflection from the chord. That deflection is the sum of the stations' curvatures, each a kink of the
size of its weight, so the stations are coupled by a tridiagonal system. `eliminate` sweeps it
forwards for five causes (the three basic forces, what is unbalanced, and the load factor), which
gives the flexibility. `substitute` sweeps back to deform the stations. Whatever is left unbalanced
is carried into the frame's next iteration: there is no loop inside the member.
"""

import math

from ddcd.kernel import elastic_member
from ddcd.kernel import station as stations_of
from ddcd.kernel.basic import Triple, basic_forces, invert, section_forces, span_load
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.layout import COROTATIONAL, LINEAR, Floats, Record, Records


@compiled
def update(
    element: Record,
    section: Record,
    stations: Records,
    rule: Records,
    history: Floats,
    scalars: Record,
    change: Triple,
    load_change: float,
) -> None:
    """Follow a change of basic forces, already added to `element.force`, and linearise again."""
    if element.awake:
        substitute(element, section, stations, rule, history, change, load_change)
    elif elastic_member.applies(element, section, scalars):
        elastic_member.linearise(element, section, scalars)
        return
    else:
        wake(element, section, stations, rule, history, scalars)
    eliminate(element, section, stations, rule, scalars, 1.0)


@compiled
def restore(element: Record, section: Record, stations: Records, history: Floats) -> None:
    """Return the stations to their committed state, such that an `update` without change keeps it."""
    for index in range(element.points if element.awake else 0):
        station = stations[index]
        station.strain, station.curvature = station.committed[0], station.committed[1]
        stations_of.evaluate(station, section, history)
        _settle(station)


@inlined
def _settle(station: Record) -> None:
    station.unbalanced[0] = station.unbalanced[1] = station.response[3] = 0.0


@compiled
def wake(
    element: Record, section: Record, stations: Records, rule: Records, history: Floats, scalars: Record
) -> None:
    element.awake = True
    for index in range(element.points):
        station = stations[index]
        axial, moment, _ = elastic_member.state_at(element, section, scalars, rule[index])
        station.strain = axial / section.axial_stiffness
        station.curvature = moment / section.bending_stiffness
        stations_of.reset(station, section)
        stations_of.evaluate(station, section, history)


@compiled
def substitute(
    element: Record,
    section: Record,
    stations: Records,
    rule: Records,
    history: Floats,
    change: Triple,
    load_change: float,
) -> None:
    tension, rho = element.string, _slenderness(element, section, element.string)
    bowing = change[0] if section.geometry == COROTATIONAL else 0.0
    span = span_load(element, 0.0, load_change)
    deflection = 0.0
    for index in range(element.points - 1, -1, -1):
        station = stations[index]
        response = station.response
        own = response[0] * change[0] + response[1] * change[1] + response[2] * change[2]
        deflection = station.carry * deflection - (own + response[3] + response[4] * load_change)
        axial, moment = section_forces(rule[index], change, span)
        moment = (moment + tension * deflection) * (1 + rho * rule[index].sag)
        moment += station.unbalanced[1] + bowing * station.deflection
        stations_of.move(station, section, history, axial + station.unbalanced[0], moment)


@inlined
def _slenderness(element: Record, section: Record, tension: float) -> float:
    return min(tension * element.length**2 / section.bending_stiffness, 100.0)


@compiled
def _deflect(element: Record, section: Record, stations: Records, rule: Records) -> Triple:
    """Set the stations' deflections. Returns the deformations that their strains add up to."""
    stretch = turn = end = 0.0
    for index in range(element.points):
        point, station = rule[index], stations[index]
        stretch += point.weight * station.strain
        turn += point.weight * station.curvature
        end += point.weight * point.at * station.curvature
    slope, height, bulge = end - turn, 0.0, 0.0
    # A bow is a parabola that hangs down.
    bow = -8 * math.copysign(section.bow, element.cos) * element.length
    for index in range(element.points):
        point, station = rule[index], stations[index]
        bowed = bow * (point.bend[0] + point.bend[1])
        station.deflection = height * element.length**2 + bowed
        stretch += point.weight * station.curvature * bowed / 2
        bulge = max(bulge, abs(height))
        slope += point.weight * station.curvature
        height += slope * point.ahead
    element.bulge = bulge * element.length
    return stretch * element.length, (turn - end) * element.length, end * element.length


@compiled
def eliminate(
    element: Record, section: Record, stations: Records, rule: Records, scalars: Record, share: float
) -> None:
    """Linearise, with this `share` of the P-δ in the tangent."""
    length, force = element.length, basic_forces(element)
    tension = 0.0 if section.geometry == LINEAR else force[0]
    string = element.string = share * tension
    bowing = 1.0 if section.geometry == COROTATIONAL else 0.0
    span, span_rate = span_load(element, 1.0, scalars.load), span_load(element, 0.0, 1.0)
    rho = _slenderness(element, section, tension)
    stretch, start, end = _deflect(element, section, stations, rule)
    nn = na = nb = aa = ab = bb = rate_n = rate_a = rate_b = 0.0
    kink_n = kink_a = kink_b = kink_left = kink_rate = 0.0
    per_length = 1 / length
    behind = carry = error_axial = error_moment = 0.0
    unstable = 0
    for index in range(element.points):
        point, station = rule[index], stations[index]
        weight, at, lever = point.weight * length, point.at, bowing * station.deflection
        axial, moment = section_forces(point, force, span)
        # Kinks overstate the deflection in mid-panel; `sag` takes back the elastic part of that.
        amplified = 1 + rho * point.sag
        axial -= station.axial
        moment = (moment + tension * station.deflection) * amplified - station.moment
        station.unbalanced[0], station.unbalanced[1] = axial, moment
        error_axial, error_moment = max(error_axial, abs(axial)), max(error_moment, abs(moment))

        # The elongation and the kink of this station alone, for each cause.
        pulled, coupled = weight * station.flexibility[0], weight * station.flexibility[1]
        by_left = coupled * axial + weight * station.flexibility[2] * moment
        bent = weight * station.flexibility[2] * amplified
        axial_rate, moment_rate = section_forces(point, (0.0, 0.0, 0.0), span_rate)
        by_n, by_a, by_b = coupled + bent * lever, bent * (1 - at), bent * at
        by_rate = coupled * axial_rate + bent * moment_rate
        nn += pulled + (coupled + by_n) * lever
        na, nb = na + by_n * (1 - at), nb + by_n * at
        aa, ab, bb = aa + by_a * (1 - at), ab + by_a * at, bb + by_b * at
        stretch += pulled * axial + coupled * moment + lever * (by_left + weight * station.curvature / 2)
        start, end = start + by_left * (1 - at), end + by_left * at
        rate_n += pulled * axial_rate + coupled * moment_rate + lever * by_rate
        rate_a, rate_b = rate_a + by_rate * (1 - at), rate_b + by_rate * at

        # One row of the tridiagonal system. The ends do not deflect.
        ahead = point.per_ahead * per_length
        inside = 0 < index < element.points - 1
        per_pivot = 1 / (ahead + string * bent + behind * (1 - carry)) if inside else 0.0
        kink_n, kink_a, kink_b = by_n + carry * kink_n, by_a + carry * kink_a, by_b + carry * kink_b
        kink_left, kink_rate = by_left + carry * kink_left, by_rate + carry * kink_rate
        behind, carry = ahead, ahead * per_pivot
        unstable += per_pivot < 0
        response = station.response
        response[0], response[1], response[2] = kink_n * per_pivot, kink_a * per_pivot, kink_b * per_pivot
        response[3], response[4], station.carry = kink_left * per_pivot, kink_rate * per_pivot, carry

        # What N times the deflection adds.
        on_n, on_a, on_b = string * response[0], string * response[1], string * response[2]
        nn, na, nb = nn - on_n * kink_n, na - on_n * kink_a, nb - on_n * kink_b
        aa, ab, bb = aa - on_a * kink_a, ab - on_a * kink_b, bb - on_b * kink_b
        stretch, start, end = stretch - on_n * kink_left, start - on_a * kink_left, end - on_b * kink_left
        rate_n, rate_a, rate_b = (
            rate_n - on_n * kink_rate,
            rate_a - on_a * kink_rate,
            rate_b - on_b * kink_rate,
        )
    softening = invert(
        element, section, (nn, na, nb, aa, ab, bb), (stretch, start, end), (rate_n, rate_a, rate_b)
    )
    # Holding the ends removes as many buckling modes as the flexibility has negative eigenvalues.
    element.unstable = unstable - softening
    element.error = max(error_axial, error_moment * per_length)


@compiled
def commit(element: Record, section: Record, stations: Records, history: Floats, scalars: Record) -> None:
    for index in range(element.points if element.awake else 0):
        stations_of.commit(stations[index], section, history, scalars)
