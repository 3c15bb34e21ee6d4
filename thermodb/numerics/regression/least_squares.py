"""Levenberg-Marquardt for many starts at once, with bounds and inequality residuals."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from thermodb.numerics.arrays import Array, Index, identity
from thermodb.numerics.regression.blocks import Block, Residuals
from thermodb.numerics.regression.variables import Space

_QUALITIES = np.array([0.0, 0.2, 0.6])  # of a step: what it gained over what it promised
_DAMPING_FACTORS = np.array([5.0, 2.0, 0.8, 0.2])  # below, between and above those
_NEAR_BEST = 1.4


@dataclass(frozen=True)
class Population:
    """Parameter vectors theta (S, P), best first, with their cost and damping (S,)."""

    theta: Array
    cost: Array
    damping: Array

    @classmethod
    def of(cls, theta: Array, damping: float = 1e-2) -> "Population":
        """Starts that have not been evaluated."""
        return cls(theta, np.full(len(theta), np.inf), np.full(len(theta), damping))

    def plus(self, other: "Population") -> "Population":
        """The members of both, not yet sorted."""
        return Population.of(np.concatenate([self.theta, other.theta]))

    def take(self, rows: Index) -> "Population":
        """The members `rows`."""
        return Population(self.theta[rows], self.cost[rows], self.damping[rows])


class _Points(NamedTuple):
    """Where steps of the members `rows` may begin, with the linearised problem there."""

    rows: Index
    theta: Array
    values: Array
    jacobian: Array
    damping: Array

    def plus(self, other: "_Points") -> "_Points":
        return _Points(*map(np.concatenate, zip(self, other, strict=True)))


def minimise(
    block: Block,
    space: Space,
    start: Population,
    iterations: int,
    tolerance: float = 1e-5,
    variants: tuple[Array, Array] | None = None,
    patience: float = 0.0,
) -> Population:
    """Improve every member, each until a step promises less than `tolerance` of its cost.

    `variants` gives each member its own problem, as factors and shifts (S, R) of the first R
    residuals. The members then keep their order. With `patience`, a member also stops when so many
    steps like its next would not bring it near the best.

    A step along a curved valley or wall ends a little up its side. If going on from there promises
    more than a shorter step would, that detour is taken first.
    """

    def evaluate(theta: Array, rows: Index) -> Residuals:
        found = block(theta)
        if variants is not None:
            (factors, shifts), size = (array[rows] for array in variants), variants[0].shape[1]
            found.values[:, :size] = factors * (found.values[:, :size] + shifts)
            found.jacobian[:, :size] *= factors[..., None]
        return found

    theta, damping = start.theta.copy(), start.damping.clip(1e-9, 1e-1)
    scale = space.typical[1] - space.typical[0]
    with np.errstate(all="ignore"):
        first = evaluate(theta, np.arange(len(theta)))
        values, jacobian, cost = first.values, first.jacobian * scale, first.cost
        rows = np.flatnonzero(np.isfinite(cost))
        detour: _Points | None = None
        for _ in range(iterations):
            origins = _Points(rows, theta[rows], values[rows], jacobian[rows], damping[rows])
            origins = origins.plus(detour) if detour else origins
            room = (space.lower - origins.theta) / scale, (space.upper - origins.theta) / scale
            step, promised = _step(
                origins.values, origins.jacobian, first.one_sided, origins.damping, *room
            )
            now, chosen = cost[rows], np.arange(len(rows))
            if detour:
                own = rows.searchsorted(detour.rows)
                worth = np.flatnonzero(promised[len(rows) :] < promised[own])
                chosen[own[worth]] = len(rows) + worth
            direct, gain = chosen < len(rows), np.abs(now - promised[chosen])
            going = (gain > tolerance * now + 1e-24) & (damping[rows] < 1e6)
            if patience:
                going &= now - patience * gain < _NEAR_BEST * cost.min()
            rows, chosen, direct = rows[going], chosen[going], direct[going]
            if not len(rows):
                break
            moved = origins.theta[chosen] + step[chosen] * scale
            moved = np.minimum(np.maximum(moved, space.lower), space.upper)
            trial = evaluate(moved, rows)
            reached, slopes, damped = trial.cost, trial.jacobian * scale, origins.damping[chosen]
            quality = (now[going] - reached) / gain[going]
            better = quality > 0
            damping[rows] = damped * _DAMPING_FACTORS[_QUALITIES.searchsorted(quality)]
            kept = rows[better]
            theta[kept], cost[kept] = moved[better], reached[better]
            values[kept], jacobian[kept] = trial.values[better], slopes[better]
            k = np.flatnonzero(direct & ~better & (reached < np.inf))
            detour = (
                _Points(rows[k], moved[k], trial.values[k], slopes[k], damped[k])
                if len(k)
                else None
            )
    found = Population(theta, cost, damping)
    return found if variants else found.take(np.argsort(cost, kind="stable"))


def _step(
    values: Array, jacobian: Array, one_sided: Array, damping: Array, down: Array, up: Array
) -> tuple[Array, Array]:
    """The damped step of the linearised problem, and the cost that it promises.

    Inequalities and bounds that the step would break join the problem and it is solved again.
    Without that, a step runs into a wall that it cannot see and the search crawls along it.
    """
    unit = identity(jacobian.shape[2])[..., 0]
    squares = np.einsum("srp,srp->sr", jacobian, jacobian)
    level = squares @ ~one_sided / len(unit) + 1e-12
    weight = np.maximum(damping, 1e-12) * level + 1e-14 * squares.sum(1)
    ridge, downhill = weight[:, None, None] * unit, -values[..., None]
    active = ~one_sided | (values < 0)
    pinned, target = np.zeros(down.shape, dtype=bool), down
    for _ in range(4):
        used = (jacobian * active[..., None]).swapaxes(1, 2)
        matrix, right = used @ jacobian + ridge, used @ downhill
        if target is not down:
            matrix = np.where(pinned[..., None], unit, matrix)
            right = np.where(pinned[..., None], target[..., None], right)
        step = _solve(matrix, right)[..., 0]
        inside = np.minimum(np.maximum(step, down), up)
        linear = values + (jacobian @ inside[..., None])[..., 0]
        broken, outside = ~active & (linear < 0), ~pinned & (inside != step)
        if np.count_nonzero(outside):
            pinned, target = pinned | outside, np.where(outside, inside, target)
        elif not np.count_nonzero(broken):
            break
        active |= broken
    counted = np.where(one_sided & (linear > 0), 0.0, linear)
    return inside, np.einsum("sr,sr->s", counted, counted)


def _solve(matrix: Array, right: Array) -> Array:
    """One member whose derivatives overflow must not end the search of all."""
    try:
        return np.linalg.solve(matrix, right)
    except np.linalg.LinAlgError:
        return np.linalg.pinv(np.nan_to_num(matrix, posinf=1e150, neginf=-1e150)) @ right
