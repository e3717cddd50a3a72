"""The records and arrays that the kernel works on.

An element's basic forces are its mean axial force N (tension positive) and its end moments Ma and Mb
(sagging positive). Their work conjugates are its basic deformations. ξ runs from 0 to 1 along it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ddcd.arrays import Floats, StructArray

Record = Any  # one row of a structured array

LAYERS = 16
POINTS, SLOTS = 31, 32  # stations along an element, and the room for them: the spare one has no weight
LINEAR, P_DELTA, COROTATIONAL = range(3)
START, SPAN, END = range(3)  # the places of an element's hinges
FIBRE, HINGED, BRACE, TIE = range(4)  # kinds of member
FIRST_YIELD, PLASTIC, FAILURE = range(3)  # curves in the plane of N and M
SIDES = 32  # the most that such a curve has
SEGMENTS = 16  # the most that an end hinge's backbone has
_LINE = 64  # bytes


def record(**fields: Any) -> np.dtype[Any]:
    """A record type. A field is `float`, `int`, `bool`, or the shape of an array of floats."""
    kinds = {float: "f8", int: "i8", bool: "?"}
    described = [
        (name, kind if isinstance(kind, np.dtype) else kinds.get(kind, ("f8", kind)))
        for name, kind in fields.items()
    ]
    return np.dtype(described, align=True)


def _in_lines(kind: np.dtype[Any]) -> np.dtype[Any]:
    """A record type that fills whole cache lines, so that lanes at its start never straddle two."""
    formats, offsets = zip(*(kind.fields or {}).values(), strict=True)
    size = -(-kind.itemsize // _LINE) * _LINE
    described: Any = {"names": kind.names, "formats": formats, "offsets": offsets, "itemsize": size}
    return np.dtype(described, align=True)


def offset(kind: Any, name: str) -> int:
    """Of a field in its record, in bytes."""
    return int(kind.fields[name][1])


def empty_lines(count: int, kind: np.dtype[Any]) -> NDArray[Any]:
    """Like `np.empty`, starting on a cache line."""
    room = np.empty(count * kind.itemsize + _LINE, np.uint8)
    return np.frombuffer(room.data, kind, count, -room.ctypes.data % _LINE)


def blank(count: int, kind: np.dtype[Any]) -> StructArray:
    """Like `np.zeros`, which is slow for a record of many fields."""
    return np.frombuffer(np.zeros(count * kind.itemsize, np.uint8).data, kind)


CONCRETE = record(
    modulus=float,  # 0 where there is none
    strength=float,
    peak_strain=float,
    shape=2,  # V and W of the curve
    levels=LAYERS,
    areas=LAYERS,
)

# An end hinge is a row of rigid-plastic segments with kinematic hardening.
HINGE_LAW = record(
    segments=int,
    thresholds=SEGMENTS,  # over the plastic moment
    compliances=SEGMENTS,  # over L/6EI
    degradation=3,  # the cycles at which it starts and ends, and the share of strength that is lost
)

# Levels count from the elastic centroid.
SECTION = record(
    kind=int,
    geometry=int,  # inside the member
    bow=float,  # over the length
    axial_stiffness=float,
    bending_stiffness=float,
    shear_flexibility=float,  # 1/(G·As), or 0
    centre=float,  # level of the steel's centroid...
    extreme=float,  # ...and the distance of its outer fibre from there
    modulus=float,
    hardening_modulus=float,
    yield_strain=float,
    yield_shift=float,  # of the middle of the elastic range, towards tension
    ultimate_strain=float,
    per_yield=2,  # 1/Ny and 1/My; 0 for a member that stays elastic
    per_failure=2,  # 1/Nu and 1/Mu
    levels=LAYERS,
    areas=LAYERS,
    sides=np.dtype(("i8", 3)),  # the count of each curve; 0 for its formula
    concrete=CONCRETE,
    hinge=HINGE_LAW,
    curves=(3, 2, SIDES),  # a and b of the sides a·N + b·M = 1
)

# A quadrature rule along an element.
RULE = record(
    at=SLOTS,
    weight=SLOTS,
    ahead=SLOTS,  # distance to the next point
    per_ahead=SLOTS,
    sag=SLOTS,  # corrects the deflection at the middle of a Simpson panel
    bend=(2, SLOTS),  # −M/(p·L²) under a transverse load p that falls linearly from one end to zero
    pull=(2, SLOTS),  # the same for N/(p·L) under an axial load, less its mean
)

# The cross-sections of one element. A pair is strain and curvature, or N and M.
# What every iteration reads comes before `response`.
STATIONS = _in_lines(
    record(
        strain=SLOTS,
        curvature=SLOTS,
        axial=SLOTS,
        moment=SLOTS,
        flexibility=(3, SLOTS),  # εε, εκ and κκ
        unbalanced=(2, SLOTS),  # the forces that equilibrium asks for, less those of the fibres
        deflection=SLOTS,  # from the chord
        anchor=(2, SLOTS),  # no fibre yields within `margin` of these deformations...
        margin=SLOTS,
        locked=(2, SLOTS),  # ...where the forces are the elastic ones plus these
        slot=np.dtype(("i4", SLOTS)),  # the row of the fibre history; row 0 is virgin steel
        inelastic=int,  # a bit for each station whose fibres are evaluated
        farthest=float,  # the largest strain that any fibre has been committed at
        spare=6,  # the rest of that cache line
        response=(6, SLOTS),  # see `second_order`
        committed=(2, SLOTS),
        plastic=SLOTS,  # curvature
    )
)

ELEMENT = record(
    dofs=np.dtype(("u4", 6)),
    places=np.dtype(("u4", 21)),  # in the band, of the lower half of its stiffness, row by row
    section=int,
    rule=int,
    released=np.dtype(("u1", 2)),
    member=int,
    extent=2,  # as fractions of that member
    awake=bool,  # its stations are in use
    is_simple=bool,  # the closed form holds for as long as it is elastic and stocky
    length=float,
    per_length=float,
    compliance=2,  # L/EA and L/EI
    cos=float,
    sin=float,
    held=5,  # span loads (axial and transverse, at both ends) and a leaning load that stay...
    growing=5,  # ...and those that the load factor multiplies
    force=3,
    predicted=4,  # `force` and `sway` after the first iteration of this step
    deformation=3,
    sway=float,  # rotation of the chord
    chord=3,  # its cosine, sine and 1/length, as far as the geometry follows them
    kink=2,  # rotation of its end hinges...
    slack=2,  # ...and their flexibility
    solved=float,  # the elongation that a brace's force belongs to, or that a tie was tightened at
    is_coupled=bool,  # its stations' deflections are solved for, not left to the next iteration
    string=float,  # the tension whose P-δ is in the stiffness
    shortens=bool,  # as it bends, although its section's geometry is P_DELTA...
    curled=float,  # ...from this value of the next on
    curl=float,  # the change of its chord's length by bending
    stiffness=(3, 3),
    assembled=3,  # the diagonal of `stiffness` when the frame's was last assembled
    pending=3,  # the change of `force` that would restore compatibility
    rate=3,  # the change of `force` for a unit of load factor, with the ends held
    error=float,  # largest unbalanced force inside
    bulge=float,  # largest deflection from the chord, over the length...
    bulging=float,  # ...and its growth in the last step
    unstable=int,  # ways of buckling with the ends held
)

# The worst that an element has been through.
MARKS = record(
    acting=(2, 2),  # N and M now, where each half is used most
    halves=2,  # signed section damage: negative while elastic
    damage=3,  # this and the following are by place of hinge
    at=3,
    strain=3,
    rotation=3,
    onset=3,  # the step, with its fraction, at which the hinge formed
    joined=np.dtype(("u1", 3)),  # its plastic zone is that of the place before
)

TURNS = 48  # reversals that a rainflow count can hold open

# One end of a member. For a brace, read axial force and elongation for moment and rotation.
MEMBER_END = record(
    flexibility=float,  # L/6EI, or L/EA
    gate=float,  # a smaller reversal of the plastic rotation does not count
    strength=float,  # the share that degradation has left
    flow=float,  # threshold of the hinge's outermost turning segment, with the sign of its turning...
    capacity=float,  # ...and the plastic moment at which that was found
    plastic=float,  # rotation
    moment=float,
    has_yielded=bool,
    energy=float,
    peaks=(2, 2),  # largest positive and negative rotation, each with its moment
    cycles=float,
    index=2,  # section damage and its fatigue term, where their sum was largest
    ranges=float,  # Σ (range of plastic rotation)^1.65 over the half cycles that are closed
    heading=float,  # of the plastic rotation: 1, −1, or 0 at first
    depth=int,  # the last of `turns`, which is the excursion under way
    centres=SEGMENTS,
    turns=TURNS,
)

SCALARS = record(
    geometry=int,
    free=int,  # free degrees of freedom come first, then the held ones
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
    leaping=bool,  # braces hide their softening, so that the iteration can jump to a stable state
    weak=float,  # P-δ that amplifies less than this is left out of the tangent
    floor=float,  # the least tangent modulus of a fibre, over E
    brief=bool,  # only elements that yield are marked
    stages=int,  # times that loads have been set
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
    element=int,  # whose deflection is the control, with the next two
    station=int,
    sense=float,
    by_load=bool,  # this and the following describe the step under way
    aim=float,
    effort=int,
    final=bool,
)

STEP = record(load=float, predicted_load=float)


class Members(NamedTuple):
    elements: StructArray
    committed: StructArray
    marks: StructArray
    stations: StructArray
    rules: StructArray
    sections: StructArray
    history: Floats  # of the fibres, by slot
    ends: StructArray  # by member and end; empty unless there are end hinges or cycles to count


class System(NamedTuple):
    """The equations. Vectors have a row for every degree of freedom, and are made of whole lanes."""

    scalars: StructArray  # one row
    band: Floats
    drifts: StructArray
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

    steps: StructArray
    displacements: Floats
    acting: Floats  # by element, as in its marks
    damage: Floats
