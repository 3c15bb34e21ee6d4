"""The condition that a liquid measured as one phase stays one."""

from collections.abc import Mapping, Sequence

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.stability import tangent_plane_minimum
from thermodb.numerics.equilibrium.validity import METASTABLE, Fault
from thermodb.numerics.regression.blocks import Block
from thermodb.numerics.regression.convexity import Convexity, Line
from thermodb.numerics.regression.parametrisation import Parametrisation, System


def miscible_block(space: Parametrisation, T: Array) -> Block:
    """The condition that a binary mixes in all proportions over a range of temperatures."""
    levels = np.unique(np.linspace(T.min(), T.max(), 4))
    # The margin covers the dip in curvature between the line's nodes.
    return Convexity(space, [Line(np.eye(2), float(level), margin=0.03) for level in levels], 10.0)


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
    return splits_at(system, parameters, np.array([x, 1 - x]), at)


def splits_at(
    system: System, parameters: Mapping[str, float], z: Array, at: Array
) -> list[tuple[float, Fault]]:
    """The liquid split, if any, at compositions z (n, B) and their temperatures."""
    liquid, x = system.liquid(parameters, at if np.ptp(at) else at[0]), z[0]
    with np.errstate(all="ignore"):
        if not (np.abs(liquid.ln_gamma(z)) < 1e4).all():
            return [(float(at[0]), Fault("singular", "γ is not finite within the data's range"))]
        if not system.model.can_split:
            return []
        distance, _ = tangent_plane_minimum(liquid, z)
    unstable = distance < METASTABLE
    if not unstable.any():
        return []
    worst = float(at[distance.argmin()])
    where = f"between x1 = {x[unstable].min():.2g} and {x[unstable].max():.2g} near {worst:.0f} K"
    return [
        (worst, Fault("liquid-split", f"the liquid splits {where}, where one phase was measured"))
    ]
