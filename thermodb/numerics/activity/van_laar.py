"""The van Laar equation."""

import numpy as np

from thermodb.numerics.activity.base import ActivityModel, Coefficient
from thermodb.numerics.arrays import Array


class VanLaar(ActivityModel):
    """Van Laar, for binaries.

    Coefficients: A_12 and A_21, the ln γ at infinite dilution. They must have one sign, or the
    denominator vanishes inside the composition range.

        z_1 = A_12 x_1 / (A_12 x_1 + A_21 x_2)
        ln γ_1 = A_12 z_2²          ln γ_2 = A_21 z_1²

    >>> VanLaar(2, [1.0, 3.0]).ln_gamma(np.array([[0.5], [0.5]])).ravel().tolist()
    [0.5625, 0.1875]
    """

    name = "van-laar"
    title = "van Laar"
    max_components = 2

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        return tuple(Coefficient(f"A{ij}", (-15, 20), (0.1, 3), suffix=ij) for ij in ("12", "21"))

    def ln_gamma(self, x: Array) -> Array:
        weighted = self.values * x
        total = weighted.sum(0)
        z = weighted / np.where(total == 0, 1.0, total)
        return self.values * (1 - z) ** 2
