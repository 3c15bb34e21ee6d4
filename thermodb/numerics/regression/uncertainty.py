"""How well the data determine the variables of a fit."""

from dataclasses import dataclass

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.blocks import Block


@dataclass(frozen=True)
class Spread:
    """The covariance (P, P) of the variables, and the degrees of freedom behind it."""

    matrix: Array
    freedom: int


def covariance_of(block: Block, theta: Array, independent: int | None = None) -> Spread:
    """s² (JᵀJ)⁻¹ at a minimum, with s² from its residuals, of which `independent` count.

    A direction that the data do not see at all gets an enormous variance rather than none.
    """
    with np.errstate(all="ignore"):
        found = block(theta[None])
    values, jacobian = np.nan_to_num(found.values[0]), np.nan_to_num(found.jacobian[0])
    informative = np.abs(jacobian).max(1, initial=0) > 0
    freedom = (int(informative.sum()) if independent is None else independent) - len(theta)
    if freedom <= 0 or not len(theta):
        return Spread(np.full((len(theta),) * 2, np.nan), freedom)
    scale = np.linalg.norm(jacobian, axis=0) + 1e-30
    _, singular, directions = np.linalg.svd(jacobian / scale, full_matrices=False)
    root = directions.T / np.maximum(singular, 1e-9) / scale[:, None]
    return Spread(float((values[informative] ** 2).sum()) / freedom * root @ root.T, freedom)
