"""The scatter of fractions about a smooth curve."""

import numpy as np

from thermodb.numerics.arrays import Array


def scatter(u: Array, v: Array) -> float:
    """The standard deviation of v about the best polynomial in u, of v or of logit v - logit u.

    At least half of the degrees of freedom are left to judge it by.
    """
    inside = (v > 0) & (v < 1)
    u, v = u[inside], v[inside]
    terms = min(len(u) // 2, 7)
    if terms < 2:
        return np.inf
    basis = np.polynomial.chebyshev.chebvander(2 * (u - u.min()) / np.ptp(u) - 1, terms - 1)
    squares = []
    for target, weight in ((v, np.ones(len(v))), (np.log(v / u * (1 - u) / (1 - v)), v * (1 - v))):
        fitted = np.linalg.lstsq(basis * weight[:, None], target * weight, rcond=None)[0]
        squares.append((((target - basis @ fitted) * weight) ** 2).sum())
    return float(np.sqrt(min(squares) / (len(u) - terms)))
