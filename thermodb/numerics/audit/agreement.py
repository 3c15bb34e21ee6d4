"""Comparing two tables (columns, points) of one system."""

import numpy as np

from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.audit.gibbs_duhem import rescaled

_BOW = 0.06  # how far a curve may stray from a chord, as a share of the chord's length


def pair_rows(a: Array, b: Array) -> tuple[Index, Index]:
    """The rows of a and of b that are each other's nearest."""
    distance = np.abs(a[:, :, None] - b[:, None, :]).sum(0)
    nearest = distance.argmin(1)
    own = np.flatnonzero(distance.argmin(0)[nearest] == np.arange(a.shape[1]))
    return own, nearest[own]


def off_curve(a: Array, b: Array) -> tuple[Array, Array]:
    """Each point of a against the line through those of b, in their order.

    Returns the miss (columns, points) and its length less what the curve may bow, which is NaN
    for a point beyond either end of the line.
    """
    start, chord = b[:, None, :-1], np.diff(b, axis=1)[:, None, :]
    length = np.linalg.norm(chord, axis=0) + 1e-12
    share = ((a[:, :, None] - start) * chord).sum(0) / length**2
    miss = a[:, :, None] - start - np.clip(share, 0, 1) * chord
    distance = np.linalg.norm(miss, axis=0)
    points, k = np.arange(a.shape[1]), distance.argmin(1)
    t = share[points, k]
    beyond = ((k == 0) & (t < -0.1)) | ((k == b.shape[1] - 2) & (t > 1.1))
    bow = 4 * _BOW * np.clip(t * (1 - t), 0, None) * length[0, k]
    return miss[:, points, k], np.where(beyond, np.nan, np.maximum(distance[points, k] - bow, 0))


def gap(a: Array, b: Array) -> Array:
    """The median distance from a row of a (..., phases, components, points) to the nearest of b."""
    distance = np.abs(a[..., :, None] - b[..., None, :]).max((-3, -4))
    return np.asarray(np.median(distance.min(-1), axis=-1))


def amount_factor(a: Array, b: Array) -> tuple[int, float, float]:
    """The component and the factor on its amount that best turn a into b, and the gap that is left.

    a and b are (phases, components, points). A wrong molar mass has this effect.
    """
    n = a.shape[1]
    ln_factor, step = np.zeros(n), 0.04
    for reach in (40, 8, 8):
        trials = ln_factor[:, None] + step * np.arange(-reach, reach + 1)
        factors = np.exp(trials[:, :, None] * np.eye(n)[:, None, :])
        gaps = gap(rescaled(a, factors[:, :, None, :]), b)
        ln_factor, step = trials[np.arange(n), gaps.argmin(1)], step / 8
    best = int(gaps.min(1).argmin())
    return best, float(np.exp(ln_factor[best])), float(gaps[best].min())
