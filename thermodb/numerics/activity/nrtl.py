"""The non-random two-liquid model."""

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np

from thermodb.numerics.activity.base import (
    ActivityModel,
    Coefficient,
    ordered_pairs,
    pair_labels,
    pair_positions,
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
        padded = np.concatenate([self.values, np.zeros((1, self.values.shape[1]))])
        self.tau, self.alpha = padded.take(_positions(self.n), axis=0)
        self.G = np.exp(-self.alpha * self.tau)
        self.tau_G = self.tau * self.G

    def _terms(self, x: Array) -> tuple[Array, Array, Array]:
        """e_j, U_ij = G_ij / S_j and E_ij = U_ij (tau_ij - e_j), which is ∂e_j/∂x_i."""
        S = np.einsum("kb,kjb->jb", x, self.G)
        e, U = np.einsum("kb,kjb->jb", x, self.tau_G) / S, self.G / S
        return e, U, U * (self.tau - e)

    def ln_gamma(self, x: Array) -> Array:
        e, _, E = self._terms(x)
        return e + np.einsum("jb,ijb->ib", x, E)

    def with_jacobian(self, x: Array) -> tuple[Array, Array]:
        e, U, E = self._terms(x)
        xE = x * E
        half = E - np.einsum("ijb,kjb->ikb", U, xE)
        return e + xE.sum(1), half + half.swapaxes(0, 1)

    def excess_gibbs(self, x: Array) -> Array:
        S = np.einsum("kb,kjb->jb", x, self.G)
        return (x * np.einsum("kb,kjb->jb", x, self.tau_G) / S).sum(0)

    def excess_gibbs_on(self, grid: Array) -> Array:
        return np.einsum("bjg,jg->bg", (self.tau_G.T @ grid) / (self.G.T @ grid), grid)

    def sensitivity(self, x: Array) -> Array:
        return self.sensitivity_to(x, np.arange(len(self.values)))

    def sensitivity_to(self, x: Array, rows: Index) -> Array:
        _, U, E = self._terms(x)
        i, j = ordered_pairs(self.n)
        k, x_i, x_j = np.arange(len(i)), x.take(i, axis=0), x.take(j, axis=0)
        U_j, E_j = U.take(j, axis=1), E.take(j, axis=1)
        U_ij, E_ij, xx = U[i, j], E[i, j], x_i * x_j

        def change(tau: float, ln_G: Array) -> Array:
            """Of ln γ, as each tau_ij and ln G_ij change by so much."""
            direct = tau * U_ij + ln_G * E_ij
            found = (-xx * direct) * U_j - (xx * ln_G * U_ij) * E_j
            found[i, k] += direct * x_j
            found[j, k] += direct * x_i
            return found

        return self._by_value(change, rows)

    def gibbs_sensitivity_to(self, x: Array, rows: Index) -> Array:
        _, U, E = self._terms(x)
        i, j = ordered_pairs(self.n)
        xx = x.take(i, axis=0) * x.take(j, axis=0)
        return self._by_value(lambda tau, ln_G: xx * (tau * U[i, j] + ln_G * E[i, j]), rows)

    def _by_value(self, change: Callable[[float, Array], Array], rows: Index) -> Array:
        """Derivatives by the values `rows`; those by the alphas only if any is asked for."""
        pairs, pair_of = self.n * (self.n - 1), _pair_of(self.n)
        found = change(1.0, -self.values[pairs:].take(pair_of, axis=0))
        if rows.max(initial=0) >= pairs:
            both_directions = np.eye(pairs // 2)[pair_of].T
            by_alpha = both_directions @ change(0.0, -self.values[:pairs])
            found = np.concatenate([found, by_alpha], axis=-2)
        return found.take(rows, axis=-2)


@cache
def _positions(n: int) -> Index:
    """(2, n, n) where tau_ij and alpha_ij are among the values; -1 on the diagonal."""
    taus = pair_positions(n)
    return np.array([taus, np.where(taus < 0, -1, n * (n - 1) + _pair_of(n)[taus])])


@cache
def _pair_of(n: int) -> Index:
    """For each ordered pair, the position of its alpha."""
    pairs = list(combinations(range(n), 2))
    ordered = zip(*ordered_pairs(n), strict=True)
    return np.array([pairs.index((min(i, j), max(i, j))) for i, j in ordered])
