"""Batched Newton descent with backtracking, shared by the stability test and the splits."""

from collections.abc import Callable

import numpy as np

from thermodb.numerics.arrays import Array, Index, Mask

Step = Callable[[Array], tuple[Array, Array, Array]]
"""From variables (m, b): the value (b,), the error (b,) and a step (m, b)."""

LONGEST_STEP = 3.0  # the variables are logarithms of amounts
ROUNDING = 1e-13
_IDLE = 40  # so many finished members cost less to carry along than to take out


def descend(
    step_for: Callable[[Index], Step],
    start: Array,
    tolerance: float,
    iterations: int,
    last_step: bool = False,
) -> tuple[Array, Mask]:
    """Lower each batch member's value until its error is below the tolerance.

    `step_for` prepares the evaluation of some rows of the batch. Every iteration is one such
    evaluation: a member whose value rose shortens its step and tries again in the next one.
    Returns the variables, after one more step if `last_step`, and which members converged.
    """
    size = start.shape[1]
    result, converged = start.copy(), np.zeros(size, dtype=bool)
    rows = np.arange(size)
    best, trial, direction = start, start, np.zeros(start.shape)
    lowest, going = np.full(size, np.inf), ~converged
    with np.errstate(all="ignore"):
        step = step_for(rows)
        for _ in range(iterations if size else 0):
            value, error, newton = step(trial)
            newton *= LONGEST_STEP / np.maximum(np.abs(newton).max(0), LONGEST_STEP)
            accepted = going & (value <= lowest + ROUNDING)
            if np.count_nonzero(accepted) == len(rows):
                best, lowest, direction = trial, value, newton
            else:
                best, lowest = np.where(accepted, trial, best), np.where(accepted, value, lowest)
                direction = np.where(accepted, newton, np.where(going, 0.3, 1.0) * direction)
            going ^= accepted & (error < tolerance)
            left, trial = np.count_nonzero(going), best + direction
            if not left:
                break
            if len(rows) - left > _IDLE:
                result[:, rows], converged[rows] = trial if last_step else best, ~going
                best, trial, direction = (a.compress(going, 1) for a in (best, trial, direction))
                rows, lowest, going = rows[going], lowest[going], going[going]
                step = step_for(rows)
    result[:, rows], converged[rows] = np.where(going, best, trial) if last_step else best, ~going
    return result, converged
