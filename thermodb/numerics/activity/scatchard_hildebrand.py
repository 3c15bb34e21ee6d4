"""The regular-solution model."""

import numpy as np  # noqa: F401 (for the example)

from thermodb.numerics.activity.base import ActivityModel, Coefficient
from thermodb.numerics.arrays import GAS_CONSTANT, Array


class ScatchardHildebrand(ActivityModel):
    """Scatchard-Hildebrand, for any number of components. Nothing is adjusted.

    Constants: the liquid volume v in cm³/mol and the solubility parameter δ in MPa^½, whose
    product v δ² is in J/mol.

        φ_i = x_i v_i / Σ_j x_j v_j
        RT ln γ_i = v_i (δ_i - Σ_j φ_j δ_j)²

    >>> constants = {"liquid_volume": [89.41, 76.92], "solubility_parameter": [18.8, 23.5]}
    >>> ScatchardHildebrand(2, [], constants).ln_gamma(np.array([[0.0], [1.0]])).round(3).item(0)
    0.797
    """

    name = "scatchard-hildebrand"
    title = "Scatchard-Hildebrand"
    needs = ("liquid_volume", "solubility_parameter")
    uses_temperature = True

    @classmethod
    def coefficients(cls, n: int) -> tuple[Coefficient, ...]:
        return ()

    def ln_gamma(self, x: Array) -> Array:
        v, delta = self.constant("liquid_volume"), self.constant("solubility_parameter")
        mean = (x * v * delta).sum(0) / (x * v).sum(0)
        return v * (delta - mean) ** 2 / (GAS_CONSTANT * self.T)
