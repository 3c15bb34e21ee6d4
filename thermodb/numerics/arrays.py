"""Array types and the small batched linear algebra that the solvers share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]

GAS_CONSTANT = 8.314462618  # J/(mol K)


def x_ln_x(x: Array) -> Array:
    """x ln x, with its limit of zero at x = 0."""
    return x * np.log(np.where(x > 0, x, 1.0))


def solve_symmetric(matrix: Array, right: Array) -> tuple[Array, Mask]:
    """Solve matrix (n, n, B) y = right (n, ..., B) by elimination without pivoting.

    Also returns which matrices are positive definite; only their solutions mean anything.
    For n up to four this is several times faster than one LAPACK call for each matrix.
    """
    a, y = matrix.copy(), right.copy()
    n = len(a)
    definite = np.ones(a.shape[-1], dtype=bool)
    for k in range(n):
        definite &= a[k, k] > 1e-13
        a[k, k] = np.where(definite, a[k, k], 1e100)
        for i in range(k + 1, n):
            factor = a[i, k] / a[k, k]
            a[i, k + 1 :] -= factor * a[k, k + 1 :]
            y[i] -= factor * y[k]
    for k in reversed(range(n)):
        for i in range(k + 1, n):
            y[k] -= a[k, i] * y[i]
        y[k] /= a[k, k]
    return y, definite


def solve_downhill(hessian: Array, right: Array) -> Array:
    """Newton's step (n, B), with the Hessian shifted where it is not positive definite."""
    y, definite = solve_symmetric(hessian, right)
    if not definite.all():
        bad = np.nan_to_num(hessian[..., ~definite], posinf=0.0, neginf=0.0)
        shift = 1e-10 + 2 * np.abs(np.linalg.eigvalsh(bad.T)[:, 0])
        shifted = bad + shift * np.eye(len(bad))[..., None]
        y[..., ~definite] = solve_symmetric(shifted, right[..., ~definite])[0]
    return y


def unit_plus(matrix: Array, root: Array) -> Array:
    """I + diag(root) matrix diag(root): a Hessian scaled so that its ideal part is I."""
    return np.eye(len(root))[..., None] + root[:, None] * matrix * root[None]
