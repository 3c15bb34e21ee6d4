"""Fit binary vapour-liquid data, and judge whether the liquid stays one phase."""

from collections.abc import Mapping, Sequence

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.stability import tangent_plane_minimum
from thermodb.numerics.equilibrium.validity import METASTABLE, Fault
from thermodb.numerics.regression.blocks import Block
from thermodb.numerics.regression.convexity import Convexity, Line
from thermodb.numerics.regression.parametrisation import Parametrisation, System
from thermodb.numerics.regression.vapour_liquid import VapourLiquid


def miscible_block(space: Parametrisation, T: Array) -> Block:
    """The condition that a binary mixes in all proportions over a range of temperatures."""
    levels = np.unique(np.linspace(T.min(), T.max(), 4))
    # The margin covers the dip in curvature between the line's nodes.
    return Convexity(space, [Line(np.eye(2), float(level), margin=0.03) for level in levels], 10.0)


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


def splits_in_range(
    system: System, parameters: Mapping[str, float], sets: Sequence[tuple[Array, Array]]
) -> list[tuple[float, Fault]]:
    """The liquid split, if any, between the measured x1 of each set (x1, T), at its temperatures."""
    x1, T = [], []
    for measured, temperatures in sets:
        order = np.argsort(measured)
        between = np.union1d(np.linspace(measured.min(), measured.max(), 41), measured)
        x1.append(between)
        T.append(np.interp(between, measured[order], temperatures[order]))
    x, at = np.concatenate(x1), np.concatenate(T)
    liquid, z = system.liquid(parameters, at if np.ptp(at) else at[0]), np.array([x, 1 - x])
    with np.errstate(all="ignore"):
        if not (np.abs(liquid.ln_gamma(z)) < 200).all():
            return [(float(at[0]), Fault("singular", "γ is not finite within the data's range"))]
        if not system.model.can_split:
            return []
        distance, _ = tangent_plane_minimum(liquid, z)
    unstable = distance < METASTABLE
    if not unstable.any():
        return []
    worst = float(at[distance.argmin()])
    where = f"between x1 = {x[unstable].min():.2f} and {x[unstable].max():.2f} near {worst:.0f} K"
    return [
        (worst, Fault("liquid-split", f"the liquid splits {where}, where one phase was measured"))
    ]
