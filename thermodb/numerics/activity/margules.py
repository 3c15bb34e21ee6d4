"""The Margules equations with one and two parameters for each pair."""

import numpy as np  # noqa: F401 (for the examples)

from thermodb.numerics.activity.base import (
    ActivityModel,
    Coefficient,
    from_excess_gibbs,
    pair_labels,
    pair_matrix,
    symmetric_matrix,
    unordered_labels,
)
from thermodb.numerics.arrays import Array


class SymmetricMargules(ActivityModel):
    """The symmetric (two-suffix) Margules equation, for any number of components.

    Coefficients: A_ij = A_ji for each pair.

        g^E/RT = Σ_i<j A_ij x_i x_j         binary: ln γ_1 = A_12 x_2²

    >>> SymmetricMargules(2, [2.0]).ln_gamma(np.array([[0.5], [0.5]])).ravel().tolist()
    [0.5, 0.5]
    """

    name = "margules-symmetric"
    title = "Margules, symmetric"

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        return tuple(
            Coefficient(f"A{ij}", (-15, 20), (-1, 3), suffix=ij) for ij in unordered_labels(n)
        )

    def ln_gamma(self, x: Array) -> Array:
        gradient = (symmetric_matrix(self.values, self.n) * x).sum(1)
        return gradient - (x * gradient).sum(0) / 2


class Margules(ActivityModel):
    """The two-parameter (three-suffix) Margules equation, for any number of components.

    Coefficients: A_ij, the ln γ of i infinitely diluted in j, for each ordered pair.

        binary: g^E/RT = x_1 x_2 (A_21 x_1 + A_12 x_2)
                ln γ_1 = x_2² [A_12 + 2 (A_21 - A_12) x_1]

    More components add their pairs without a ternary constant, as Redlich-Kister's do:

        g^E/RT = ½ Σ_ij x_i x_j A_ij (1 + x_j - x_i)

    >>> Margules(2, [1.5, 2.9]).ln_gamma(np.array([[0.0], [1.0]])).round(9).ravel().tolist()
    [1.5, 0.0]
    """

    name = "margules"
    title = "Margules"

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        return tuple(Coefficient(f"A{ij}", (-15, 20), (-1, 3), suffix=ij) for ij in pair_labels(n))

    def ln_gamma(self, x: Array) -> Array:
        A = pair_matrix(self.values, self.n, 0.0)
        x_i, x_j = x[:, None], x[None]
        g = (A * x_i * x_j * (1 + x_j - x_i)).sum((0, 1)) / 2
        by_i = (A * x_j * (1 + x_j - 2 * x_i)).sum(1)
        by_j = (A * x_i * (1 + 2 * x_j - x_i)).sum(0)
        return from_excess_gibbs(g, (by_i + by_j) / 2, x)
