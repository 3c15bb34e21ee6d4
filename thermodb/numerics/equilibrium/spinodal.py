"""The limit of local stability along tie lines, and the critical points that lie on it."""

import numpy as np

from thermodb.numerics.activity import ActivityModel
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.stability import inside_spinodal, softest_mode

_ALONG = (1 - np.cos(np.linspace(0, np.pi, 65))) / 2
_BISECTIONS = 36
_DIFFERENCE = 1e-4  # relative change of a mole fraction in a finite difference


def spinodal_on(liquid: ActivityModel, tie_lines: Array) -> Array:
    """The spinodal point (2, n, M) nearest to each end of the tie lines (2, n, M).

    A tie line of zero length is a critical point, and its own spinodal.
    """
    _, n, count = tie_lines.shape
    start = np.hstack([tie_lines[0], tie_lines[1]])
    span = np.hstack([tie_lines[1], tie_lines[0]]) - start
    grid = start[:, :count, None] + span[:, :count, None] * _ALONG
    unstable = inside_spinodal(liquid, grid.reshape(n, -1)).reshape(count, -1)
    first = np.vstack([unstable, unstable[:, ::-1]]).argmax(1)
    outside, inside = _ALONG[np.maximum(first - 1, 0)], _ALONG[first]
    for _ in range(_BISECTIONS):
        middle = (outside + inside) / 2
        beyond = inside_spinodal(liquid, start + span * middle)
        outside, inside = np.where(beyond, outside, middle), np.where(beyond, middle, inside)
    return np.array(np.hsplit(start + span * inside, 2))


def plait_point(liquid: ActivityModel, tie_line: Array) -> Array | None:
    """The critical point (3,) of a ternary near a short tie line (2, 3); None if none is found.

    There the lowest curvature of the Gibbs energy vanishes, and so does its derivative along the
    direction that has it. Newton's method runs in ln x, which keeps the point in the triangle.
    """
    x, along = tie_line.mean(0), tie_line[0] - tie_line[1]
    free = np.eye(3)[:, np.argsort(x)[:2]]
    offsets = np.column_stack([np.zeros(3), _DIFFERENCE * free])
    for _ in range(20):
        points = x[:, None] * np.exp(offsets)
        conditions = _criticality(liquid, points / points.sum(0), along)
        jacobian = (conditions[:, 1:] - conditions[:, :1]) / _DIFFERENCE
        if not np.isfinite(jacobian).all() or np.linalg.det(jacobian) == 0:
            return None
        step = np.linalg.solve(jacobian, -conditions[:, 0])
        longest = np.abs(step).max()
        x = x * np.exp(free @ step / max(1.0, 2 * longest))
        x /= x.sum()
        if longest < 1e-8:
            return x
    return None


def _criticality(liquid: ActivityModel, x: Array, along: Array) -> Array:
    """The two conditions (2, B); `along` settles the sign, which an eigenvector leaves open."""
    curvature, mode = softest_mode(liquid, x)
    reach = np.abs(mode / np.maximum(x, 1e-300)).max(0)
    step = mode * np.copysign(_DIFFERENCE / reach, along @ mode)
    ahead, behind = softest_mode(liquid, np.hstack([x + step, x - step]))[0].reshape(2, -1)
    return np.array([curvature, (ahead - behind) / (2 * _DIFFERENCE)])
