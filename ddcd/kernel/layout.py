"""The records and arrays that the kernel works on.

An element's basic forces are its mean axial force N (tension positive) and its end moments Ma and Mb
(sagging positive). Their work conjugates are its basic deformations. ξ runs from 0 to 1 along it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Record = Any  # one row of a structured array
Records = NDArray[Any]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

LAYERS = 16
LINEAR, P_DELTA, COROTATIONAL = range(3)
START, SPAN, END = range(3)  # the places of an element's hinges


def record(**fields: Any) -> np.dtype[Any]:
    """A record type. A field is `float`, `int`, `bool`, or the shape of an array of floats."""
    kinds = {float: "f8", int: "i8", bool: "?"}
    described = [
        (name, kind if isinstance(kind, np.dtype) else kinds.get(kind, ("f8", kind)))
        for name, kind in fields.items()
    ]
    return np.dtype(described, align=True)


SECTION = record(
    axial_stiffness=float,
    bending_stiffness=float,
    shear_flexibility=float,  # 1/(G·As), or 0
    extreme=float,  # distance of the outer fibre
    modulus=float,
    hardening_modulus=float,
    yield_strain=float,
    ultimate_strain=float,
    per_yield=2,  # 1/Ny and 1/My; 0 for a member that stays elastic
    per_failure=2,  # 1/Nu and 1/Mu
    levels=LAYERS,
    areas=LAYERS,
    failure_sides=(LAYERS // 2, 2),  # the failure curve as sides a·|N| + b·|M| = 1; all 0 for the formula
)

# One point of a quadrature rule along an element.
POINT = record(
    at=float,
    weight=float,
    ahead=float,  # distance to the next point
    per_ahead=float,
    sag=float,  # corrects the deflection at the middle of a Simpson panel
    bend=2,  # −M/(p·L²) under a transverse load p that falls linearly from one end to zero
    pull=2,  # the same for N/(p·L) under an axial load, less its mean
)

STATION = record(
    strain=float,
    curvature=float,
    axial=float,
    moment=float,
    flexibility=3,  # εε, εκ and κκ
    unbalanced=2,  # the N and M that equilibrium asks for, less those of the fibres
    deflection=float,  # from the chord
    response=5,  # change of that deflection for each of fibre_member's five causes...
    carry=float,  # ...plus this share of the change at the next station
    committed=2,  # strain and curvature
    anchor=2,  # no fibre yields within `margin` of these deformations...
    margin=float,
    locked=2,  # ...where the forces are the elastic ones plus these
    slot=int,  # its row of the fibre history; row 0 is virgin steel
)

ELEMENT = record(
    kind=int,
    dofs=np.dtype(("i8", 6)),
    section=int,
    rule=int,
    points=int,
    released=np.dtype(("u1", 2)),
    continues=bool,  # it is the next piece of the previous element's member
    awake=bool,  # its stations are in use
    length=float,
    cos=float,
    sin=float,
    held=4,  # span loads, axial and transverse at both ends, that stay...
    growing=4,  # ...and those that the load factor multiplies
    force=3,
    predicted=3,  # `force` after the first iteration of this step
    deformation=3,
    sway=float,  # rotation of the chord
    gradient=(4, 6),  # of the deformations and the sway, by the end displacements
    chord=float,  # the length that `gradient` belongs to
    stiffness=(3, 3),
    pending=3,  # the change of `force` that would restore compatibility
    rate=3,  # the change of `force` for a unit of load factor, with the ends held
    error=float,  # largest unbalanced force inside
    bulge=float,  # largest deflection from the chord, over the length
    unstable=int,  # ways of buckling with the ends held
)

# The worst that an element has been through.
MARKS = record(
    acting=(2, 2),  # |N| and |M| now, where each half is used most
    halves=2,  # signed section damage: negative while elastic
    damage=3,  # this and the following are by place of hinge
    at=3,
    strain=3,
    rotation=3,
    onset=3,  # the step, with its fraction, at which the hinge formed
    joined=np.dtype(("u1", 3)),  # its plastic zone is that of the place before
)

SCALARS = record(
    geometry=int,
    free=int,  # free degrees of freedom come first, then the held ones
    bandwidth=int,
    load=float,  # the factor on the growing loads
    committed_load=float,
    predicted_load=float,
    force_scale=float,  # the largest applied force...
    committed_scale=float,  # ...and the largest so far
    error=float,  # largest unbalanced force, over `force_scale`
    unstable=int,  # negative eigenvalues of the tangent
    slots=int,  # rows of the fibre history in use
    steps=int,
    iterations=int,
    stale=bool,  # the loads have changed since the equations were assembled
)

# A storey's drift ratio is the sum of its terms' weights times displacements. Terms are sorted by storey.
DRIFT_TERM = record(storey=int, dof=int, weight=float)

# Where an analysis is going, and how its next step is taken.
PATH = record(
    pushing=bool,  # `target` is a roof displacement, not a load factor
    target=float,
    origin=float,  # of the roof displacement
    stop_load=float,  # a push pauses at this load factor
    peak_load=float,
    size=float,  # of the next step
    largest=float,
    control=int,
    by_load=bool,  # this and the following describe the step under way
    aim=float,
    effort=int,
    final=bool,
)

STEP = record(load=float, predicted_load=float)


class Members(NamedTuple):
    elements: Records
    committed: Records
    marks: Records
    stations: Records  # by element and point
    rules: Records  # by rule and point
    sections: Records
    history: Floats  # of the fibres, by slot


class System(NamedTuple):
    """The equations. Vectors have a row for every degree of freedom, and room for lanes to overrun."""

    scalars: Records  # one row
    band: Floats
    drifts: Records
    displacement: Floats
    committed: Floats
    held: Floats
    growing: Floats
    per_force: Floats  # turns a residual into a force
    residual: Floats  # at a held degree of freedom, minus the reaction
    correction: Floats  # K⁻¹·residual
    tangent: Floats  # K⁻¹·growing
    roof: Floats  # the weights that give the roof's displacement along the push
    guide: Floats  # the same for whatever controls the step under way
    increment: Floats  # of the last step


class Log(NamedTuple):
    """A row for each committed step. Row 0 is the unloaded frame."""

    steps: Records
    displacements: Floats
    acting: Floats  # by element, as in its marks
    damage: Floats
