"""The Redlich-Kister expansion of the excess Gibbs energy."""

from functools import cache
from itertools import combinations
from typing import ClassVar

import numpy as np

from thermodb.numerics.activity.base import (
    ActivityModel,
    Coefficient,
    from_excess_gibbs,
    unordered_labels,
)
from thermodb.numerics.arrays import Array


class RedlichKister(ActivityModel):
    """Redlich-Kister with three terms, or as many as `with_terms` says, for any number of components.

    Coefficients: A_ij,k for each pair i < j, called A12_0, A12_1, ...

        g^E/RT = Σ_i<j x_i x_j Σ_k A_ij,k (x_i - x_j)^k

    >>> RedlichKister(2, [1.0, 0.5, 0.25]).ln_gamma(np.array([[0.0], [1.0]])).ravel().tolist()
    [0.75, 0.0]
    """

    name = "redlich-kister"
    title = "Redlich-Kister"
    terms: ClassVar[int] = 3

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        return tuple(
            Coefficient(f"A{ij}_{k}", (-50, 50), (-0.5, 0.5) if k else (-1, 3), suffix=f"{ij}_{k}")
            for ij in unordered_labels(n)
            for k in range(cls.terms)
        )

    def ln_gamma(self, x: Array) -> Array:
        by_pair = self.values.reshape(-1, self.terms, self.values.shape[1])
        gradient = np.zeros(
            np.broadcast_shapes(x.shape, by_pair.shape[2:]), np.result_type(x, by_pair)
        )
        g = np.zeros_like(gradient[0])
        for (i, j), A in zip(combinations(range(self.n), 2), by_pair, strict=True):
            series = slope = np.zeros_like(g)
            for coefficient in A[::-1]:  # Horner's scheme, with the derivative
                slope = slope * (x[i] - x[j]) + series
                series = series * (x[i] - x[j]) + coefficient
            g = g + x[i] * x[j] * series
            gradient[i] += x[j] * (series + x[i] * slope)
            gradient[j] += x[i] * (series - x[j] * slope)
        return from_excess_gibbs(g, gradient, x)

    def mirrored(self) -> Array:
        return self.values * (-1.0) ** np.arange(self.terms)[:, None]


@cache
def with_terms(terms: int) -> type[RedlichKister]:
    """The model with so many terms for each pair."""
    return type(f"RedlichKister{terms}", (RedlichKister,), {"terms": terms})
