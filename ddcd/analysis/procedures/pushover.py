"""The seismic scenario: gravity, then lateral forces up to a target displacement."""

import math

import numpy as np

from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.lateral_push import LateralPush
from ddcd.analysis.procedures.static import in_two_stages
from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.analysis.results.termination import Termination, ending
from ddcd.analysis.seismic.action import SeismicAction
from ddcd.analysis.seismic.spectrum import Spectrum
from ddcd.analysis.seismic.target_displacement import demand, spectral_displacement
from ddcd.kernel.newton import AT_STOP_LOAD, CONVERGED


def push(structure: Structure, name: str = "seismic", direction: int = 1) -> PushoverResult:
    """`direction` is 1 or −1. A negative `roof` in the case reverses it."""
    roof = structure.case.seismic.roof if structure.case.seismic else None
    pusher = LateralPush(structure, -direction if roof is not None and roof < 0 else direction)
    spectrum = pusher.action.spectrum
    if roof is None and spectrum is None:
        raise structure.case.error("[seismic] has no target. Give it ag, or a roof displacement as roof.")
    target = None if roof is None else abs(roof)
    if pusher.under_gravity.status != "ok":
        return PushoverResult(name, pusher, pusher.under_gravity, target)
    if target is None:
        assert spectrum is not None
        by_q = pusher.action.seismic.target == "q"
        scout = pusher if by_q else LateralPush(structure, pusher.direction)
        target, end = _by_q(scout) if by_q else _by_curve(scout, spectrum)
        if target is None:
            return PushoverResult(name, scout, end, None)
    outcome = pusher.to(target) if target > 0 else CONVERGED
    return PushoverResult(
        name, pusher, ending(outcome, pusher.solver.roof / (target or 1), "the target"), target
    )


def _by_q(pusher: LateralPush) -> tuple[float | None, Termination]:
    """q times the roof displacement at the design base shear."""
    shear, q = pusher.action.design_shear, pusher.action.seismic.q
    if not shear:
        return 0.0, Termination()
    outcome = pusher.to_shear(shear, q)
    if outcome == AT_STOP_LOAD:
        return q * pusher.solver.roof, Termination()
    end = ending(outcome, pusher.peak_shear / shear, "the design base shear")
    if end.status == "collapse":
        end = end._replace(
            reason=f"the frame reaches only {min(end.carried, 0.999):.1%} of the design base shear"
        )
    return None, end


def _by_curve(scout: LateralPush, spectrum: Spectrum) -> tuple[float | None, Termination]:
    """The N2 or the ASCE 41 target, from a push that goes beyond it."""
    reach = 2 * spectral_displacement(spectrum, scout.action.modes.periods[0])
    while reach > 0:
        outcome = scout.to(reach)
        roof, shear = np.abs(scout.steps().roof), scout.steps().load
        target = demand(scout.action, spectrum, roof, shear) if len(roof) > 1 else math.inf
        if target <= roof.max():
            return target, Termination()
        if outcome != CONVERGED:
            return None, ending(outcome, float(roof.max()) / target, "the target")
        reach = 1.5 * target
    return 0.0, Termination()


def at_design_shear(structure: Structure, direction: int = 1) -> StaticResult:
    """The elastic frame under gravity and the design base shear."""
    action = SeismicAction(Solver(structure))
    if action.design_shear is None:
        raise structure.case.error("there is no design base shear. Give [seismic] an ag.")
    lateral = action.lateral(direction * action.design_shear)
    return in_two_stages(Solver(structure, elastic=True), "seismic", action.gravity, lateral)
