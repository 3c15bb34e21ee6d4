"""How far binary vapour-liquid points are from any smooth excess Gibbs energy."""

import numpy as np

from thermodb.numerics.arrays import Array


def misfit(x: Array, y: Array, p: Array, p_sat: Array) -> float:
    """The RMS miss of ln γ1 and ln γ2 (ideal vapour) from a three-term Redlich-Kister series.

    x, y and p_sat are (2, points). NaN if fewer than five mixtures have all their values.
    """
    ln_gamma = np.log(y * p / (x * p_sat))
    usable = np.isfinite(ln_gamma).all(0) & (np.minimum(x, y).min(0) > 0.005)
    if usable.sum() < 5:
        return np.nan
    x1, x2 = x[:, usable]
    d = x1 - x2
    first = x2**2 * np.array([d**0, d + 2 * x1, d * (d + 4 * x1)])
    second = x1**2 * np.array([d**0, d - 2 * x2, d * (d - 4 * x2)])
    terms, target = np.hstack([first, second]).T, ln_gamma[:, usable].ravel()
    miss = target - terms @ np.linalg.lstsq(terms, target, rcond=None)[0]
    return float(np.sqrt(np.mean(miss**2)))


def rescaled(x: Array, factors: Array) -> Array:
    """Fractions (..., components, points) after each amount is multiplied by its factor."""
    amounts = x * factors[..., None]
    return amounts / amounts.sum(-2, keepdims=True)
