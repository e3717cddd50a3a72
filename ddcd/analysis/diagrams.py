"""Forces and deflections along the members."""

from typing import NamedTuple

import numpy as np

from ddcd.analysis.solver import Solver
from ddcd.kernel.layout import POINTS, Floats
from ddcd.kernel.survey import AT, AXIAL, DEFLECTION, MOMENT, SHEAR, survey


class Diagram(NamedTuple):
    """Values at the fractions `at` of a member's length, in kN and m.

    Tension is positive. Seen with the member's start on the left, a positive moment sags,
    shear is dM/dx, and a positive deflection from the chord is upwards.
    """

    at: Floats
    axial: Floats
    shear: Floats
    moment: Floats
    deflection: Floats


class Extremes(NamedTuple):
    """The largest size of each along every member."""

    compression: Floats
    tension: Floats
    shear: Floats
    moment: Floats
    deflection: Floats


def surveyed(solver: Solver) -> Floats:
    """By element and point, the fields of a `Diagram` of its member."""
    mesh, members = solver.mesh, solver.members
    found = np.empty((len(members.stations), POINTS, len(Diagram._fields)))
    survey(members, solver.system.scalars, found)
    if mesh.cuts:
        moved = solver.system.displacement[mesh.dofs[:, :2]]
        across = mesh.directions[:, ::-1] * (-1, 1)
        own = (moved[mesh.ends] * across[:, None]).sum(axis=2)
        chord = (moved[mesh.member_ends[mesh.member_of]] * across[:, None]).sum(axis=2)
        found[..., DEFLECTION] += _between(own, found[..., AT])
        found[..., AT] = _between(mesh.extent, found[..., AT])
        found[..., DEFLECTION] -= _between(chord, found[..., AT])
    return found


def _between(ends: Floats, at: Floats) -> Floats:
    return ends[:, :1] * (1 - at) + ends[:, 1:] * at


def diagrams(solver: Solver, found: Floats) -> dict[str, Diagram]:
    mesh = solver.mesh
    pieces = np.split(found.reshape(-1, len(Diagram._fields)), POINTS * mesh.first_element[1:-1])
    return {name: Diagram(*piece.T) for name, piece in zip(mesh.member_index, pieces, strict=True)}


def extremes(solver: Solver, found: Floats) -> Extremes:
    mesh, sizes = solver.mesh, np.abs(found)
    shear, moment = found[..., SHEAR], found[..., MOMENT]
    # The moment peaks between two points where the shear changes its sign.
    gaps = np.diff(found[..., AT]) * mesh.member_lengths[mesh.member_of, None]
    turns = shear[:, :-1] * shear[:, 1:] < 0
    rise = np.divide(gaps * shear[:, :-1] ** 2 / 2, -np.diff(shear), where=turns, out=np.zeros_like(gaps))
    moment = np.maximum(sizes[:, 1:, MOMENT], np.abs(moment[:, :-1] + rise))
    moment[:, 0] = np.maximum(moment[:, 0], sizes[:, 0, MOMENT])
    values = -found[..., AXIAL], found[..., AXIAL], sizes[..., SHEAR], moment, sizes[..., DEFLECTION]
    starts = mesh.first_element[:-1]
    return Extremes(*(np.maximum.reduceat(value.max(axis=1, initial=0), starts) for value in values))
