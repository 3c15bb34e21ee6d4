"""The non-random two-liquid model."""

from functools import cache
from itertools import combinations

import numpy as np

from thermodb.numerics.activity.base import (
    ActivityModel,
    Coefficient,
    ordered_pairs,
    pair_labels,
    pair_matrix,
)
from thermodb.numerics.arrays import Array, Index


class NRTL(ActivityModel):
    """NRTL for any number of components.

    Coefficients: tau_ij for each ordered pair, then alpha_ij = alpha_ji for each pair.

        G_ij = exp(-alpha_ij tau_ij)
        S_j = Σ_k x_k G_kj          e_j = Σ_k x_k tau_kj G_kj / S_j
        g^E/RT = Σ_j x_j e_j
        ln γ_i = e_i + Σ_j x_j G_ij (tau_ij - e_j) / S_j

    >>> NRTL(2, [0.5, 1.5, 0.3]).ln_gamma(np.array([[0.0], [1.0]])).round(4).ravel().tolist()
    [1.9304, 0.0]

    H. Renon and J. M. Prausnitz, AIChE J. 14 (1968) 135.
    """

    name = "nrtl"
    title = "NRTL"
    energy_sign = 1

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        taus = [Coefficient(f"tau{ij}", (-8, 16), (-2.5, 7), suffix=ij) for ij in pair_labels(n)]
        alphas = [
            Coefficient(f"alpha{i}{j}", (0.1, 0.5), (0.15, 0.4), shape=True)
            for i, j in combinations(range(1, n + 1), 2)
        ]
        return (*taus, *alphas)

    def prepare(self) -> None:
        n = self.n
        self.tau = pair_matrix(self.values[: n * (n - 1)], n, 0.0)
        self.alpha = pair_matrix(self.values[n * (n - 1) :][_pair_of(n)], n, 0.0)
        self.G = np.exp(-self.alpha * self.tau)

    def _terms(self, x: Array) -> tuple[Array, Array, Array]:
        """e_j, U_ij = G_ij / S_j and E_ij = U_ij (tau_ij - e_j), which is ∂e_j/∂x_i."""
        U = self.G / np.einsum("kb,kjb->jb", x, self.G)
        e = np.einsum("kb,kjb->jb", x, self.tau * U)
        return e, U, U * (self.tau - e)

    def ln_gamma(self, x: Array) -> Array:
        e, _, E = self._terms(x)
        return e + np.einsum("jb,ijb->ib", x, E)

    def with_jacobian(self, x: Array) -> tuple[Array, Array]:
        e, U, E = self._terms(x)
        xE = x * E
        half = E - np.einsum("ijb,kjb->ikb", U, xE)
        return e + xE.sum(1), half + half.swapaxes(0, 1)

    def sensitivity(self, x: Array) -> Array:
        _, U, E = self._terms(x)
        i, j = ordered_pairs(self.n)
        unit = np.eye(self.n)[..., None]
        xx = x[i] * x[j]
        common = unit[:, i] * x[j] + unit[:, j] * x[i] - xx * U[:, j]
        by_ln_G = E[i, j] * common - xx * U[i, j] * E[:, j]
        by_tau = U[i, j] * common - self.alpha[i, j] * by_ln_G
        both_directions = np.eye(len(i) // 2)[_pair_of(self.n)].T
        by_alpha = both_directions @ (-self.tau[i, j] * by_ln_G)
        return np.concatenate([by_tau, by_alpha], axis=1)


@cache
def _pair_of(n: int) -> Index:
    """For each ordered pair, the position of its alpha."""
    pairs = list(combinations(range(n), 2))
    ordered = zip(*ordered_pairs(n), strict=True)
    return np.array([pairs.index((min(i, j), max(i, j))) for i, j in ordered])
