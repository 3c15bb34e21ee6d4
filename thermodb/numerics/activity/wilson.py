"""Wilson's local-composition model."""

from collections.abc import Mapping

import numpy as np

from thermodb.numerics.activity.base import (
    ActivityModel,
    Coefficient,
    ordered_pairs,
    pair_labels,
    pair_matrix,
)
from thermodb.numerics.arrays import Array


class Wilson(ActivityModel):
    """Wilson, for any number of components. It never splits.

    Coefficients: Λ_ij = (v_j/v_i) exp(-E_ij/RT) for each ordered pair. The liquid volumes v matter
    only where the energies E do.

        S_i = Σ_j Λ_ij x_j
        ln γ_i = 1 - ln S_i - Σ_k x_k Λ_ki / S_k

    >>> Wilson(2, [1.0, 0.25]).ln_gamma(np.array([[0.0], [1.0]])).ravel().tolist()
    [0.75, 0.0]

    G. M. Wilson, J. Am. Chem. Soc. 86 (1964) 127.
    """

    name = "wilson"
    title = "Wilson"
    can_split = False
    energy_sign = -1
    intercept_needs = ("liquid_volume",)

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        return tuple(
            Coefficient(f"Lambda{ij}", (1e-5, 50), (0.05, 3), logarithmic=True, suffix=ij)
            for ij in pair_labels(n)
        )

    @classmethod
    def intercepts(cls, n: int, constants: Mapping[str, Array]) -> Array:
        i, j = ordered_pairs(n)
        v = np.asarray(constants["liquid_volume"])
        return np.log(v[j] / v[i])

    def prepare(self) -> None:
        self.Lambda = pair_matrix(self.values, self.n, 1.0)

    def ln_gamma(self, x: Array) -> Array:
        S = (self.Lambda * x).sum(1)
        return 1 - np.log(S) - (self.Lambda * (x / S)[:, None]).sum(0)
