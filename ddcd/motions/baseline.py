"""Baseline correction: a slow acceleration is taken away, so that the ground ends at rest where it began."""

from dataclasses import replace

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.linalg import null_space

from ddcd.arrays import Floats
from ddcd.model.errors import InputError
from ddcd.motions.measures import integrate
from ddcd.motions.record import Record

_FEWEST_SAMPLES = 20


def remove_drift(acceleration: Floats, weight: Floats) -> Floats:
    """`acceleration` less a cubic times `weight`, which says where the record may be changed.

    Of those that make the final velocity and displacement zero, the cubic is the one that leaves
    the least mean square displacement. The result does not depend on the time step.
    """
    time = np.linspace(-1, 1, acceleration.size)
    shapes = legvander(time, 3).T * weight / weight.max()
    velocity, displacement = integrate(np.vstack([acceleration, shapes]), time[1] - time[0])
    ends = np.array([velocity[:, -1], displacement[:, -1]])
    to_rest = np.linalg.lstsq(ends[:, 1:], ends[:, 0])[0]
    free = null_space(ends[:, 1:])
    residual = displacement[0] - to_rest @ displacement[1:]
    return acceleration - (to_rest + free @ np.linalg.lstsq(displacement[1:].T @ free, residual)[0]) @ shapes


def correct_baseline(record: Record) -> Record:
    """The record without drift. A true permanent displacement, as near a fault, is removed too."""
    if record.npts < _FEWEST_SAMPLES:
        raise InputError(f"{record.name}: a baseline correction needs at least {_FEWEST_SAMPLES} samples.")
    parabola = 1 - np.linspace(-1, 1, record.npts) ** 2
    return replace(record, acceleration=remove_drift(record.acceleration, parabola))
