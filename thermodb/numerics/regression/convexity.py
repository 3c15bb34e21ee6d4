"""Physical validity as residuals: lines along which the Gibbs energy must, or must not, be convex.

A binary mixes in all proportions exactly when g is convex along its edge, and two phases cannot
coexist when g is convex along the line between them. One kind of inequality thus forbids false
binary splits, stray regions and third liquids alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.blocks import Residuals
from thermodb.numerics.regression.parametrisation import Parametrisation

MARGIN = 0.01  # of an ideal solution's curvature, so that rounding the parameters flips no verdict
_PIECES, _STEPS = 3, 9  # a line's curvature can have several minima: each piece has its own
_EDGE = 1 / (1 + np.exp(-np.sinh(np.linspace(-2.7, 2.7, _PIECES * _STEPS + 1))))
_INNER = np.linspace(0.001, 0.999, _PIECES * _STEPS + 1)


@dataclass(frozen=True)
class Line:
    """A straight line between two compositions, `ends` (2, n), at one temperature."""

    ends: Array
    T: float
    convex: bool = True
    margin: float = MARGIN


class Convexity:
    """The block of inequalities that holds each line to its condition."""

    def __init__(self, space: Parametrisation, lines: Sequence[Line], weight: float) -> None:
        self.space, self.weight = space, weight
        ends = np.array([line.ends for line in lines]).transpose(1, 2, 0)
        along = np.where((ends.max(1) == 1).all(0)[:, None], _EDGE, _INNER)
        self.direction = ends[1] - ends[0]
        self.x = ends[0][..., None] + self.direction[..., None] * along
        self.T = np.array([line.T for line in lines])
        ln_x = np.log(np.where(self.x > 0, self.x, 1.0))
        self.ideal = np.diff(np.einsum("il,ilk->lk", self.direction, ln_x))
        self.convex = np.array([line.convex for line in lines])
        self.margin = np.repeat([line.margin for line in lines], _PIECES)

    def __call__(self, theta: Array) -> Residuals:
        n, lines, nodes = self.x.shape
        count = len(theta)
        liquid = self.space.liquid(theta, np.repeat(self.T, nodes))
        ln_gamma = liquid.ln_gamma(np.tile(self.x.reshape(n, -1), count))
        slope = np.einsum("il,islk->slk", self.direction, ln_gamma.reshape(n, count, lines, nodes))
        curvature = 1 + np.diff(slope) / self.ideal
        in_piece = curvature.reshape(count, lines, _PIECES, _STEPS).argmin(3)
        # A line that must split needs only one concave place.
        step = np.where(
            self.convex[:, None],
            in_piece + _STEPS * np.arange(_PIECES),
            curvature.argmin(2)[..., None],
        )
        lowest = np.take_along_axis(curvature, step, axis=2).reshape(count, -1)
        line = np.repeat(np.arange(lines), _PIECES)
        step = step.reshape(count, -1)
        around = self.x[:, line[:, None], step[..., None] + np.arange(2)]
        there = self.space.liquid(theta, np.repeat(self.T[line], 2))
        change = self.space.sensitivity(there, around.reshape(n, -1)).reshape(n, -1, *step.shape, 2)
        jacobian = np.einsum(
            "ic,ipsc->scp", self.direction[:, line], change[..., 1] - change[..., 0]
        )
        sign = np.where(self.convex[line], 1.0, -1.0)
        return Residuals.of(
            self.weight * (sign * lowest - self.margin),
            jacobian * (self.weight * sign / self.ideal[line, step])[..., None],
            one_sided=True,
        )
