"""The result of a pushover."""

import math
from functools import cached_property
from typing import Any

from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.procedures.lateral_push import LateralPush
from ddcd.analysis.results.static_result import StaticResult
from ddcd.analysis.results.termination import Termination
from ddcd.arrays import Floats
from ddcd.kernel.newton import AT_STOP_LOAD
from ddcd.model.steel import GRAVITY


class PushoverResult(StaticResult):
    """The roof displacement and the drifts count from the gravity state. They and the base shear are signed.

    `target` is None where the frame never got far enough to have one.
    """

    def __init__(self, name: str, pusher: LateralPush, ending: Termination, target: float | None) -> None:
        super().__init__(name, pusher.steps(), ending)
        self._pusher, self._action, self.direction = pusher, pusher.action, pusher.direction
        self.periods, self.design_shear = pusher.action.modes.periods, pusher.action.design_shear
        self.target = None if target is None else self.direction * target

    @property
    def seismic_mass(self) -> float:
        """t."""
        return float(self._action.masses.sum())

    @property
    def roof(self) -> float:
        return float(self.steps.roof[-1])

    @cached_property
    def curve(self) -> list[tuple[float, float]]:
        """Roof displacement and base shear."""
        return list(zip(self.steps.roof.tolist(), self.steps.base_shear.tolist(), strict=True))

    @cached_property
    def first_yield(self) -> tuple[float, float] | None:
        """The point of the curve at which the first hinge forms: the origin if gravity forms one."""
        if not self.hinges:
            return None
        onset = self.hinges[0].step
        if onset == 0:
            return 0.0, 0.0
        step = math.ceil(onset) - 1
        (roof, shear), (next_roof, _), share = self.curve[step], self.curve[step + 1], onset - step
        predicted = self.direction * float(
            self._solver.log.steps["predicted_load"][self.steps.first + step + 1]
        )
        return roof + share * (next_roof - roof), shear + share * (predicted - shear)

    @cached_property
    def reached_design_shear(self) -> bool:
        """False if the frame cannot, however far it is pushed. Only the q rule asks for it."""
        shear = self.design_shear
        if (
            shear is None
            or self._action.seismic.target != "q"
            or self._pusher.peak_shear >= shear * (1 - 1e-9)
        ):
            return True
        return (
            self.status == "ok"
            and LateralPush(self.structure, self.direction).to_shear(shear) == AT_STOP_LOAD
        )

    @cached_property
    def design_drifts(self) -> Floats:
        """The first-order elastic storey drifts under the design base shear."""
        solver = Solver(self.structure, elastic=True)
        solver.set_loads(self._action.lateral(self.direction))
        solver.raise_load(0.0)
        return self.structure.mesh.drifts(solver.system.tangent) * (self.design_shear or 0.0)

    @cached_property
    def storey_weights(self) -> Floats:
        """The gravity load above each storey's bottom."""
        weights = self._action.weights
        return self.structure.mesh.above(weights if weights.any() else GRAVITY * self._action.masses)

    @cached_property
    def storey_shears(self) -> Floats:
        """Under the design base shear."""
        lateral = self._action.lateral(self.direction * (self.design_shear or 0.0))
        return self.structure.mesh.above(lateral.lumped(self.structure.mesh)[:, 0])

    @property
    def warnings(self) -> list[str]:
        found, spectrum = super().warnings, self._action.spectrum
        if spectrum is not None:
            found += spectrum.warnings(self.periods[0])
        if self.status == "ok" and not self.reached_design_shear:
            found.append(
                "the frame does not reach the design base shear, even beyond this roof displacement."
            )
        return found

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "periods_s": list(self.periods),
            "design_shear_kN": self.design_shear,
            "target_m": self.target,
            "roof_m": self.roof,
            "mass_kg": 1000 * self.structure.mass,
            **super().to_dict(),
            "first_yield_m_kN": self.first_yield and list(self.first_yield),
            "curve": [list(point) for point in self.curve],
        }
