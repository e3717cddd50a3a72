"""A time history: gravity, then a record of the ground's horizontal acceleration."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ddcd.analysis.fe.masses import load_gravity
from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.history_arrays import BASE_SHEAR, FIRST_DRIFT, ROOF, prepare
from ddcd.analysis.procedures.modal import solve_modes
from ddcd.analysis.results.hinges import Hinges
from ddcd.analysis.results.indices import Indices
from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.termination import Termination, ending
from ddcd.arrays import Floats
from ddcd.kernel.dynamics import COLLAPSE_DRIFT, shake
from ddcd.model.case import Case
from ddcd.motions.record import Record

_LARGEST_ENERGY_ERROR = 0.01
_PROBE = 0.01  # g


class Histories(NamedTuple):
    """A row for each sample of the record, and of the free vibration after it. In s, m, kN, rad and g.

    `moments` and `rotations` are by member and end. For a brace they hold its axial force and elongation.
    """

    time: Floats
    roof: Floats
    base_shear: Floats
    drifts: Floats
    floor_accelerations: Floats
    moments: Floats
    rotations: Floats


class HistoryResult(AnalysisResult):
    """Peaks are sizes, counted from the gravity state. Floor accelerations are absolute, in g."""

    def __init__(
        self,
        structure: Structure,
        record: Record,
        scale: float,
        histories: bool = False,
        elastic: bool = False,
    ) -> None:
        solver = Solver(structure, elastic, cyclic=True)
        masses = load_gravity(solver)
        modes = solve_modes(solver, masses, 3)
        self.record, self.scale, self.periods = record, scale, modes.periods
        self._motion = prepare(solver, modes, record.scaled(scale), histories)
        outcome = solver.raise_load(1.0, final=True)
        end = ending(outcome, solver.load, "the gravity loads")
        self.indices, hinges = Indices(solver), Hinges(solver, solver.steps, cycles=True)
        super().__init__(solver, hinges, self._shake(solver) if end.status == "ok" else end)

    def _shake(self, solver: Solver) -> Termination:
        solver.hold()
        outcome = shake(solver.members, solver.system, self._motion)
        return ending(outcome, min(self.time / self.record.duration, 1.0), "the record", COLLAPSE_DRIFT)

    @property
    def pga(self) -> float:
        """Of the scaled record, in g."""
        return abs(self.scale) * self.record.pga

    @property
    def time(self) -> float:
        """How far the analysis got, in s."""
        return float(self._motion.clock["time"][0])

    @property
    def _drift_gauges(self) -> slice:
        return slice(FIRST_DRIFT, FIRST_DRIFT + len(self.structure.storeys))

    @property
    def roof(self) -> float:
        return float(self._motion.gauges["peak"][ROOF])

    @property
    def base_shear(self) -> float:
        """What the members hand to the supports, without damping forces."""
        return float(self._motion.gauges["peak"][BASE_SHEAR])

    @property
    def peak_drifts(self) -> Floats:
        return self._motion.gauges["peak"][self._drift_gauges]

    @property
    def floor_accelerations(self) -> list[float | None]:
        """None for a floor without mass."""
        first, measured = self._drift_gauges.stop, set(self._motion.terms["gauge"].tolist())
        peaks = enumerate(self._motion.gauges["peak"][first:].tolist(), first)
        return [peak if gauge in measured else None for gauge, peak in peaks]

    @property
    def residual_drifts(self) -> Floats | None:
        """Signed. None unless the frame came through."""
        if self.status != "ok":
            return None
        settled = self._motion.clock["settled"][0] or math.inf
        return self._motion.gauges["residual"][self._drift_gauges] / settled

    @property
    def energy(self) -> dict[str, float]:
        """In kJ, at the end. `members` is what they stored and dissipated, less the work of gravity."""
        names = {"input": "input", "kinetic": "kinetic", "damping": "damped", "members": "strained"}
        return {name: float(self._motion.clock[field][0]) for name, field in names.items()}

    @property
    def energy_error(self) -> float:
        """The largest gap in the balance at any time, over the largest input."""
        clock = self._motion.clock[0]
        return float(clock["largest_gap"] / clock["largest_input"]) if clock["largest_input"] > 1e-12 else 0.0

    @property
    def histories(self) -> Histories | None:
        """None unless they were asked for."""
        if not len(self._motion.trace):
            return None
        trace, gauges = self._motion.trace[: self._motion.clock["rows"][0]], len(self._motion.gauges)
        ends = trace[:, gauges:].reshape(len(trace), len(self.structure.members), 2, 2)
        drifts = self._drift_gauges
        time, floors = self.record.dt * np.arange(len(trace), dtype=float), trace[:, drifts.stop : gauges]
        return Histories(
            time, trace[:, ROOF], trace[:, BASE_SHEAR], trace[:, drifts], floors, ends[..., 0], ends[..., 1]
        )

    @property
    def warnings(self) -> list[str]:
        found = [*self.record.warnings, *super().warnings]
        if self.status == "ok" and self.energy_error > _LARGEST_ENERGY_ERROR:
            found.append(f"the energy balance is off by {self.energy_error:.1%}. Do not rely on this result.")
        return found

    def to_dict(self) -> dict[str, Any]:
        residual = self.residual_drifts
        return {
            **super().to_dict(),
            "record": self.record.name,
            "scale": self.scale,
            "pga_g": self.pga,
            "model": self.case.analysis.model,
            "periods_s": list(self.periods),
            "time_s": self.time,
            "roof_m": self.roof,
            "base_shear_kN": self.base_shear,
            "drifts": self.peak_drifts.tolist(),
            "residual_drifts": None if residual is None else residual.tolist(),
            "floor_accelerations_g": self.floor_accelerations,
            "indices": self.indices.to_dict(),
            "energy_kJ": self.energy,
            "energy_error": self.energy_error,
        }


def under_cycles(case: Case) -> Structure:
    """The frame with the member model of its [dynamics] table."""
    model = case.dynamics.model or case.analysis.model
    return Structure(replace(case, analysis=replace(case.analysis, model=model)))


def scale_for_base_shear(case: Case, record: Record, shear: float) -> float:
    """The factor on the record at which the elastic frame's peak base shear is `shear`, in kN."""
    if record.pga == 0:
        raise case.error(f"{record.name} holds only zeros, so it cannot be scaled. Check the file.")
    probe = HistoryResult(under_cycles(case), record, _PROBE / record.pga, elastic=True)
    if probe.status != "ok":
        raise case.error(
            f"the record cannot be scaled on the elastic frame: {probe.reason}. Check the frame."
        )
    return probe.scale * shear / probe.base_shear
