"""A cyclic static analysis: gravity, then the pushover's forces to and fro."""

from functools import cached_property
from typing import Any

import numpy as np

from ddcd.analysis.ending import Ending, ending
from ddcd.analysis.indices import Indices
from ddcd.analysis.pusher import Pusher
from ddcd.analysis.state import State
from ddcd.analysis.structure import Structure
from ddcd.kernel.layout import Floats
from ddcd.kernel.newton import CONVERGED


class Cyclic(State):
    """The roof displacement and the drifts count from the gravity state."""

    def __init__(self, structure: Structure) -> None:
        pusher = Pusher(structure, 1, cyclic=True)
        self.indices, self._shears, self._steps = Indices(pusher.solver), [0.0], pusher.steps()
        end = pusher.under_gravity
        super().__init__(pusher.solver, self._steps.hinges, self._run(pusher) if end.status == "ok" else end)

    def _run(self, pusher: Pusher) -> Ending:
        solver, turns, roof = pusher.solver, _turning_points(pusher.solver.structure), 0.0
        for number, turn in enumerate(turns):
            if number:
                pusher.turn(1 if turn > roof else -1)
            first = solver.steps + 1
            outcome = pusher.to(abs(turn - roof))
            loads = solver.log.steps["load"][first : solver.steps + 1]
            self._shears += (self._shears[-1] + pusher.direction * loads).tolist()
            if outcome != CONVERGED:
                return ending(outcome, number / len(turns), "the half cycles")
            roof = turn
        return Ending()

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
