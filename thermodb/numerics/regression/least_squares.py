"""Levenberg-Marquardt for many starts at once, with bounds and inequality residuals."""

from dataclasses import dataclass

import numpy as np

from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.regression.blocks import Block, Residuals
from thermodb.numerics.regression.variables import Space


@dataclass(frozen=True)
class Population:
    """Parameter vectors theta (S, P), best first, with their cost and damping (S,)."""

    theta: Array
    cost: Array
    damping: Array

    @classmethod
    def of(cls, theta: Array) -> "Population":
        """Starts that have not been evaluated."""
        return cls(theta, np.full(len(theta), np.inf), np.full(len(theta), 1e-2))

    def plus(self, other: "Population") -> "Population":
        """The members of both, not yet sorted."""
        return Population.of(np.concatenate([self.theta, other.theta]))

    def take(self, rows: Index) -> "Population":
        """The members `rows`."""
        return Population(self.theta[rows], self.cost[rows], self.damping[rows])


def minimise(
    block: Block,
    space: Space,
    start: Population,
    iterations: int,
    tolerance: float = 1e-5,
    variants: tuple[Array, Array] | None = None,
) -> Population:
    """Improve every member, each until a step promises less than `tolerance` of its cost.

    `variants` gives each member its own problem, as factors and shifts (S, R) of the first R
    residuals. The members then keep their order.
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
        values, jacobian, cost = first.values, first.jacobian, first.cost
        rows = np.flatnonzero(np.isfinite(cost))
        for _ in range(iterations):
            room = (space.lower - theta[rows]) / scale, (space.upper - theta[rows]) / scale
            step, promised = _step(
                values[rows], jacobian[rows] * scale, first.one_sided, damping[rows], *room
            )
            gain = cost[rows] - promised
            going = (np.abs(gain) > tolerance * cost[rows] + 1e-24) & (damping[rows] < 1e6)
            rows, step, gain = rows[going], step[going], gain[going]
            if not len(rows):
                break
            moved = (theta[rows] + step * scale).clip(space.lower, space.upper)
            trial = evaluate(moved, rows)
            reached = trial.cost
            quality = (cost[rows] - reached) / np.abs(gain)
            better = quality > 0
            damping[rows] *= np.select([quality > 0.6, quality > 0.2, better], [0.2, 0.8, 2.0], 5.0)
            kept = rows[better]
            theta[kept], cost[kept] = moved[better], reached[better]
            values[kept], jacobian[kept] = trial.values[better], trial.jacobian[better]
    found = Population(theta, cost, damping)
    return found if variants else found.take(np.argsort(cost, kind="stable"))


def _step(
    values: Array, jacobian: Array, one_sided: Array, damping: Array, down: Array, up: Array
) -> tuple[Array, Array]:
    """The damped step of the linearised problem, and the cost that it promises.

    Inequalities and bounds that the step would break join the problem and it is solved again.
    Without that, a step runs into a wall that it cannot see and the search crawls along it.
    """
    unit = np.eye(jacobian.shape[2])
    level = (jacobian[:, ~one_sided] ** 2).sum((1, 2)) / len(unit) + 1e-12
    weight = np.maximum(damping, 1e-12) * level
    active = ~one_sided | (values < 0)
    pinned, target = np.zeros(down.shape, dtype=bool), np.zeros(down.shape)
    for _ in range(4):
        used = (jacobian * active[..., None]).swapaxes(1, 2)
        matrix = used @ jacobian
        matrix = np.nan_to_num(matrix, posinf=1e150, neginf=-1e150)
        floor = 1e-14 * np.trace(matrix, axis1=1, axis2=2)
        matrix += (weight + floor)[:, None, None] * unit
        right = -(used @ values[..., None])
        matrix = np.where(pinned[..., None], unit, matrix)
        step = _solve(matrix, np.where(pinned[..., None], target[..., None], right))[..., 0]
        inside = step.clip(down, up)
        linear = values + (jacobian @ inside[..., None])[..., 0]
        broken, outside = ~active & (linear < 0), ~pinned & (inside != step)
        if not (broken.any() or outside.any()):
            break
        active, pinned, target = (
            active | broken,
            pinned | outside,
            np.where(outside, inside, target),
        )
    return inside, (np.where(one_sided & (linear > 0), 0.0, linear) ** 2).sum(1)


def _solve(matrix: Array, right: Array) -> Array:
    """One member whose derivatives overflow must not end the search of all."""
    try:
        return np.linalg.solve(matrix, right)
    except np.linalg.LinAlgError:
        return np.linalg.pinv(np.nan_to_num(matrix)) @ right
