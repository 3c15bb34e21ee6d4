"""The ideal solution."""

import numpy as np

from thermodb.numerics.activity.base import ActivityModel, Coefficient
from thermodb.numerics.arrays import Array


class Ideal(ActivityModel):
    """γ = 1: Raoult's law, and the ideal solubility."""

    name = "ideal"
    title = "Ideal"
    can_split = False

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        return ()

    def ln_gamma(self, x: Array) -> Array:
        return np.zeros_like(x * self.T)
