"""The damage curves of a composite section, from its fibres: polygons in the plane of signed N and M."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ddcd.arrays import Floats
from ddcd.damage.polygon import inscribed, sides
from ddcd.kernel.data.section import SIDES
from ddcd.model.concrete import CRUSHING_STRAIN
from ddcd.model.sections.composite import Composite

# Directions of straining: where the neutral axis lies, in depths of the section from its middle.
_AXES = np.sort(
    np.concatenate([np.linspace(-0.5, 0.5, 161), *(side * np.geomspace(0.51, 50, 30) for side in (1, -1))])
)
_SHARES = np.geomspace(0.005, 1, 28)  # of the way to the limit: concrete may be strongest before it


class Curves(NamedTuple):
    """Each has a row (N, M) for each corner, counter-clockwise, in kN and kNm.

    They bound the forces of the plane strains that leave the steel elastic; that keep it within εu, without
    hardening; and the same with hardening up to fu. On all three, a slab has not yet crushed.
    """

    first_yield: Floats
    plastic: Floats
    failure: Floats


@lru_cache(maxsize=1024)
def composite_curves(section: Composite) -> Curves:
    steel = section.steel
    elastic = _strains(section, *(factor * steel.yield_strain for factor in section.yield_factors))
    ultimate = np.kron(_strains(section, steel.ultimate_strain, steel.ultimate_strain), _SHARES).astype(float)
    plastic, gain = _forces(section, ultimate)
    first_yield = _without_hollows(_forces(section, elastic)[0])
    return Curves(*(inscribed(each, SIDES) for each in (first_yield, plastic, plastic + gain)))


def _without_hollows(points: Floats) -> Floats:
    """Pull the points of the first-yield curve in to its two tangents at N = 0.

    The curve is hollow under tension, where the concrete comes into play. A polygon that bridged that
    hollow would let a beam yield unnoticed.
    """
    for branch in points[: 2 * len(_AXES)].reshape(2, -1, 2):
        first = np.flatnonzero(np.diff(branch[:, 0] > 0))[0]
        points = points / np.maximum(points @ sides(branch[first : first + 2])[0], 1)[:, None]
    return points


def _strains(section: Composite, shortening: float, stretch: float) -> Floats:
    """A row of axial strains and one of curvatures, which take the steel to these limits or crush a slab."""
    parts = zip((section.shape, section.filling), section.centres, strict=True)
    steel, concrete = (centre + np.array([-0.5, 0.5]) * part.depth for part, centre in parts)
    low, high = steel[0], max(steel[1], concrete[1])
    sagging = np.array([(low + high) / 2 + _AXES * (high - low), np.ones(len(_AXES))])
    strain, curvature = planes = np.hstack([sagging, -sagging, [[1, -1], [0, 0]]])
    at_edges = strain - np.outer(steel, curvature)
    used = np.maximum(at_edges / stretch, -at_edges / shortening).max(axis=0)
    if section.slab:
        used = np.maximum(used, (np.outer(concrete, curvature) - strain).max(axis=0) / CRUSHING_STRAIN)
    return planes / used


def _forces(section: Composite, planes: Floats) -> tuple[Floats, Floats]:
    """Rows of N and M for these strains and curvatures without hardening, and what hardening adds."""
    steel, (in_steel, in_concrete) = section.steel, section.layers

    def strains(layers: Floats) -> Floats:
        return planes[0, :, None] - planes[1, :, None] * layers[0]

    def summed(stresses: Floats, layers: Floats) -> Floats:
        return stresses @ np.transpose([layers[1], -layers[1] * layers[0]])

    low, high = np.multiply(section.yield_factors, (-steel.yield_strain, steel.yield_strain))
    elastic = strains(in_steel).clip(low, high)
    # As for a steel section, failure lies at fu even where the analysis takes no hardening.
    slope = (steel.design_fu - steel.design_fy) / max(steel.ultimate_strain - steel.yield_strain, 1e-12)
    concrete = summed(-section.curve.stress(-strains(in_concrete)), in_concrete)
    gain = slope * summed(strains(in_steel) - elastic, in_steel)
    return steel.modulus * summed(elastic, in_steel) + concrete, gain
