"""Forces and deflections along the members."""

from typing import Any, NamedTuple

import numpy as np

from ddcd.analysis.fe.solver import Solver
from ddcd.arrays import Floats
from ddcd.kernel.layout import POINTS, SLOTS
from ddcd.kernel.survey import AT, AXIAL, DEFLECTION, MOMENT, survey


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


class ForceRecovery:
    """Of a solver's present state."""

    def __init__(self, solver: Solver) -> None:
        self._mesh = mesh = solver.mesh
        found = np.empty((len(mesh.ends), len(Diagram._fields), SLOTS))
        self._forces = np.zeros((len(mesh.member_ends), len(Extremes._fields) - 1))
        survey(solver.members, solver.system.scalars, found, self._forces)
        self._found = found[..., :POINTS]  # by element, field of a `Diagram` of its member, and point
        if mesh.cuts:
            self._join_elements(solver.system.displacement[mesh.dofs[:, :2]])

    def _join_elements(self, moved: Floats) -> None:
        mesh, at, deflection = self._mesh, self._found[:, AT], self._found[:, DEFLECTION]
        across = mesh.directions[:, ::-1] * (-1, 1)
        own = (moved[mesh.ends] * across[:, None]).sum(axis=2)
        chord = (moved[mesh.member_ends[mesh.member_of]] * across[:, None]).sum(axis=2)
        deflection += _between(own, at)
        at[:] = _between(mesh.extent, at)
        deflection -= _between(chord, at)

    def diagrams(self) -> dict[str, Diagram]:
        fields = self._found.transpose(1, 0, 2).reshape(len(Diagram._fields), -1)
        pieces = np.split(fields, POINTS * self._mesh.first_element[1:-1], axis=1)
        return {name: Diagram(*piece) for name, piece in zip(self._mesh.member_index, pieces, strict=True)}

    def extremes(self) -> Extremes:
        deflections = np.abs(self._found[:, DEFLECTION]).ravel()
        largest = np.maximum.reduceat(deflections, POINTS * self._mesh.first_element[:-1])
        return Extremes._make((*self._forces.T, largest))

    def forces_to_dict(self) -> dict[str, Any]:
        """At each member's start and end."""
        ends = self._found[:, AXIAL : MOMENT + 1, :: POINTS - 1]
        if self._mesh.cuts:
            first = self._mesh.first_element
            ends = np.stack([ends[first[:-1], :, 0], ends[first[1:] - 1, :, 1]], axis=2)
        rows = zip(self._mesh.member_index, ends.tolist(), self._forces[:, -1].tolist(), strict=True)
        return {
            name: {"axial_kN": axial, "shear_kN": shear, "moment_kNm": moment, "max_moment_kNm": peak}
            for name, (axial, shear, moment), peak in rows
        }


def _between(ends: Floats, at: Floats) -> Floats:
    return ends[:, :1] * (1 - at) + ends[:, 1:] * at
