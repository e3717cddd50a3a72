"""The arrays that a time history needs beside those of a solver."""

import math

import numpy as np

from ddcd.analysis.fe.damping import damping_band, rayleigh
from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.procedures.modal import Modes
from ddcd.arrays import Floats, StructArray
from ddcd.kernel import motion
from ddcd.kernel.motion import Motion
from ddcd.kernel.vectors import zeros
from ddcd.model.steel import GRAVITY
from ddcd.motions.record import Record

ROOF, BASE_SHEAR, FIRST_DRIFT = range(3)  # gauges; each storey's drift, then each floor's acceleration
_FREE_CYCLES = 4  # after the record, for the last peak and the residual drift
_MOST_STEPS = 50_000_000


def prepare(solver: Solver, modes: Modes, record: Record, histories: bool) -> Motion:
    case, periods = solver.structure.case, modes.periods
    first, second = periods[0], periods[min(1, len(periods) - 1)]
    clock = np.zeros(1, motion.CLOCK)
    clock["interval"], clock["tail"] = record.dt, _FREE_CYCLES * first
    clock["substeps"] = substeps = math.ceil(record.dt / longest_step(first, second) - 1e-9)
    samples = record.npts + math.ceil(_FREE_CYCLES * first / record.dt)
    if samples * substeps > _MOST_STEPS:
        raise case.error(
            f"with T1 = {first:.3g} s, {record.name} would take over {_MOST_STEPS:,} steps. "
            "Check the masses, and the record's time step."
        )
    vectors = zeros(len(Motion._fields) - 6, len(solver.system.displacement))
    vectors[0, solver.mesh.dofs[:, 0]] = modes.masses
    damping = damping_band(solver, vectors[0], *rayleigh(case.dynamics.damping, first, second))
    gauges = np.zeros(FIRST_DRIFT + 2 * len(solver.mesh.storeys), motion.GAUGE)
    trace = np.zeros((samples if histories else 0, len(gauges) + 2 * solver.members.ends.size))
    terms = _terms(solver, modes.masses)
    return Motion(clock, GRAVITY * record.acceleration, damping, terms, gauges, trace, *vectors)


def longest_step(first: float, second: float) -> float:
    """Newmark's method lengthens T1 by under 0.15% at this step, and T2 by 1.5% unless it is far shorter."""
    return max(min(first / 50, second / 15), first / 100)


def _terms(solver: Solver, masses: Floats) -> StructArray:
    mesh, roof = solver.mesh, solver.structure.roof_weights[:, 0]
    sideways, floors = mesh.dofs[:, 0], FIRST_DRIFT + len(mesh.storeys)
    terms: list[tuple[float, ...]] = [
        (ROOF, motion.DISPLACEMENT, sideways[node], roof[node]) for node in np.flatnonzero(roof)
    ]
    terms += [(BASE_SHEAR, motion.REACTION, dof, 1.0) for dof in sideways[mesh.is_supported[:, 0]]]
    terms += [
        (FIRST_DRIFT + storey, motion.DISPLACEMENT, *rest) for storey, *rest in mesh.drift_terms.tolist()
    ]
    for gauge, storey in enumerate(mesh.storeys, floors):
        nodes = [mesh.node_index[name] for name in storey.heads if masses[mesh.node_index[name]] > 0]
        terms += [
            (gauge, motion.ACCELERATION, sideways[n], masses[n] / masses[nodes].sum() / GRAVITY)
            for n in nodes
        ]
    return np.array(terms, motion.TERM)
