"""The analytical solution of groups."""

from typing import ClassVar

import numpy as np

from thermodb.numerics.activity.groups import GroupModel
from thermodb.numerics.arrays import Array


class ASOG(GroupModel):
    """ASOG: a Flory-Huggins size term, and Wilson's equation for a solution of groups.

    Coefficients: m[k,l] and n[k,l] (in kelvin) for each ordered pair of groups. ν_i counts the
    atoms of i other than hydrogen, and ν_ki those in group k.

        r_i = ν_i / Σ_j x_j ν_j         ln γ_i^S = 1 + ln r_i - r_i
        A_kl = exp(m_kl + n_kl/T)       X_l = Σ_j x_j ν_lj / Σ_j x_j Σ_k ν_kj
        ln Γ_k = 1 - ln Σ_l X_l A_kl - Σ_l X_l A_lk / Σ_m X_m A_lm
        ln γ_i^G = Σ_k ν_ki (ln Γ_k - ln Γ_k^(i))
    """

    name = "asog"
    title = "ASOG"
    terms: ClassVar = {"m": (20.0, -3.0, 1.0), "n": (6000.0, -900.0, 250.0)}

    def prepare(self) -> None:
        m, n = self.matrices()
        self.A = np.exp(m + n / self.T)

    def ln_gamma(self, x: Array) -> Array:
        size = np.array(self.structure.sizes)[:, None]
        r = size / (size.T @ x)
        return (
            1
            + np.log(r)
            - r
            + self.residual(x, np.array(self.structure.counts), self.A.swapaxes(0, 1))
        )
