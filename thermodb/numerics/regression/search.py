"""Seeded global search: many starts race, and the distinct leaders go on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.blocks import Block
from thermodb.numerics.regression.least_squares import Population, minimise
from thermodb.numerics.regression.variables import Space

DEFAULT_SEED = 0


@dataclass(frozen=True)
class Solution:
    """Where a search ended, with the sum of squares of the data there."""

    theta: Array
    cost: float
    conditions: Sequence[Block]
    """The blocks beside the data that held it."""
    assessments: Sequence[Any] = ()
    """Of each set of tie lines."""
    valid: bool = True


def starts(space: Space, count: int, rng: np.random.Generator) -> Population:
    """A Latin hypercube over the typical ranges; a quarter of it is stretched to the bounds."""
    size = space.owner.max(initial=0) + 1
    strata = rng.permuted(np.tile(np.arange(count), (size, 1)), axis=1).T
    # The variables of one coefficient start equal: no start has a temperature dependence.
    unit = ((strata + rng.random((count, size))) / count)[:, space.owner]
    wide = (np.arange(count) % 4 == 3)[:, None]
    low = np.where(wide, space.lower, space.typical[0])
    high = np.where(wide, space.upper, space.typical[1])
    return Population.of(low + unit * (high - low))


def leaders(space: Space, population: Population, most: int, apart: float) -> Population:
    """The best members that differ from each other by `apart`, in units of the typical range."""
    scaled: Array = population.theta / (space.typical[1] - space.typical[0])
    close = np.abs(scaled[:, None] - scaled).max(2) < apart
    covered = np.zeros(len(scaled), dtype=bool)
    kept: list[int] = []
    for row in range(len(scaled)):
        if not covered[row] and len(kept) < most:
            kept.append(row)
            covered |= close[row]
    return population.take(np.array(kept))


def race(
    block: Block,
    space: Space,
    population: Population,
    heats: Sequence[tuple[int, int]],
    tolerance: float = 1e-5,
    patience: float = 0.0,
) -> Population:
    """Run heats of (iterations, survivors)."""
    for iterations, survivors in heats:
        population = minimise(block, space, population, iterations, tolerance, patience=patience)
        population = leaders(space, population, survivors, 0.05)
    return population


def best_fit(block: Block, space: Space, seed: int | None, guesses: Array | None = None) -> Array:
    """The variables (P,) with the lowest sum of squares found. Without a seed, only `guesses` start."""
    size = len(space.lower)
    if not size:
        return np.zeros(0)
    population = Population.of(np.zeros((0, size)) if guesses is None else guesses)
    if seed is not None:
        population = starts(space, min(16 * size, 128), np.random.default_rng(seed)).plus(
            population
        )
    population = race(block, space, population, [(10, 24), (25, 6)])
    return minimise(block, space, population, 300, 1e-10).theta[0]
