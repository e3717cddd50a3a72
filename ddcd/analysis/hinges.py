"""The hinges that an analysis has formed."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ddcd.analysis.solver import Solver
from ddcd.damage.point import point_damage, yield_rotation
from ddcd.kernel.layout import HINGED, Floats


class Hinge(NamedTuple):
    """A yielded zone at its worst. `at` is a fraction of the member, and `rotation` is plastic, in rad."""

    member: str
    at: float
    damage: float
    point_damage: float
    rotation: float
    rotation_ratio: float
    step: float  # when it formed, between two of the scenario's steps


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
    def point_damage(self) -> Floats:
        """An end hinge has no fibres: its rotation is spread over a length equal to its depth."""
        steel = self._solver.structure.case.steel
        members = self._solver.members
        strain = self._marks["strain"]
        is_hinged = members.sections["kind"][members.elements["section"], None] == HINGED
        strain = np.where(is_hinged, steel.yield_strain + self._marks["rotation"] / 2, strain)
        return np.where(self._marks["damage"] > 0, point_damage(strain, steel), 0.0)

    @cached_property
    def rotation_ratio(self) -> Floats:
        structure, members = self._solver.structure, self._solver.members
        sections = members.sections[members.elements["section"]]
        squash, plastic = (sections["per_failure"] * structure.case.steel.fu / structure.case.steel.fy).T
        lengths, pushed = structure.lengths[self._mesh.member_of], -self._axial
        stiffnesses = structure.bending_stiffnesses[self._mesh.member_of]
        with np.errstate(divide="ignore"):  # a member that stays elastic has no plastic moment
            at_yield = yield_rotation(1 / plastic, lengths, stiffnesses, pushed * squash)
        # A brace's kink is no rotation of a member end.
        return self._marks["rotation"] / at_yield[:, None] * ~self._mesh.is_brace[self._mesh.member_of, None]

    def by_member(self, values: Floats) -> Floats:
        return np.maximum.reduceat(values.max(axis=1), self._mesh.first_element[:-1])

    @cached_property
    def zones(self) -> list[list[int]]:
        """The flat indices of the places that make up each hinge, in the order in which they formed."""
        onsets = self._marks["onset"].round(6).ravel().tolist()
        return sorted(self._runs(), key=lambda zone: min(map(onsets.__getitem__, zone)))

    @cached_property
    def _at(self) -> Floats:
        extent, at = self._mesh.extent, self._marks["at"]
        return extent[:, :1] * (1 - at) + extent[:, 1:] * at

    def _runs(self) -> Iterator[list[int]]:
        joined, at = self._marks["joined"].ravel().tolist(), self._at.ravel().tolist()
        member_of, zone = self._mesh.member_of.repeat(3).tolist(), list[int]()
        for place in np.flatnonzero(self._marks["damage"] > 0).tolist():
            if zone and (
                member_of[place] != member_of[zone[-1]] or not (joined[place] or at[place] == at[zone[-1]])
            ):
                yield zone
                zone = []
            zone.append(place)
        if zone:
            yield zone

    def listed(self) -> list[Hinge]:
        marks, names = self._marks, list(self._mesh.member_index)
        sizes = marks["damage"].clip(max=1), self.point_damage, marks["rotation"], self.rotation_ratio
        steps = np.maximum(marks["onset"] - self._first_step, 0)
        rows = np.stack([self._at, *sizes, steps], axis=2).reshape(-1, 6).tolist()
        member_of, found = self._mesh.member_of.tolist(), []
        for zone in self.zones:
            row = rows[zone[0]]
            if len(zone) > 1:
                at, *columns, onsets = zip(*(rows[place] for place in zone), strict=True)
                row = [at[columns[0].index(max(columns[0]))], *map(max, columns), min(onsets)]
            found.append(Hinge(names[member_of[zone[0] // 3]], *row))
        return found
