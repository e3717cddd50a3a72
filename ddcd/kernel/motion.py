"""The arrays of a time history."""

from typing import NamedTuple

from ddcd.arrays import Floats, StructArray
from ddcd.kernel.layout import record

CLOCK = record(
    time=float,
    interval=float,  # between the samples of the ground acceleration
    substeps=int,  # to an interval, unless they have to be cut
    tail=float,  # of free vibration after the record
    factorised=float,  # the step that the band was made for, or 0
    ground=float,
    input=float,  # this and the next three are energies since the shaking began
    damped=float,
    strained=float,  # work on the members, less that of gravity
    kinetic=float,
    largest_input=float,
    largest_gap=float,  # in the balance of those four
    settled=float,  # the weight of what `residual` has gathered
    rows=int,  # of the trace that are filled
)

# A gauge reads a weighted sum of one of these vectors. Terms are sorted by gauge.
DISPLACEMENT, ACCELERATION, REACTION = range(3)
TERM = record(gauge=int, source=int, dof=int, weight=float)
GAUGE = record(origin=float, now=float, peak=float, residual=float)


class Motion(NamedTuple):
    """Vectors are by degree of freedom, and relative to the ground."""

    clock: StructArray  # one row
    ground: Floats  # m/s²
    damping: Floats  # a band
    terms: StructArray
    gauges: StructArray
    trace: Floats  # by sample: each gauge, then each member end's moment and rotation; it may be empty
    mass: Floats
    velocity: Floats
    acceleration: Floats
    drag: Floats  # damping force
    unbalanced: Floats  # loads less the members' resistance, at the committed state
    moved: Floats  # in the step under way...
    dragged: Floats  # ...and the damping matrix times that
    trial: Floats  # `unbalanced` in the step under way
