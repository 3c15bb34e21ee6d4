"""Physical validity as residuals: lines along which the Gibbs energy must, or must not, be convex.

A binary mixes in all proportions exactly when g is convex along its edge, and two phases cannot
coexist when g is convex along the line between them. One kind of inequality thus forbids false
binary splits, stray regions and third liquids alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermodb.numerics.arrays import Array, x_ln_x
from thermodb.numerics.regression.blocks import Residuals
from thermodb.numerics.regression.parametrisation import Parametrisation

MARGIN = 0.01  # of an ideal solution's curvature, so that rounding the parameters flips no verdict
_PIECES, _STEPS = 3, 16  # a line's curvature can have several minima: each piece has its own
_EDGE = 1 / (1 + np.exp(-np.sinh(np.linspace(-2.7, 2.7, _PIECES * _STEPS + 2))))
_INNER = (1 - np.cos(np.linspace(0.05, np.pi - 0.05, _PIECES * _STEPS + 2))) / 2
_ACROSS = np.array([0.2, 0.35, 0.5, 0.65, 0.8])
_CHORD_SLACK = 0.02  # in RT: measured phases lie off the model's binodal, which lifts the chord


@dataclass(frozen=True, eq=False)
class Line:
    """A straight line between two compositions, `ends` (2, n), at one temperature."""

    ends: Array
    T: float
    convex: bool = True
    margin: float = MARGIN
    weight: float = 1.0


@dataclass(frozen=True)
class Chord:
    """A measured tie line, `ends` (2, n), below whose chord the Gibbs energy must not fall.

    Equal activities are as easily met with a deep well between the phases, a liquid that nobody
    saw. Without this condition such metastable solutions can crowd all others out of the search.
    """

    ends: Array
    T: float


class Convexity:
    """The block of inequalities that holds each line, with the given weight, and each chord.

    Every residual compares g^E at three points in a row, the triple of its piece where g is least
    convex. So one evaluation on a grid, which is cheap for many liquids at once, serves all.
    """

    def __init__(
        self,
        space: Parametrisation,
        lines: Sequence[Line],
        weight: float,
        chords: Sequence[Chord] = (),
    ) -> None:
        self.space = space
        pieces = [
            *(_of_line(line, weight * line.weight) for line in lines),
            *map(_of_chord, chords),
        ]
        x, self.factors, self.ideal, self.scale, T = map(np.concatenate, zip(*pieces, strict=True))
        self.condition = np.repeat(np.arange(len(pieces)), [len(piece[0]) for piece in pieces])
        """For each residual, the place of its line or chord among all."""
        varying = T if space.system.depends_on_temperature else np.full(len(T), T[0])
        self.T, self.level = np.unique(varying, return_inverse=True)
        # Neighbouring triples, and the same line at other temperatures, share their points.
        points = x.reshape(-1, x.shape[-1])
        keys = points.view(f"V{points[0].nbytes}").ravel()
        _, first, node = np.unique(keys, return_index=True, return_inverse=True)
        self.grid, self.node = np.ascontiguousarray(points[first].T), node.reshape(x.shape[:-1])
        self.column = self.node + len(first) * self.level[:, None, None]

    def __call__(self, theta: Array) -> Residuals:
        count, rows = len(theta), np.arange(len(self.level))
        liquid = self.space.liquid(theta, self.T)
        gibbs = liquid.excess_gibbs_on(self.grid).reshape(count, -1)
        every = np.einsum("srtk,rtk->srk", gibbs.take(self.column, axis=1), self.factors)
        every += self.ideal
        step = every.argmin(2)
        members = np.arange(count)[:, None]
        there = liquid.take((len(self.T) * members + self.level).repeat(3))
        x = self.grid.take(self.node[rows, :, step].ravel(), axis=1)
        change = self.space.gibbs_sensitivity(there, x).reshape(-1, *step.shape, 3)
        factors = self.factors[rows, :, step] * self.scale[:, None]
        jacobian = np.einsum("psrt,srt->srp", change, factors)
        return Residuals.of(self.scale * every[members, rows, step], jacobian, one_sided=True)


_Pieces = tuple[Array, Array, Array, Array, Array]
"""Triples of compositions (R, 3, steps, n), the factors (R, 3, steps) of g^E there, what is added
to their sum (R, steps), and each residual's factor and temperature (R,)."""


def _of_line(line: Line, weight: float) -> _Pieces:
    """The curvature, over that of an ideal solution."""
    along = _EDGE if (line.ends.max(1) == 1).all() else _INNER
    centres = 1 + np.arange(_PIECES * _STEPS)
    # A line that must split needs only one concave place.
    centres = centres.reshape(_PIECES, _STEPS) if line.convex else centres[None, 1::_PIECES]
    x, factors, ideal = _triples(line.ends, along[centres[:, None] + np.arange(-1, 2)[:, None]])
    sign, size = (1, weight) if line.convex else (-1, weight * _PIECES**0.5)
    added = np.full(ideal.shape, 1 - sign * line.margin)
    return x, factors / ideal[:, None], added, np.full(len(x), sign * size), np.full(len(x), line.T)


def _of_chord(chord: Chord) -> _Pieces:
    along = np.stack(np.broadcast_arrays(0.0, _ACROSS, 1.0), axis=1)
    x, factors, ideal = _triples(chord.ends, along[..., None].repeat(_STEPS, axis=2))
    return x, -factors, _CHORD_SLACK - ideal, np.ones(len(x)), np.full(len(x), chord.T)


def _triples(ends: Array, along: Array) -> tuple[Array, Array, Array]:
    """The compositions, the factors that give the middle one's depth, and an ideal solution's depth."""
    x = ends[0] + along[..., None] * (ends[1] - ends[0])
    lever = (along[:, 1] - along[:, 0]) / (along[:, 2] - along[:, 0])
    factors = np.stack([1 - lever, -np.ones_like(lever), lever], axis=1)
    return x, factors, (factors * x_ln_x(x).sum(3)).sum(1)
