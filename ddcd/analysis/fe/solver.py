"""One run of the kernel: its arrays, and the calls that load and push it."""

import math

import numpy as np

from ddcd.analysis.fe import integration
from ddcd.analysis.fe.loads import Loading, no_loading
from ddcd.analysis.fe.sections import GEOMETRIES
from ddcd.analysis.fe.structure import Structure
from ddcd.arrays import Floats, StructArray
from ddcd.kernel import band, layout, newton, statics, steel
from ddcd.kernel.entries import prepare_all
from ddcd.kernel.layout import Log, Members, System
from ddcd.kernel.vectors import zeros

_FIRST_LOG_ROWS = 40
_HISTORY_ROW = np.dtype((float, steel.HISTORY))
_MOST_STEPS = 5000
_LEAST_REVERSAL = 0.01  # of the yield rotation


class Solver:
    """The frame starts unloaded. Each call goes on from the last state in equilibrium.

    A `cyclic` one also follows every member end, and leaves room in its band for whole members' damping.
    """

    def __init__(self, structure: Structure, elastic: bool = False, cyclic: bool = False) -> None:
        self.structure, self.mesh = structure, structure.mesh
        self.members, self.system = _members(structure, elastic, cyclic), _system(structure, cyclic)
        self.scalars = self.system.scalars[0]
        self.log = self._empty_log(_FIRST_LOG_ROWS)
        self._paths = layout.blank(1, layout.PATH)
        self._path = self._paths[0]
        prepare_all(self.members, self.system, self._paths, self.log)

    @property
    def steps(self) -> int:
        """The row of the log that holds the present state."""
        return int(self.scalars["steps"])

    @property
    def load(self) -> float:
        return float(self.scalars["load"])

    @property
    def roof(self) -> float:
        """How far the push has gone, along its own direction."""
        return float(self.system.roof @ self.system.displacement - self._path["origin"])

    def by_dof(self, by_node: Floats) -> Floats:
        vector = np.zeros(len(self.system.displacement))
        vector[self.mesh.dofs] = by_node
        return vector

    def set_loads(self, loading: Loading) -> Floats:
        """Hold what acts now, and let `loading` grow from zero. Returns its forces at the nodes."""
        if np.count_nonzero(loading.lines) or np.count_nonzero(loading.leaning):
            forces, spans = loading.lumped(self.mesh), loading.spans(self.mesh)
        else:
            forces, spans = loading.nodal, np.zeros((len(loading.lines), 5))
        statics.set_loads(self.members, self.system, self.by_dof(forces), spans)
        return forces

    def hold(self) -> None:
        """Keep what acts now."""
        self.set_loads(no_loading(self.mesh))

    def raise_load(self, factor: float, final: bool = False) -> int:
        """Raise the load factor. A `final` state is converged further, because it is reported."""
        path = self._path
        path["pushing"], path["target"], path["size"], path["final"] = False, factor, factor, final
        return self._trace()

    def begin_push(self, roof_weights: Floats) -> float:
        """Count the roof's displacement from here. Returns how far a unit of load moves it at first."""
        self.raise_load(0.0)
        self.system.roof[:] = roof_weights
        self._path["origin"], self._path["size"] = roof_weights @ self.system.displacement, math.inf
        return float(roof_weights @ self.system.tangent)

    def push(self, target: float, largest_step: float, stop_load: float = math.inf) -> int:
        path = self._path
        path["pushing"], path["target"] = True, target
        path["largest"], path["stop_load"] = largest_step, stop_load
        return self._trace()

    def _trace(self) -> int:
        first = self.steps
        while (outcome := statics.trace(self.members, self.system, self._paths, self.log)) == newton.LOG_FULL:
            if self.steps - first >= _MOST_STEPS:
                return newton.DIVERGED
            longer = self._empty_log(2 * len(self.log.steps))
            for old, new in zip(self.log, longer, strict=True):
                new[: len(old)] = old
            self.log = longer
        return outcome

    def _empty_log(self, rows: int) -> Log:
        count = len(self.members.elements)
        log = Log(
            np.zeros(rows, layout.STEP),
            np.empty((rows, self.mesh.dofs.size)),
            np.empty((rows, count, 2, 2)),
            np.empty((rows, count, 3)),
        )
        log.displacements[0] = log.acting[0] = log.damage[0] = 0
        return log


def _members(structure: Structure, elastic: bool, cyclic: bool) -> Members:
    mesh = structure.mesh
    sections = (
        structure.elastic_sections if elastic else structure.cyclic_sections if cyclic else structure.sections
    )
    has_ends = cyclic or layout.HINGED in sections["kind"].tolist()
    count = len(mesh.ends)
    elements = layout.blank(count, layout.ELEMENT)
    elements["dofs"], elements["released"] = mesh.element_dofs, mesh.released
    elements["length"] = mesh.lengths
    elements["cos"], elements["sin"] = mesh.directions.T
    elements["member"], elements["extent"] = mesh.member_of, mesh.extent
    elements["section"] = structure.section_of[mesh.member_of]
    elements["rule"] = mesh.is_brace[mesh.member_of]
    history = layout.empty_lines(count * layout.POINTS + 1, _HISTORY_ROW)
    history[0] = 0
    return Members(
        elements=elements,
        committed=np.empty(count, layout.ELEMENT),
        marks=layout.blank(count, layout.MARKS),
        stations=layout.empty_lines(count, layout.STATIONS),
        rules=integration.RULES,
        sections=sections,
        history=history,
        ends=_ends(structure, sections[structure.section_of])
        if has_ends
        else np.empty((0, 2), layout.MEMBER_END),
    )


def _ends(structure: Structure, sections: StructArray) -> StructArray:
    is_brace = structure.mesh.is_brace
    flexibility = structure.lengths / np.where(
        is_brace, sections["axial_stiffness"], 6 * structure.bending_stiffnesses
    )
    per_strength = (
        np.where(is_brace, *sections["per_failure"].T) * structure.case.steel.fu / structure.case.steel.fy
    )
    ends = np.zeros((len(sections), 2), layout.MEMBER_END)
    ends["flexibility"], ends["strength"] = flexibility[:, None], 1
    ends["gate"] = (_LEAST_REVERSAL * flexibility / np.maximum(per_strength, 1e-30))[:, None]
    return ends


def _system(structure: Structure, cyclic: bool) -> System:
    mesh = structure.mesh
    bandwidth = max(mesh.bandwidth, mesh.spread(mesh.dofs[mesh.member_ends])) if cyclic else mesh.bandwidth
    scalars = layout.blank(1, layout.SCALARS)
    row = scalars[0]
    row["geometry"], row["free"] = GEOMETRIES[structure.case.analysis.geometry], mesh.free
    row["slots"] = 1
    vectors = zeros(len(System._fields) - 3, mesh.dofs.size)
    system = System(scalars, band.empty_band(mesh.free, bandwidth), mesh.sway_terms, *vectors)
    system.per_force[mesh.dofs] = 1, 1, len(structure.lengths) / sum(structure.lengths.tolist())
    return system
