"""Pin-ended braces: a bowed fibre member that buckles and straightens, and a tie that goes slack.

A brace finds its own force for each elongation. Where its buckling snaps back it drops to the stable
state beyond, as a real one does, and the frame sees only a bar that softens.
"""

import math

from ddcd.arrays import Floats
from ddcd.kernel import fibre_member
from ddcd.kernel import stations as stations_of
from ddcd.kernel.jit import compiled
from ddcd.kernel.layout import Record

_TOLERANCE = 1e-7  # of the squash load
_STRIDE = 0.3  # of the yield elongation: the most that one solution is away from the last
_STEEPEST = -0.5  # of EA/L: the least stiffness that the frame is shown
_SHARES = (1.0, 0.97, 0.9, 0.7, 0.4, 0.0)  # of the P-δ in the tangent, tried in turn until it is stable
# Gravity slackens both ties of an X, but a little sway tightens one, so the frame is not unstable.
_NEARLY_TAUT = 0.1


@compiled
def buckle(
    element: Record, section: Record, stations: Record, rule: Record, history: Floats, scalars: Record
) -> None:
    """`element.force` must be that of the last solution."""
    target, start = element.deformation[0], element.solved
    elastic, squash = section.axial_stiffness / element.length, section.axial_stiffness * section.yield_strain
    if not element.awake:
        fibre_member.wake(element, section, stations, rule, history, scalars)
    pieces = int(min(abs(target - start) * elastic / (_STRIDE * squash), 12.0)) + 1
    error = 0.0
    for piece in range(1, pieces + 1):
        element.deformation[0] = target if piece == pieces else start + (target - start) * piece / pieces
        error = _solve(element, section, stations, rule, history, scalars)
    element.solved = target
    # Periods are those of the straight brace.
    stiffness = elastic if target == 0 and scalars.steps == 0 else element.stiffness[0, 0]
    _show(element, min(max(stiffness, 1e-4 * elastic if scalars.leaping else _STEEPEST * elastic), elastic))
    element.error = error


@compiled
def _solve(
    element: Record, section: Record, stations: Record, rule: Record, history: Floats, scalars: Record
) -> float:
    """Iterate to a stable state at the element's elongation. Returns 0, or the force left unbalanced."""
    squash = section.axial_stiffness / max(1 / section.yield_strain, 100.0)
    for iteration in range(80):
        for share in _SHARES:
            fibre_member.linearise(element, section, stations, rule, scalars, share)
            if element.unstable == 0:
                break
        change = element.pending[0]
        error = max(abs(change), 100 * element.error)
        if not math.isfinite(change):
            return math.inf
        # Even the least elongation gets its iteration, or a lightly loaded frame could not converge.
        if error < _TOLERANCE * squash and share == 1 and (iteration > 0 or change == 0):
            return 0.0
        element.force[0] += change
        fibre_member.follow(element, section, stations, rule, history, scalars, (change, 0.0, 0.0), 0.0)
    return error


@compiled
def stretch(element: Record, section: Record, stations: Record, history: Floats, scalars: Record) -> None:
    """A brace that takes tension only."""
    strain = (element.deformation[0] - element.solved) / element.length
    if not element.awake:
        stations_of.reset(stations, section)
    taut = -stations.locked[0, 0] / section.axial_stiffness
    stations.strain.fill(max(strain, taut))
    stations.curvature.fill(0.0)
    stations.deflection.fill(0.0)
    stations_of.evaluate(stations, section, history, scalars.floor)
    element.awake, element.force[0], element.error = True, max(stations.axial[0], 0.0), 0.0
    stiffness = 1 / stations.flexibility[0, 0]
    if strain == 0 and taut == 0:
        stiffness /= 2  # of an X, one tie acts at a time
    elif strain <= taut:
        stiffness *= _NEARLY_TAUT if taut - strain < 0.5 * min(section.yield_strain, 0.002) else 1e-7
    _show(element, stiffness / element.length)


@compiled
def _show(element: Record, stiffness: float) -> None:
    element.stiffness[0, 0], element.unstable = stiffness, 0
    element.pending[0] = element.rate[0] = 0.0
