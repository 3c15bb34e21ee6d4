"""The geometry of tie lines, given as mole fractions (2 phases, components, points)."""

import numpy as np

from thermodb.numerics.arrays import Array


def reversed_lines(x: Array) -> list[int]:
    """The tie lines that point the other way than most do."""
    direction = x[1] - x[0]
    direction = direction / (np.linalg.norm(direction, axis=0) + 1e-12)
    # Lines that are nearly at right angles have no vote: they may belong to another region.
    cosine = direction.T @ direction
    against, along = (cosine < -0.5).sum(1), (cosine > 0.5).sum(1)
    return [int(k) for k in np.flatnonzero(against > along)]


def crossings(x: Array, margin: float) -> list[tuple[int, int]]:
    """The pairs of ternary tie lines that cross, with each end over `margin` from the other line."""
    start, along = x[0, :2], x[1, :2] - x[0, :2]
    normal = np.array([-along[1], along[0]]) / (np.linalg.norm(along, axis=0) + 1e-12)
    # side[e, i, j]: the signed distance of end e of line j from line i
    side = normal.T @ x[:, :2] - (normal * start).sum(0)[:, None]
    straddles = (side[0] * side[1] < 0) & (np.abs(side).min(0) > margin)
    return [(i, j) for i, j in np.argwhere(np.triu(straddles & straddles.T)).tolist()]
