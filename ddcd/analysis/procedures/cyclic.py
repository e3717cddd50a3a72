"""A cyclic static analysis: gravity, then the pushover's forces to and fro."""

import math
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.lateral_push import LateralPush
from ddcd.analysis.results.hinges import Hinges
from ddcd.analysis.results.indices import Indices
from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.termination import Termination, ending
from ddcd.arrays import Floats
from ddcd.kernel.newton import AT_STOP_LOAD, CONVERGED

_NEGLIGIBLE = 1e-5  # of a half cycle: what an elastic frame may have left to go at zero shear


class CyclicResult(AnalysisResult):
    """The roof displacement and the drifts count from the gravity state."""

    def __init__(self, structure: Structure) -> None:
        pusher = LateralPush(structure, 1, cyclic=True)
        self.indices, self._shears, self._steps = Indices(pusher.solver), [0.0], pusher.steps()
        end, hinges = pusher.under_gravity, Hinges(pusher.solver, pusher.first_step, cycles=True)
        super().__init__(pusher.solver, hinges, self._run(pusher) if end.status == "ok" else end)

    def _run(self, pusher: LateralPush) -> Termination:
        turns = _turning_points(pusher.solver.structure)
        for number, (start, turn) in enumerate(pairwise([0.0, *turns])):
            outcome = self._half_cycle(pusher, 1 if turn > start else -1, abs(turn - start))
            if outcome != CONVERGED:
                return ending(outcome, number / len(turns), "the half cycles")
        return Termination()

    def _half_cycle(self, pusher: LateralPush, direction: int, distance: float) -> int:
        """Unload, then load afresh: the solver sees a collapse when the load that it counts falls to zero."""
        pusher.turn(direction)
        if (unloading := -direction * self._shears[-1]) > 0:
            if (outcome := self._push(pusher, distance, unloading)) != AT_STOP_LOAD:
                return outcome
            if pusher.solver.roof > distance * (1 - _NEGLIGIBLE):
                return CONVERGED
            distance -= pusher.solver.roof
            pusher.turn(direction)
        return self._push(pusher, distance)

    def _push(self, pusher: LateralPush, distance: float, shear: float = math.inf) -> int:
        solver, first = pusher.solver, pusher.solver.steps + 1
        outcome = pusher.to(distance, shear)
        loads = solver.log.steps["load"][first : solver.steps + 1]
        self._shears += (self._shears[-1] + pusher.direction * loads).tolist()
        return outcome

    @cached_property
    def curve(self) -> list[tuple[float, float]]:
        """Roof displacement in m, and base shear in kN."""
        return list(zip(self._steps.roof.tolist(), self._shears, strict=True))

    @property
    def peak_drifts(self) -> Floats:
        return np.abs(self._steps.drifts).max(axis=0)

    @property
    def roof(self) -> float:
        return float(np.abs(self._steps.roof).max())

    @property
    def base_shear(self) -> float:
        return max(map(abs, self._shears))

    @property
    def work(self) -> float:
        """The area that the curve encloses, in kJ."""
        return float(np.trapezoid(self._shears, self._steps.roof))

    def to_dict(self) -> dict[str, Any]:
        return {
            **super().to_dict(),
            "model": self.case.analysis.model,
            "roof_m": self.roof,
            "base_shear_kN": self.base_shear,
            "drifts": self.peak_drifts.tolist(),
            "work_kJ": self.work,
            "indices": self.indices.to_dict(),
            "curve": [list(point) for point in self.curve],
        }


def _turning_points(structure: Structure) -> list[float]:
    protocol, mesh = structure.case.protocol, structure.mesh
    heights = mesh.places[:, 1] - mesh.places[mesh.is_supported[:, 0], 1].min()
    size = 1.0 if protocol.in_metres else abs(float(heights @ structure.roof_weights[:, 0]))
    if size < 1e-3:
        raise structure.case.error(
            "the roof is level with the supports, so it has no drift. Give cyclic.displacements."
        )
    return [*(way * size * amplitude for amplitude, count in protocol.stages for way in (1, -1) * count), 0.0]
