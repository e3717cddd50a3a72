"""Damage indices of a member end under cycles. Each is 0 at first yield and about 1 at failure.

`ductility` is μ = θm/θy, `ultimate` is μu, and `energy` is the dissipated Eh over My·θy.
"""

import numpy as np

from ddcd.arrays import Floats

STEEL_BETA, COMPOSITE_BETA = 0.025, 0.03


def park_ang(ductility: Floats, energy: Floats, ultimate: float, beta: Floats | float) -> Floats:
    """Park and Ang (1985): μ/μu + β·Eh/(My·θu)."""
    return (ductility + beta * energy) / ultimate


def cosenza(ductility: Floats, ultimate: float) -> Floats:
    """Cosenza, Manfredi and Ramasco (1993): (μ − 1)/(μu − 1)."""
    return np.maximum(ductility - 1, 0) / (ultimate - 1)


def bracci(ductility: Floats, strength: Floats, ultimate: float) -> Floats:
    """Bracci, Reinhorn, Mander and Kunnath (1989): DM + Dθ − DM·Dθ, with DM = 1 − `strength`."""
    return 1 - strength + strength * cosenza(ductility, ultimate)


def roufaiel_meyer(flexibility: Floats, ultimate: float, hardening: Floats | float) -> Floats:
    """Roufaiel and Meyer (1987), from θm/Mm over θy/My. `hardening` is the backbone's slope over My/θy."""
    return np.maximum(flexibility - 1, 0) / (ultimate / (1 + hardening * (ultimate - 1)) - 1)


def banon_veneziano(ductility: Floats, energy: Floats, ultimate: float, hardening: Floats | float) -> Floats:
    """Banon and Veneziano (1982): √((μ − 1)² + (1.1·(2Eh/(My·θy))^0.38)²).

    It is divided by its value at monotonic failure.
    """

    def distance(mu: Floats | float, dissipated: Floats | float) -> Floats:
        return np.hypot(np.maximum(mu - 1, 0), 1.1 * np.maximum(2 * dissipated, 0) ** 0.38)

    monotonic = (1 - hardening) * (ultimate - 1) * (1 + hardening * (ultimate - 1) / 2)
    return distance(ductility, energy) / distance(ultimate, monotonic)
