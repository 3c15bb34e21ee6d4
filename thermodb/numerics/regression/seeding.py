"""Starting values for one model from the activity coefficients of another."""

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.blocks import Residuals, by_candidate
from thermodb.numerics.regression.parametrisation import Parametrisation
from thermodb.numerics.regression.search import best_fit


def imitation(space: Parametrisation, x: Array, T: Array, ln_gamma: Array) -> Array:
    """The variables whose ln γ come closest to those given (n, B) at compositions x and temperatures T."""

    def evaluate(theta: Array) -> Residuals:
        liquid, z = space.liquid(theta, T), np.tile(x, len(theta))
        values = liquid.ln_gamma(z) - np.tile(ln_gamma, len(theta))
        return by_candidate(values, space.sensitivity(liquid, z), len(theta))

    return best_fit(evaluate, space, 0)
