"""Array types and the small batched linear algebra that the solvers share."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]

GAS_CONSTANT = 8.314462618  # J/(mol K)
_SMALLEST_PIVOT = 1e-13


def x_ln_x(x: Array) -> Array:
    """x ln x, with its limit of zero at x = 0."""
    return x * np.log(np.where(x > 0, x, 1.0))


@cache
def identity(n: int) -> Array:
    """The unit matrix (n, n, 1)."""
    return np.eye(n)[..., None]


def solve_downhill(hessian: Array, right: Array) -> Array:
    """Solve hessian (n, n, B) y = right, (n, B) or (n, m, B), by Gauss-Jordan elimination.

    A negative pivot changes its sign. That adds to the diagonal of a Hessian that is not positive
    definite, so Newton's step always leads downhill. The Hessian may be scaled as D⁻¹ H D, which
    has the same pivots. For small n this is several times faster than LAPACK on each matrix.
    """
    n = len(hessian)
    a = np.concatenate([hessian, right[:, None] if right.ndim == 2 else right], axis=1)
    for k in range(n):
        row = a[k, 1:] / (np.abs(a[k, 0]) + _SMALLEST_PIVOT)
        a = a[:, 1:] - a[:, :1] * row
        a[k] = row
    return a.reshape(right.shape)


def is_definite(matrix: Array) -> Mask:
    """Which symmetric matrices (n, n, B) are positive definite."""
    definite = np.ones(matrix.shape[-1], dtype=bool)
    for _ in range(len(matrix)):
        definite &= matrix[0, 0] > _SMALLEST_PIVOT
        row = matrix[0, 1:] / np.where(definite, matrix[0, 0], 1e100)
        matrix = matrix[1:, 1:] - matrix[1:, :1] * row
    return definite


def unit_plus(matrix: Array, root: Array) -> Array:
    """I + diag(root) matrix diag(root): a Hessian scaled so that its ideal part is I."""
    return identity(len(root)) + root[:, None] * matrix * root[None]
