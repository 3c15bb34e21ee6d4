"""Batched Newton descent with backtracking, shared by the stability test and the splits."""

from collections.abc import Callable

import numpy as np

from thermodb.numerics.arrays import Array, Index, Mask

Step = Callable[[Array, Index], tuple[Array, Array, Array]]
"""From variables (m, b) and their batch rows: the value (b,), the error (b,) and a step (m, b)."""

LONGEST_STEP = 3.0  # the variables are logarithms of amounts
ROUNDING = 1e-13


def descend(step: Step, start: Array, tolerance: float, iterations: int) -> tuple[Array, Mask]:
    """Lower each batch member's value until its error is below the tolerance.

    Every iteration is one batched evaluation: a member whose value rose shortens its step and
    tries again in the next one. Returns the variables and which members converged.
    """
    size = start.shape[1]
    result, converged = start.copy(), np.zeros(size, dtype=bool)
    rows = np.arange(size)
    best, trial, direction = start, start, np.zeros_like(start)
    lowest = np.full(size, np.inf)
    with np.errstate(all="ignore"):
        for _ in range(iterations):
            if not len(rows):
                break
            value, error, newton = step(trial, rows)
            newton = newton * np.minimum(1.0, LONGEST_STEP / np.abs(newton).max(0))
            accepted = value <= lowest + ROUNDING
            best = np.where(accepted, trial, best)
            lowest = np.where(accepted, value, lowest)
            direction = np.where(accepted, newton, 0.3 * direction)
            done = accepted & (error < tolerance)
            if done.any():
                result[:, rows[done]] = best[:, done]
                converged[rows[done]] = True
                left = ~done
                rows, lowest = rows[left], lowest[left]
                best, direction = best.compress(left, axis=1), direction.compress(left, axis=1)
            trial = best + direction
    result[:, rows] = best
    return result, converged
