"""The vapour side of y_i p = x_i γ_i f_i."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from thermodb.numerics.arrays import GAS_CONSTANT, Array
from thermodb.numerics.pure.vapour_pressure import Saturation
from thermodb.numerics.pure.virial import Tsonopoulos
from thermodb.numerics.pure.volume import LiquidVolume


@dataclass(frozen=True)
class Vapour:
    """ln f_i = ln p_i^sat - [(B_ii - v_i)(p - p_i^sat) + p D_i]/RT.

    D_i = Σ_j y_j δ_ij - ½ Σ_jk y_j y_k δ_jk with δ_ij = 2 B_ij - B_ii - B_jj, which is y_j² δ_12
    in a binary. Without virial coefficients the Poynting factor remains, and without volumes p^sat.
    """

    saturation: Sequence[Saturation]
    volumes: Sequence[LiquidVolume] = ()
    virial: Sequence[Tsonopoulos] = ()

    def ln_saturation(self, T: Array) -> Array:
        """ln(p^sat/Pa), (n, B)."""
        return np.array([equation(T) for equation in self.saturation])

    def at(self, T: Array, p: Array) -> tuple[Array, Array]:
        """ln f (n, B) without its mixing term, and p δ_ij/RT (n, n, B) for that term."""
        ln_f, RT = self.ln_saturation(T), GAS_CONSTANT * T
        delta = np.zeros((len(ln_f), *ln_f.shape))
        if not self.volumes:
            return ln_f, delta
        B = np.array([b(T) for b in self.virial]) if self.virial else np.zeros_like(ln_f)
        for i, j in combinations(range(len(self.virial)), 2):
            delta[i, j] = delta[j, i] = 2 * self.virial[i].crossed(self.virial[j])(T) - B[i] - B[j]
        v = np.array([volume(T) for volume in self.volumes])
        return ln_f - (B - v) * (p - np.exp(ln_f)) / RT, p * delta / RT

    def ln_reference(self, T: Array, p: Array, y: Array) -> Array:
        """ln(f/Pa), (n, B)."""
        ln_f, coupling = self.at(T, p)
        return ln_f - mixing_term(coupling, y)


def mixing_term(coupling: Array, y: Array) -> Array:
    """p D_i/RT, (n, B)."""
    field = (coupling * y).sum(1)
    return field - (y * field).sum(0) / 2
