"""Wohl's expansion."""

import numpy as np

from thermodb.numerics.activity.base import ActivityModel, Coefficient
from thermodb.numerics.arrays import Array


class Wohl(ActivityModel):
    """Wohl's expansion up to its three-suffix terms, for binaries.

    Coefficients: A_12 and A_21, the ln γ at infinite dilution, and the ratio k = q_1/q_2 of the
    effective volumes. k = 1 gives Margules and k = A_12/A_21 van Laar.

        z_1 = k x_1 / (k x_1 + x_2)
        g^E/RT = (x_1 + x_2/k) z_1 z_2 (A_21 k z_1 + A_12 z_2)
        ln γ_1 = z_2² [A_12 + 2 z_1 (A_21 k - A_12)]
        ln γ_2 = z_1² [A_21 + 2 z_2 (A_12/k - A_21)]

    >>> Wohl(2, [1.0, 3.0, 1 / 3]).ln_gamma(np.array([[0.5], [0.5]])).round(9).ravel().tolist()
    [0.5625, 0.1875]
    """

    name = "wohl"
    title = "Wohl"
    max_components = 2

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        limits = [Coefficient(f"A{ij}", (-15, 20), (-1, 3), suffix=ij) for ij in ("12", "21")]
        return (*limits, Coefficient("k", (0.05, 20), (0.4, 2.5), logarithmic=True))

    def ln_gamma(self, x: Array) -> Array:
        A12, A21, k = self.values
        z1 = k * x[0] / (k * x[0] + x[1])
        z2 = 1 - z1
        return np.array(
            [z2**2 * (A12 + 2 * z1 * (A21 * k - A12)), z1**2 * (A21 + 2 * z2 * (A12 / k - A21))]
        )

    def mirrored(self) -> Array:
        A12, A21, k = self.values
        return np.array([A21, A12, 1 / k])
