"""A force-based fibre member with P-δ.

Equilibrium gives each station's moment from the end moments, the span load, and N times its
deflection from the chord. `linearise` sums the stations' flexibilities, and `follow` deforms them.
Whatever is left unbalanced is carried into the frame's next iteration: there is no loop inside the member.
"""

import math

from ddcd.arrays import Floats
from ddcd.kernel import elastic_member, second_order
from ddcd.kernel import stations as stations_of
from ddcd.kernel.basic import Triple, basic_forces, invert, points, section_forces, span_load
from ddcd.kernel.jit import compiled, inlined
from ddcd.kernel.lanes import WIDTH, filled, greatest, lane, larger, load, running, store, sums, total
from ddcd.kernel.layout import COROTATIONAL, LINEAR, SLOTS, Record
from ddcd.kernel.second_order import SHIFT, slenderness


@compiled
def update(
    element: Record,
    section: Record,
    stations: Record,
    rule: Record,
    history: Floats,
    scalars: Record,
    change: Triple,
    load_change: float,
) -> None:
    """Follow a change of basic forces, already added to `element.force`, and linearise again."""
    if element.awake:
        follow(element, section, stations, rule, history, scalars, change, load_change)
    elif elastic_member.applies(element, section, scalars):
        elastic_member.linearise(element, section, scalars)
        return
    else:
        wake(element, section, stations, rule, history, scalars)
    linearise(element, section, stations, rule, scalars, 1.0)


@compiled
def restore(element: Record, section: Record, stations: Record, history: Floats, scalars: Record) -> None:
    """Return the stations to their committed state, such that an `update` without change keeps it."""
    if not element.awake:
        return
    for index in range(SLOTS):
        stations.strain[index], stations.curvature[index] = (
            stations.committed[0, index],
            stations.committed[1, index],
        )
        stations.unbalanced[0, index] = stations.unbalanced[1, index] = stations.deflection[index] = 0.0
    stations_of.evaluate(stations, section, history, scalars.floor)
    element.is_coupled, element.string = False, 0.0


@compiled
def wake(
    element: Record, section: Record, stations: Record, rule: Record, history: Floats, scalars: Record
) -> None:
    element.awake = True
    for start in range(0, SLOTS, WIDTH):
        axial, moment, _ = elastic_member.state_at(element, section, scalars, points(rule, start))
        store(stations.strain, start, axial * (1 / section.axial_stiffness))
        store(stations.curvature, start, moment * (1 / section.bending_stiffness))
    stations_of.reset(stations, section)
    stations_of.evaluate(stations, section, history, scalars.floor)


@compiled
def follow(
    element: Record,
    section: Record,
    stations: Record,
    rule: Record,
    history: Floats,
    scalars: Record,
    change: Triple,
    load_change: float,
) -> None:
    """Deform the stations for a change of the basic forces and of the load factor."""
    bowing = change[0] if section.geometry == COROTATIONAL or element.shortens else 0.0
    span, rho = span_load(element, 0.0, load_change), slenderness(element, element.string)
    if element.is_coupled:
        second_order.substitute(stations, change, load_change)
    for start in range(0, SLOTS, WIDTH):
        axial, moment = section_forces(points(rule, start), change, span)
        if element.is_coupled:
            moment = moment + element.string * load(stations.response, SHIFT * SLOTS + start)
            moment = moment * (1.0 + rho * load(rule.sag, start))
        moment = moment + load(stations.unbalanced, SLOTS + start) + bowing * load(stations.deflection, start)
        axial = axial + load(stations.unbalanced, start)
        stations_of.deform(stations, start, section, history, scalars.floor, axial, moment)


@inlined
def _deflect(element: Record, section: Record, stations: Record, rule: Record) -> tuple[float, float]:
    """Set the deflections: each curvature is a kink of the size of its weight.

    Returns the elongation that a bow adds, and a bound on how far a unit of tension changes the deflections.
    """
    slope = offset = 0.0  # of the tangent, if the first one were level
    for start in range(0, SLOTS, WIDTH):
        at, kinks = load(rule.at, start), load(rule.weight, start) * load(stations.curvature, start)
        slopes, offsets = running(kinks) + slope, running(kinks * at) + offset
        store(stations.deflection, start, slopes * at - offsets)
        slope, offset = lane(slopes, WIDTH - 1), lane(offsets, WIDTH - 1)
    # A bow is a parabola that hangs down.
    bow, square = -4 * math.copysign(section.bow, element.cos) * element.length, element.length**2
    stretch = softness = bulge = filled(0.0)
    for start in range(0, SLOTS, WIDTH):
        at = load(rule.at, start)
        deflection = (load(stations.deflection, start) - at * (slope - offset)) * square
        inside = at * (1.0 - at)
        store(stations.deflection, start, deflection + bow * inside)
        inside = inside * load(rule.weight, start)
        stretch = stretch + inside * load(stations.curvature, start)
        softness = softness + inside * load(stations.flexibility, 2 * SLOTS + start)
        bulge = larger(bulge, deflection)
    element.bulge = greatest(bulge) * element.per_length
    return total(stretch) * bow * element.length / 2 if bow else 0.0, total(softness) * square


@compiled
def linearise(
    element: Record, section: Record, stations: Record, rule: Record, scalars: Record, share: float
) -> None:
    """Set the element's stiffness and pending forces, with this `share` of the P-δ in the tangent."""
    length, force = element.length, basic_forces(element)
    tension = 0.0 if section.geometry == LINEAR else force[0]
    bowing = 1.0 if section.geometry == COROTATIONAL or element.shortens else 0.0
    span, span_rate = span_load(element, 1.0, scalars.load), span_load(element, 0.0, 1.0)
    bowed, softness = _deflect(element, section, stations, rule)
    element.is_coupled = abs(tension) * softness > (0.0 if section.bow else scalars.weak)
    element.string = share * tension if element.is_coupled else 0.0
    rho, tangent_rho = slenderness(element, tension), slenderness(element, element.string)
    nn = n = nb = whole = b = bb = stretch = turn = end = rate_n = rate = rate_b = curl = error = filled(0.0)
    for start in range(0, SLOTS, WIDTH):
        where, second, weight = points(rule, start), SLOTS + start, load(rule.weight, start) * length
        at, deflection, sag = where[0], load(stations.deflection, start), load(rule.sag, start)
        axial, moment = section_forces(where, force, span)
        axial = axial - load(stations.axial, start)
        # Kinks overstate the deflection in mid-panel; `sag` takes back the elastic part of that.
        moment = (moment + tension * deflection) * (1.0 + rho * sag) - load(stations.moment, start)
        store(stations.unbalanced, start, axial)
        store(stations.unbalanced, second, moment)
        error = larger(larger(error, moment), axial * length)

        # The elongation and the kink of each station alone, for each cause.
        pulled, coupled = (
            weight * load(stations.flexibility, start),
            weight * load(stations.flexibility, second),
        )
        bent, lever = weight * load(stations.flexibility, SLOTS + second), bowing * deflection
        by_left, bent = coupled * axial + bent * moment, bent * (1.0 + tangent_rho * sag)
        axial_rate, moment_rate = section_forces(where, (0.0, 0.0, 0.0), span_rate)
        by_n, by_b, by_rate = coupled + bent * lever, bent * at, coupled * axial_rate + bent * moment_rate
        if element.is_coupled:
            second_order.set_kinks(stations, start, (by_n, bent - by_b, by_b, by_left, by_rate))
        kink = weight * load(stations.curvature, start)
        nn, n, nb = nn + pulled + (coupled + by_n) * lever, n + by_n, nb + by_n * at
        whole, b, bb = whole + bent, b + by_b, bb + by_b * at
        stretch = stretch + weight * load(stations.strain, start) + pulled * axial + coupled * moment
        stretch, curl = stretch + lever * by_left, curl + deflection * kink
        turn, end = turn + kink + by_left, end + (kink + by_left) * at
        rate_n = rate_n + pulled * axial_rate + coupled * moment_rate + lever * by_rate
        rate, rate_b = rate + by_rate, rate_b + by_rate * at
    first = sums((nn, n - nb, nb, whole - b - b + bb, b - bb, bb, curl))
    last = sums((stretch, turn - end, end, rate_n, rate - rate_b, rate_b))
    flexibility = (
        lane(first, 0),
        lane(first, 1),
        lane(first, 2),
        lane(first, 3),
        lane(first, 4),
        lane(first, 5),
    )
    element.curl = lane(first, 6) / 2 + bowed
    reached = lane(last, 0) + bowing * (element.curl - element.curled), lane(last, 1), lane(last, 2)
    rates, unstable = (lane(last, 3), lane(last, 4), lane(last, 5)), 0
    if element.is_coupled:
        flexibility, reached, rates, unstable = second_order.eliminate(
            element, stations, rule, flexibility, reached, rates
        )
    # Holding the ends removes as many buckling modes as the flexibility has negative eigenvalues.
    element.unstable = unstable - invert(element, section, flexibility, reached, rates)
    element.error = greatest(error) * element.per_length
