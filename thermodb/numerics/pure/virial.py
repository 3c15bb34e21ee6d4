"""Second virial coefficients. C. Tsonopoulos, AIChE J. 20 (1974) 263."""

from dataclasses import dataclass

import numpy as np

from thermodb.numerics.arrays import GAS_CONSTANT, Array


@dataclass(frozen=True)
class Tsonopoulos:
    """B pc/(R Tc) = f0 + ω f1 + a/Tr⁶ - b/Tr⁸, in m³/mol; a and b are zero without a dipole."""

    Tc: float
    pc: float
    vc: float
    omega: float
    a: float = 0.0
    b: float = 0.0

    def __call__(self, T: Array) -> Array:
        t = self.Tc / T
        f0 = 0.1445 - 0.330 * t - 0.1385 * t**2 - 0.0121 * t**3 - 0.000607 * t**8
        f1 = 0.0637 + 0.331 * t**2 - 0.423 * t**3 - 0.008 * t**8
        polar = self.a * t**6 - self.b * t**8
        return GAS_CONSTANT * self.Tc / self.pc * (f0 + self.omega * f1 + polar)

    def crossed(self, other: "Tsonopoulos") -> "Tsonopoulos":
        """The pseudo-component of the cross coefficient.

        k_ij = 1 - 8 √(vc_i vc_j)/(vc_i^⅓ + vc_j^⅓)³ needs nothing but the critical volumes. The
        polar terms count only if both components have them.
        """
        eight_vc = (np.cbrt(self.vc) + np.cbrt(other.vc)) ** 3
        Tc = 8 * np.sqrt(self.vc * other.vc) / eight_vc * np.sqrt(self.Tc * other.Tc)
        pc = 4 * Tc * sum(c.pc * c.vc / c.Tc for c in (self, other)) / eight_vc
        half = 0.5 if self.a and other.a else 0.0
        omega = (self.omega + other.omega) / 2
        return Tsonopoulos(
            Tc, pc, eight_vc / 8, omega, half * (self.a + other.a), half * (self.b + other.b)
        )
