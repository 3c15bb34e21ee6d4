"""The two residual blocks of tie lines, after Sørensen and Arlt (DECHEMA Data Series V, 1979)."""

from dataclasses import dataclass

import numpy as np

from thermodb.numerics.activity import ActivityModel
from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.equilibrium.split import liquid_split
from thermodb.numerics.equilibrium.two_liquids import is_resolved, response, start_from, two_liquids
from thermodb.numerics.regression.blocks import Block, Residuals, by_candidate
from thermodb.numerics.regression.parametrisation import Parametrisation

ACTIVITY_PENALTY = 1e-6
COMPOSITION_PENALTY = 1e-10
_PLAIT_MARGIN = 3e-4  # in mole fraction
_CHORD_SLACK = 0.02  # in RT: measured phases lie off the model's binodal, which lifts the chord


@dataclass(frozen=True)
class TieLines:
    """Measured phases x (2, n, N) at temperatures T (N,) in kelvin."""

    x: Array
    T: Array
    numbers: Index | None = None
    """What messages call the tie lines; 1 to N if not given."""

    @property
    def closed(self) -> Array:
        """The phases scaled to sum to one exactly, which printed ones do only within rounding."""
        return self.x / self.x.sum(1, keepdims=True)


def deviation(measured: Array, calculated: Array) -> float:
    """A: the root mean square deviation over all components of both phases."""
    return float(np.sqrt(np.mean((measured - calculated) ** 2)))


def activity_block(space: Parametrisation, data: TieLines) -> Block:
    """Stage one: (a^I - a^II)/(a^I + a^II) at the measured compositions, which needs no flash."""
    x = data.closed
    # A fraction printed as zero has no activity to compare.
    known = (x > 0).all(0)
    ln_ratio = np.log(np.divide(x[0], x[1], out=np.ones_like(x[0]), where=known))

    def evaluate(theta: Array) -> Residuals:
        count = len(theta)
        liquid = space.liquid(theta, data.T)
        first, second = np.tile(x, count)
        weight = np.tile(known, count)
        gap = np.tile(ln_ratio, count) + liquid.ln_gamma(first) - liquid.ln_gamma(second)
        values = weight * np.tanh(gap / 2)
        change = space.sensitivity(liquid, first) - space.sensitivity(liquid, second)
        return by_candidate(values, (weight * (1 - values**2) / 2)[:, None] * change, count)

    return evaluate


def composition_block(space: Parametrisation, data: TieLines) -> Block:
    """Stage two: calculated minus measured mole fractions, from a flash at each midpoint."""
    x = data.closed
    feeds, start, short = _feeds(x), start_from(x), ~is_resolved(x)

    def evaluate(theta: Array) -> Residuals:
        count = len(theta)
        liquid = space.liquid(theta, data.T)
        z = np.tile(feeds, count)
        u, rows = np.tile(start, count), np.flatnonzero(np.tile(short, count))
        if len(rows):
            u[:, rows] = _stable_start(liquid.take(rows), z[:, rows], u[:, rows])
        state = two_liquids(liquid, z, u, tolerance=1e-8, iterations=20)
        change = space.sensitivity(liquid, state.x[0]) - space.sensitivity(liquid, state.x[1])
        jacobian = response(liquid, z, state, change)
        # An unfinished flash must not pass for a good fit by staying near its start.
        values = np.where(state.converged, state.x, z) - np.tile(data.x, count)
        jacobian = np.where(state.converged, jacobian, 0.0)
        size = z.shape[1]
        return by_candidate(values.reshape(-1, size), jacobian.reshape(-1, space.size, size), count)

    return evaluate


def _feeds(x: Array) -> Array:
    """The midpoints (n, N), with that of a plait point moved slightly into the measured region.

    The deviation of a plait point jumps when the binodal passes over it, and the best fit lies at
    the brink. The margin keeps it on the right side when the parameters are rounded.
    """
    middle, long = x.mean(0), is_resolved(x)
    if not long.any():
        return middle
    inward = middle[:, long].mean(1, keepdims=True) - middle
    inward *= _PLAIT_MARGIN / np.maximum(np.abs(inward).max(0), _PLAIT_MARGIN)
    return np.where(np.abs(x[0] - x[1]).max(0) < _PLAIT_MARGIN, middle + inward, middle)


def _stable_start(liquid: ActivityModel, z: Array, guess: Array) -> Array:
    """The flash variables of the stable state, with the phases in the order of `guess`.

    The trivial root fits a printed plait point perfectly, so a local flash would reward
    parameters under which that feed is metastable.
    """
    state = liquid_split(liquid, z)
    # The ratio of the activity coefficients is defined for an absent component too.
    x = np.where(state.phases > 1, state.x[:2], z)
    fraction = np.where(state.phases > 1, state.fraction[:2], 1.0)
    u = liquid.ln_gamma(x[1]) - liquid.ln_gamma(x[0]) + np.log(fraction[0] / fraction[1])
    return np.where(((x[0] - x[1]) * guess).sum(0) < 0, -u, u)


def chord_block(space: Parametrisation, data: TieLines) -> Block:
    """Keep the Gibbs energy above the longest measured tie line.

    Equal activities are as easily met with a deep well between the phases, a liquid that nobody
    saw. Without this condition such metastable solutions can crowd all others out of the search.
    """
    longest = int(np.abs(data.x[0] - data.x[1]).sum(0).argmax())
    along = np.array([0.0, 1.0, 0.2, 0.35, 0.5, 0.65, 0.8])
    levers = np.array([1 - along, along])
    x = data.closed[..., longest].T @ levers
    above_chord = np.hstack([-levers[:, 2:].T, np.eye(len(along) - 2)])
    T = np.full(len(along), data.T[longest])

    def evaluate(theta: Array) -> Residuals:
        count = len(theta)
        liquid, points = space.liquid(theta, T), np.tile(x, count)
        gibbs = liquid.mixing_gibbs(points).reshape(count, -1)
        change = np.einsum("ib,ipb->bp", points, space.sensitivity(liquid, points))
        jacobian = above_chord @ change.reshape(count, len(along), -1)
        return Residuals.of(gibbs @ above_chord.T + _CHORD_SLACK, jacobian, one_sided=True)

    return evaluate


def size_penalty(space: Parametrisation, factor: float) -> Block:
    """Q Σ tau², which makes the smaller of two equally good parameter sets win."""
    logarithmic = np.array([space.coefficients[k].logarithmic for k in space.owner])
    root = np.sqrt(factor) * np.array([not space.coefficients[k].shape for k in space.owner])
    root = root / np.maximum(1.0, np.ptp(space.typical, axis=0) / 10)  # for parameters in kelvin

    def evaluate(theta: Array) -> Residuals:
        tau = np.where(logarithmic, np.exp(theta), theta)
        slope = root * np.where(logarithmic, tau, 1.0)
        return Residuals.of(root * tau, slope[..., None] * np.eye(space.size))

    return evaluate
