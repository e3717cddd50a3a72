"""What load control and displacement control share: accepting a step, and sizing the next."""

import math

from ddcd.kernel.compile.jit import compiled
from ddcd.kernel.data.domain import Domain, System
from ddcd.kernel.data.response import StepLog
from ddcd.kernel.solvers import assembly


@compiled
def accept(domain: Domain, system: System, log: StepLog) -> None:
    """Commit the trial state, and add it to the log."""
    assembly.commit(domain, system)
    state = system.state[0]
    row = state.steps
    log.steps[row].load_factor = state.load_factor
    log.steps[row].predicted_load_factor = state.predicted_load_factor
    for dof in range(log.displacements.shape[1]):
        log.displacements[row, dof] = system.displacement[dof]
    for index in range(len(domain.envelopes)):
        envelope = domain.envelopes[index]
        for place in range(3):
            log.damage[row, index, place] = envelope.damage[place]
        for half in range(2):
            log.section_forces[row, index, half, 0] = envelope.section_forces[half, 0]
            log.section_forces[row, index, half, 1] = envelope.section_forces[half, 1]


@compiled
def is_full(system: System, log: StepLog) -> bool:
    return system.state[0].steps + 1 >= len(log.steps)


@compiled
def step_factor(deviation: float, wanted: float) -> float:
    """The factor on a step's size that gives the wanted deviation from its linear prediction."""
    return min(max(math.sqrt(wanted / max(deviation, 1e-12)), 0.25), 2.0)


@compiled
def fit_step(size: float, remaining: float) -> float:
    """A step of about this size that leaves no sliver of the remaining way."""
    return remaining if remaining < 1.15 * size else min(size, remaining / 2)
