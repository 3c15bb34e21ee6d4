"""The straight lines that give the parameters of Margules and van Laar."""

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.vapour_liquid import VapourLiquid


def straight_line(model: str, data: VapourLiquid) -> tuple[Array, Array]:
    """The points (X, Y) that a two-parameter model puts on a straight line.

    Margules: ln γ1/x2 + ln γ2/x1 on x1. Van Laar: √ln γ1 on √ln γ2, NaN where a γ is below one.
    """
    ln_gamma, x = data.ln_gamma, np.where(data.complete, data.x, np.nan)
    if model == "margules":
        return x[0], ln_gamma[0] / x[1] + ln_gamma[1] / x[0]
    root = np.sqrt(np.where((ln_gamma > 0).all(0), ln_gamma, np.nan))
    return root[1], root[0]


def from_straight_line(model: str, intercept: float, slope: float) -> dict[str, float]:
    """A12 and A21 from the line through the points of `straight_line`."""
    if model == "margules":
        return {"A12": intercept, "A21": intercept + slope}
    return {"A12": intercept**2, "A21": (intercept / slope) ** 2}
