"""A frame as numbered nodes, elements and degrees of freedom."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from ddcd.analysis.division import Cuts
from ddcd.analysis.storeys import find_storeys
from ddcd.kernel.layout import DRIFT_TERM, Floats, Integers, Records
from ddcd.model.frame import Frame


class Mesh:
    """The frame's nodes come first, then those at the cuts. Elements follow their members' order.

    `dofs[node]` numbers ux, uy and rz, the free ones first.
    """

    def __init__(self, frame: Frame, cuts: Cuts, floors: set[str]) -> None:
        self.frame, self.cuts = frame, cuts
        self.node_index = {name: index for index, name in enumerate(frame.nodes)}
        self.member_index = {member.name: index for index, member in enumerate(frame.members)}
        self.places: Floats = np.array(list(frame.nodes.values()), float)
        index = self.node_index
        rows = np.array(
            [(index[m.start], index[m.end], *m.released, m.role == "brace") for m in frame.members]
        )
        self.is_brace = rows[:, 4].astype(bool)
        self.member_ends: Integers = rows[:, :2]
        self.ends, self.released = self.member_ends, rows[:, 2:4].astype(bool)
        self.member_of: Integers = np.arange(len(rows))
        self.first_element: Integers = np.arange(len(rows) + 1)
        self.extent: Floats = np.zeros((len(rows), 2))  # of each element, as fractions of its member
        self.extent[:, 1] = 1
        if cuts:
            self._cut()
        axes = self.places[self.ends[:, 1]] - self.places[self.ends[:, 0]]
        self.lengths: Floats = np.hypot(axes[:, 0], axes[:, 1])
        self.directions: Floats = axes / self.lengths[:, None]
        self._number()
        self.storeys = find_storeys(frame, floors)

    def _cut(self) -> None:
        places, rows, extent = list(self.places), [], list[tuple[float, float]]()
        for index, member in enumerate(self.frame.members):
            start, end = self.member_ends[index]
            fractions = self.cuts.get(member.name, (0.0, 1.0))
            nodes = [start, *range(len(places), len(places) + len(fractions) - 2), end]
            places += [places[start] + at * (places[end] - places[start]) for at in fractions[1:-1]]
            for near, far in pairwise(nodes):
                pins = near == start and member.released[0], far == end and member.released[1]
                rows.append((near, far, *pins, index))
            extent += pairwise(fractions)
        table = np.array(rows)
        self.places, self.extent = np.array(places), np.array(extent)
        self.ends, self.released, self.member_of = table[:, :2], table[:, 2:4].astype(bool), table[:, 4]
        self.first_element = np.searchsorted(self.member_of, np.arange(len(self.member_ends) + 1))

    def _number(self) -> None:
        self.is_free = np.ones((len(self.places), 3), bool)
        # A node whose members are all pinned to it has no rotation.
        self.is_free[:, 2] = False
        self.is_free[self.ends[~self.released], 2] = True
        self.is_supported = np.zeros_like(self.is_free)
        for name, support in self.frame.supports.items():
            self.is_supported[self.node_index[name]] = support
        self.is_free &= ~self.is_supported
        self.free = int(np.count_nonzero(self.is_free))
        numberings = map(self._numbering, self._orders())
        self.bandwidth, self.dofs, self.element_dofs = min(numberings, key=lambda numbering: numbering[0])

    def _orders(self) -> list[Integers]:
        """Orders of the nodes that may give a narrow band."""
        x, y = self.places.T
        grid = self.frame.grid
        if grid and not self.cuts:
            return [np.lexsort((x, y) if len(grid.bays) < len(grid.storeys) else (y, x))]
        orders = [np.lexsort((x, y)), np.lexsort((y, x))]
        if len(x) > 30:
            from scipy.sparse import csgraph, csr_array

            links = csr_array((np.ones(len(self.ends)), self.ends.T.astype(np.int32)), shape=(len(x), len(x)))
            orders.append(csgraph.reverse_cuthill_mckee(links))
        return orders

    def _numbering(self, order: Integers) -> tuple[int, Integers, Integers]:
        slots = (3 * order[:, None] + (0, 1, 2)).ravel()
        slots = slots[np.argsort(~self.is_free.ravel()[slots], kind="stable")]
        dofs = np.argsort(slots).reshape(-1, 3)
        of_elements = dofs[self.ends].reshape(-1, 6)
        return self.spread(of_elements), dofs, of_elements

    def spread(self, linked: Integers) -> int:
        """The bandwidth that these rows of linked degrees of freedom need."""
        linked = linked.reshape(-1, 6)
        highest = np.where(linked < self.free, linked, 0).max(axis=1)
        return max(int((highest - linked.min(axis=1)).max()), 0)

    @cached_property
    def member_lengths(self) -> Floats:
        return np.add.reduceat(self.lengths, self.first_element[:-1])

    @cached_property
    def half_starts(self) -> Integers:
        """Where each member's halves start among the halves of all elements."""
        if not self.cuts:
            return np.arange(2 * len(self.ends))
        centres = self.extent @ [[0.75, 0.25], [0.25, 0.75]]
        halves = (2 * self.member_of[:, None] + (centres > 0.5)).ravel()
        return np.searchsorted(halves, np.arange(2 * len(self.member_ends)))

    @cached_property
    def drift_terms(self) -> Records:
        sideways, index = self.dofs[:, 0].tolist(), self.node_index
        terms = []
        for number, storey in enumerate(self.storeys):
            weight = 1 / (storey.height * len(storey.heads))
            terms += [(number, sideways[index[node]], weight) for node in storey.heads]
            terms += [(number, sideways[index[node]], -weight) for node in storey.feet]
        return np.array(terms, DRIFT_TERM)

    @cached_property
    def sway_terms(self) -> Records:
        """The drift terms of the storeys that can sway: no beam ties their top to a support at its level."""
        if self.frame.grid:
            return self.drift_terms
        ends, names = self.member_ends, list(self.node_index)
        is_level = np.ptp(self.places[ends, 1], axis=1) < 1e-3
        tied = {names[node] for node in ends[is_level & self.is_supported[ends, 0].any(axis=1)].ravel()}
        free = [number for number, storey in enumerate(self.storeys) if tied.isdisjoint(storey.heads)]
        return self.drift_terms[np.isin(self.drift_terms["storey"], free)]

    def above(self, by_node: Floats) -> Floats:
        """For each storey, the sum over the nodes above its bottom."""
        bottoms = np.array([storey.bottom for storey in self.storeys])
        return (self.places[:, 1] > bottoms[:, None] + 1e-3) @ by_node

    def drifts(self, displacements: Floats) -> Floats:
        """Each storey's drift ratio, for displacements by degree of freedom along the last axis."""
        terms = self.drift_terms
        shares = displacements[..., terms["dof"]] * terms["weight"]
        starts = np.searchsorted(terms["storey"], np.arange(len(self.storeys)))
        return np.add.reduceat(shares, starts, axis=-1) if self.storeys else shares
