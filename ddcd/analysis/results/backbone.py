"""A member end's moment at a given chord rotation, in double curvature and without axial force.

Moments are over Mpl, and rotations over θy = Mpl·L/6EI.
"""

import numpy as np

from ddcd.arrays import Floats
from ddcd.kernel.layout import HINGED, Record

_CURVATURES = np.array([0, *np.geomspace(0.5, 5000, 200)])  # over Mpl/EI


def secant_slope(section: Record, ductility: float) -> float:
    """The slope of the line from (1, 1) to the backbone at this rotation, or 0 where that falls."""
    if section["kind"] == HINGED:
        rotations, moments = _of_hinge(section["hinge"], ductility)
    elif section["areas"].any():
        rotations, moments = _of_fibres(section)
    else:
        return 0.0
    return max(float(np.interp(ductility, rotations, moments)) - 1, 0.0) / (ductility - 1)


def _of_hinge(law: Record, reach: float) -> tuple[Floats, Floats]:
    thresholds, compliances = law["thresholds"][: law["segments"]], law["compliances"][: law["segments"]]
    moments = np.array([*thresholds, thresholds[-1] + reach])
    return moments + np.maximum(moments[:, None] - thresholds, 0) @ compliances, moments


def _of_fibres(section: Record) -> tuple[Floats, Floats]:
    """The moment falls linearly along the member, so θ = 3·∫κ·M dM / M²."""
    areas, hardening = section["areas"], section["hardening_modulus"] / section["modulus"]
    levers = np.abs(section["levels"] - section["levels"] @ areas / areas.sum())
    first_moment = levers @ areas
    strains = np.outer(_CURVATURES, levers) * first_moment / (levers**2 @ areas)  # over εy
    last = section["ultimate_strain"] / section["yield_strain"]
    stresses = (1 - hardening) * np.minimum(strains, 1) + hardening * np.minimum(strains, last)
    moments = stresses @ (levers * areas) / first_moment
    weighted = _CURVATURES * moments
    integrals = np.cumsum((weighted[1:] + weighted[:-1]) / 2 * np.diff(moments))
    # The trapezoid over the first, elastic, stretch is 3/2 of the integral.
    return 3 * (integrals - integrals[0] / 3) / moments[1:] ** 2, moments[1:]
