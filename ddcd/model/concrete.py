"""Concrete, on the curve of Sakino, Nakahara, Morino and Nishiyama (2004). It takes no tension."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ddcd.arrays import Floats
from ddcd.model.sections.profiles import Tube
from ddcd.model.steel import MPA

CRUSHING_STRAIN = 0.0035  # of a slab: εcu of EN 1992-1-1, Table 3.1
TUBE_YIELD = (0.89, 1.08)  # of fy, in compression and in tension: confining puts a tube in hoop tension


class Curve(NamedTuple):
    """σ/fcc = (V·X + (W − 1)X²)/(1 + (V − 2)X + W·X²), with X = ε/εcc. Stresses are in kPa."""

    modulus: float
    strength: float
    peak_strain: float
    v: float
    w: float

    def stress(self, shortening: Floats) -> Floats:
        """Compression, under a strain that has only grown. It is never above the elastic line."""
        x = np.maximum(shortening, 0) / self.peak_strain
        share = x * (self.v + (self.w - 1) * x) / (1 + x * (self.v - 2 + self.w * x))
        return self.strength * share.clip(0, self.v * x)


@dataclass(frozen=True)
class Concrete:
    """`fc` is the cylinder strength in kPa, which the analysis divides by `gamma_c`. `density` is in t/m³."""

    fc: float
    gamma_c: float = 1.0
    density: float = 2.5
    confined: bool = True

    @property
    def design_fc(self) -> float:
        return self.fc / self.gamma_c

    def plain(self) -> Curve:
        return _curve(self.design_fc / MPA, 0.0)

    def in_tube(self, tube: Tube, fy: float) -> Curve:
        """fcp = 1.67·Dc^−0.112·fc with Dc in mm, under the pressure σr = 0.38·t·fy/(D − 2t)."""
        core = tube.depth - 2 * tube.wall
        strength = 1.67 * (1000 * core) ** -0.112 * self.design_fc
        return _curve(strength / MPA, 0.38 * tube.wall * fy / core / MPA)


@dataclass(frozen=True)
class Slab:
    """The concrete that acts with a beam, on top of it: its thickness and effective width in m."""

    thickness: float
    width: float


def _curve(fcp: float, pressure: float) -> Curve:
    """From the unconfined strength and the confining pressure, both in MPa."""
    fcc = fcp + 4.1 * pressure
    gain = fcc / fcp
    modulus = 6900 + 3320 * math.sqrt(fcp)
    peak = 0.00094 * fcp**0.25 * (1 + 4.7 * (gain - 1) if gain <= 1.5 else 3.35 + 20 * (gain - 1.5))
    v = modulus * peak / fcc
    w = 1.5 - 0.0171 * fcp + 2.39 * math.sqrt(4.1 * pressure / 23)
    # With a smaller W the curve of a very strong concrete would have a pole.
    return Curve(MPA * modulus, MPA * fcc, peak, v, max(w, min(v - 2, 0) ** 2 / 4 + 0.01))
