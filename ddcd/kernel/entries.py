"""Compiling the whole kernel in one go, so that only the very first run has to wait."""

import gc
from typing import Any

import numba
import numpy as np

from ddcd.arrays import StructArray
from ddcd.kernel import motion, statics
from ddcd.kernel.dynamics import shake
from ddcd.kernel.lanczos import tridiagonalise
from ddcd.kernel.layout import Log, Members, System
from ddcd.kernel.survey import survey


def prepare_all(members: Members, system: System, paths: StructArray, log: Log) -> None:
    """The arguments are examples of their types. From the disk, the other entries load on demand."""
    trace: Any = statics.trace
    if trace.overloads:
        return
    _compile(trace, members, system, paths, log)
    if not trace.stats.cache_misses:
        return
    vector, matrix = system.held, system.band
    clock, terms, gauges = (np.zeros(1, kind) for kind in (motion.CLOCK, motion.TERM, motion.GAUGE))
    vectors = [vector] * (len(motion.Motion._fields) - 6)
    _compile(statics.set_loads, members, system, vector, matrix)
    _compile(survey, members, system.scalars, log.damage, matrix)
    _compile(tridiagonalise, matrix, 0, np.zeros(1, np.int64), vector, vector, matrix, matrix)
    _compile(shake, members, system, motion.Motion(clock, vector, matrix, terms, gauges, matrix, *vectors))


def _compile(entry: Any, *examples: Any) -> None:
    # The compiler makes millions of lasting objects, and collecting among them is much of its time.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        entry.compile(tuple(map(numba.typeof, examples)))
    finally:
        if was_collecting:
            gc.enable()
