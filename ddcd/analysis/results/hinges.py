"""The hinges that an analysis has formed."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ddcd.analysis.fe.solver import Solver
from ddcd.arrays import Floats, Integers
from ddcd.damage.point import point_damage, yield_rotation
from ddcd.kernel.layout import HINGED


class Hinge(NamedTuple):
    """A yielded zone at its worst. `at` is a fraction of the member, and `rotation` is plastic, in rad."""

    member: str
    at: float
    damage: float
    point_damage: float
    rotation: float
    rotation_ratio: float
    step: float  # when it formed, between two of the scenario's steps


class _Runs(NamedTuple):
    """The damaged places along the elements. Each hinge is a run of them."""

    places: tuple[Integers, ...]
    members: Integers
    at: Floats
    starts: Integers  # of the runs; the rest are by run too
    onsets: Floats
    order: Integers


class Hinges:
    """Arrays here have a row for each element, and a column for each place where it can hinge.

    θy is that at the last axial forces. Under `cycles` those mean nothing, so it takes the present ones.
    """

    def __init__(self, solver: Solver, first_step: int, cycles: bool = False) -> None:
        axial = solver.members.elements["force"][:, 0]
        self._axial = axial.copy() if cycles else axial
        self._solver, self._first_step = solver, first_step
        self._marks, self._mesh = solver.members.marks, solver.mesh

    @cached_property
    def is_hinged(self) -> NDArray[np.bool_]:
        """By element, whether it has end hinges in place of fibres."""
        members = self._solver.members
        return (members.sections["kind"] == HINGED)[members.elements["section"]]

    @cached_property
    def point_damage(self) -> Floats:
        """An end hinge has no fibres: its rotation is spread over a length equal to its depth."""
        steel, strain = self._solver.structure.case.steel, self._marks["strain"]
        if np.count_nonzero(self.is_hinged):
            strain = np.where(
                self.is_hinged[:, None], steel.yield_strain + self._marks["rotation"] / 2, strain
            )
        return point_damage(strain, steel) * (self._marks["damage"] > 0)

    @cached_property
    def rotation_ratio(self) -> Floats:
        structure, members, member_of = self._solver.structure, self._solver.members, self._mesh.member_of
        steel = structure.case.steel
        per_strength = members.sections["per_failure"] * (steel.fu / steel.fy)
        squash, plastic = per_strength[members.elements["section"]].T
        lengths, stiffnesses = structure.lengths[member_of], structure.bending_stiffnesses[member_of]
        # θy is proportional to the plastic moment, which a member that stays elastic does not have.
        per_yield = plastic / yield_rotation(1.0, lengths, stiffnesses, -self._axial * squash)
        # A brace's kink is no rotation of a member end.
        per_yield[self._mesh.is_brace[member_of]] = 0
        return self._marks["rotation"] * per_yield[:, None]

    def by_member(self, values: Floats) -> Floats:
        return np.maximum.reduceat(values.ravel(), values.shape[1] * self._mesh.first_element[:-1])

    @cached_property
    def _runs(self) -> _Runs:
        marks, mesh = self._marks, self._mesh
        places = np.nonzero(marks["damage"])
        members, at = mesh.member_of[places[0]], marks["at"][places]
        if mesh.cuts:
            at = mesh.extent[places[0], 0] * (1 - at) + mesh.extent[places[0], 1] * at
        is_first = marks["joined"][places] == 0
        is_first[1:] = (is_first[1:] & (at[1:] != at[:-1])) | (members[1:] != members[:-1])
        is_first[:1] = True
        starts = is_first.nonzero()[0]
        onsets = np.minimum.reduceat(marks["onset"][places], starts)
        return _Runs(places, members, at, starts, onsets, onsets.round(6).argsort(kind="stable"))

    def largest(self, values: Floats) -> Floats:
        """By hinge, in the order in which they formed. The last two axes are those of this class."""
        runs = self._runs
        damaged = values[..., runs.places[0], runs.places[1]]
        return np.maximum.reduceat(damaged, runs.starts, axis=-1)[..., runs.order]

    def listed(self) -> list[Hinge]:
        runs, damage, names = self._runs, np.minimum(self._marks["damage"], 1), list(self._mesh.member_index)
        sizes = self.largest(
            np.array([damage, self.point_damage, self._marks["rotation"], self.rotation_ratio])
        )
        worst = runs.starts
        if len(worst) < len(runs.at):
            run_of = np.searchsorted(runs.starts, np.arange(len(runs.at)), "right")
            worst = np.lexsort((-damage[runs.places], run_of))[runs.starts]
        worst, steps = worst[runs.order], np.maximum(runs.onsets[runs.order] - self._first_step, 0)
        members = map(names.__getitem__, runs.members[worst].tolist())
        return list(
            map(
                Hinge._make,
                zip(members, runs.at[worst].tolist(), *sizes.tolist(), steps.tolist(), strict=True),
            )
        )
