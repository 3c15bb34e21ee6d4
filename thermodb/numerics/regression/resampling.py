"""Refits from a solution with points left out, or with the residuals drawn anew."""

from collections.abc import Sequence

import numpy as np

from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.regression.blocks import Block, joined
from thermodb.numerics.regression.least_squares import Population, minimise
from thermodb.numerics.regression.variables import Space

_CHUNK = 100


def leave_one_out(
    data: Block, conditions: Sequence[Block], space: Space, theta: Array, point: Index
) -> Array:
    """Each residual (R,) of `data` under the fit that has not seen its `point` (R,)."""
    kept = point != np.arange(point.max() + 1)[:, None]
    found = _refits(data, conditions, space, theta, kept * 1.0, np.zeros(kept.shape))
    with np.errstate(all="ignore"):
        values = np.vstack(
            [data(found[k : k + _CHUNK]).values for k in range(0, len(found), _CHUNK)]
        )
    return values[point, np.arange(len(point))]


def bootstrap(
    data: Block,
    conditions: Sequence[Block],
    space: Space,
    theta: Array,
    residuals: Sequence[Array],
    inflation: float,
    count: int,
    rng: np.random.Generator,
) -> Array:
    """Variables (count, P) for data made of the fit and, at each point, another's residuals of either sign.

    `residuals` holds each dataset's (m, N). Drawing the points themselves would often leave fewer
    distinct ones than parameters. `inflation` makes up for residuals being smaller than errors.
    """
    shifts = []
    for own in residuals:
        size = (count, own.shape[1])
        drawn = own[:, rng.integers(0, size[1], size)] * rng.choice([-inflation, inflation], size)
        shifts.append((drawn.swapaxes(0, 1) - own).reshape(count, -1))
    shift = np.hstack(shifts)
    return _refits(data, conditions, space, theta, np.ones(shift.shape), shift)


def _refits(
    data: Block,
    conditions: Sequence[Block],
    space: Space,
    theta: Array,
    factors: Array,
    shifts: Array,
) -> Array:
    block, found = joined([data, *conditions]), []
    for k in range(0, len(factors), _CHUNK):
        own = factors[k : k + _CHUNK], shifts[k : k + _CHUNK]
        start = Population.of(np.tile(theta, (len(own[0]), 1)))
        found.append(minimise(block, space, start, 40, 1e-6, variants=own).theta)
    return np.vstack(found)
