"""Structural steel."""

from dataclasses import dataclass

DENSITY = 7.85  # t/m³
GRAVITY = 9.81  # m/s²
MPA = 1000.0  # kPa
POISSON = 0.3


@dataclass(frozen=True)
class Steel:
    """Trilinear steel (Kamaris, Hatzigeorgiou and Beskos 2009): slope E to fy, Eh to fu, then flat.

    Stresses are in kPa. `fy` and `fu` are nominal; the analysis uses them divided by `gamma_m`.
    `hardening` is Eh/E. `plateau_strain` is εu when there is no hardening to derive it from.
    """

    fy: float
    fu: float
    modulus: float = 210e6
    hardening: float = 0.01
    gamma_m: float = 1.10
    plateau_strain: float = 0.15
    grade: str | None = None

    @property
    def design_fy(self) -> float:
        return self.fy / self.gamma_m

    @property
    def design_fu(self) -> float:
        return self.fu / self.gamma_m

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + POISSON))

    @property
    def yield_strain(self) -> float:
        return self.design_fy / self.modulus

    @property
    def ultimate_strain(self) -> float:
        """εu = εy + (fu − fy)/Eh."""
        if self.hardening == 0:
            return self.plateau_strain
        return self.yield_strain + (self.design_fu - self.design_fy) / (self.hardening * self.modulus)
