"""The tie lines that an extraction moves along."""

import numpy as np

from thermodb.numerics.activity import ActivityModel
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.diagram import Diagram
from thermodb.numerics.equilibrium.two_liquids import distribution, two_liquids
from thermodb.numerics.extraction import CARRIER, SOLUTE, SOLVENT


def working_lines(liquid: ActivityModel, diagram: Diagram) -> Array | None:
    """Dense tie lines (2, 3, M), raffinate first, from the edge without solute; None if that edge mixes."""
    for region in diagram.regions:
        for lines in (region.tie_lines, region.tie_lines[..., ::-1]):
            if lines[:, SOLUTE, 0].max() < 1e-12:
                carrier_first = np.argmax(lines[:, CARRIER, 0] - lines[:, SOLVENT, 0]) == 0
                return _refined(liquid, lines if carrier_first else lines[::-1])
    return None


def at_content(lines: Array, weights: Array, content: float) -> Array | None:
    """The first tie line (2, 3) whose raffinate holds this fraction of solute, counted by `weights` (3,)."""
    share = weights[SOLUTE] * lines[0, SOLUTE] / (weights @ lines[0])
    return interpolated(lines, share - content)


def interpolated(values: Array, signal: Array) -> Array | None:
    """The values (..., M) where a signal (M,) first crosses zero."""
    crossing = np.flatnonzero((signal[:-1] * signal[1:] <= 0) & (signal[:-1] != signal[1:]))
    if not len(crossing):
        return None
    k = crossing[0]
    return values[..., k] + (values[..., k + 1] - values[..., k]) * signal[k] / (
        signal[k] - signal[k + 1]
    )


def _refined(liquid: ActivityModel, lines: Array) -> Array:
    """Tie lines between the given ones, closing in on the edge so that dilute feeds are exact too."""
    steps = np.arange(lines.shape[2])
    at = np.concatenate([np.geomspace(1e-7, 0.9, 120), np.arange(1, steps[-1], 0.125)])
    guess = np.array([[np.interp(at, steps, row) for row in phase] for phase in lines])
    state = two_liquids(liquid, guess.mean(0), distribution(*guess))
    return state.x[..., state.split & state.converged]
