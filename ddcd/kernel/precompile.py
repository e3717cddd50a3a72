"""Compiling the whole kernel in one go, so that only the very first run has to wait."""

import gc
from typing import Any

import numba
import numpy as np

from ddcd.kernel.data.domain import Domain, LoadPath, System
from ddcd.kernel.data.response import StepLog
from ddcd.kernel.data.structs import Structs, zeroed
from ddcd.kernel.data.transient import Recorder, RecorderTerm, Transient, TransientState
from ddcd.kernel.linalg.lanczos import tridiagonalise
from ddcd.kernel.recorders.force_recovery import recover_forces
from ddcd.kernel.solvers import static
from ddcd.kernel.solvers.time_history import run_time_history


def compile_all(domain: Domain, system: System, paths: Structs[LoadPath], log: StepLog) -> None:
    """The arguments are examples of their types. If the kernel is on disk, most of it loads on demand."""
    follow_path: Any = static.follow_path
    if numba.config.DISABLE_JIT or follow_path.overloads:
        return
    _compile(follow_path, domain, system, paths, log)
    if not follow_path.stats.cache_misses:
        return
    vector, matrix = system.residual, system.stiffness
    state, terms, recorders = (zeroed(struct, 1) for struct in (TransientState, RecorderTerm, Recorder))
    vectors = [vector] * (len(Transient._fields) - 6)
    transient = Transient(state, vector, matrix, terms, recorders, matrix, *vectors)
    _compile(static.set_loads, domain, system, vector, matrix)
    _compile(recover_forces, domain, system, log.damage, matrix)
    _compile(tridiagonalise, matrix, 0, np.zeros(1, np.int64), vector, vector, matrix, matrix)
    _compile(run_time_history, domain, system, transient)


def _compile(entry_point: Any, *examples: Any) -> None:
    # The compiler makes millions of lasting objects, and collecting among them is much of its time.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        entry_point.compile(tuple(map(numba.typeof, examples)))
    finally:
        if was_collecting:
            gc.enable()
