"""The search for parameters that fit tie lines and are physically valid.

The two stages of Sørensen and Arlt are both held to the conditions of validity. The best candidate
is judged; while it has a fault, each remedy is tried and the next best is judged.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.equilibrium.miscibility import Miscibility
from thermodb.numerics.regression import tie_lines
from thermodb.numerics.regression.blocks import Block, joined, weighted
from thermodb.numerics.regression.convexity import MARGIN, Convexity, Line
from thermodb.numerics.regression.least_squares import Population, minimise
from thermodb.numerics.regression.lle import Assessment, assess
from thermodb.numerics.regression.parametrisation import Parametrisation, System
from thermodb.numerics.regression.search import DEFAULT_SEED, Solution, leaders, race, starts
from thermodb.numerics.regression.tie_lines import TieLines
from thermodb.numerics.regression.variables import Space, embedded

_STARTS = 96
_ATTEMPTS = 3
_JUDGEMENTS = 16
_DEPTH_FIRST = 0.97  # as the judgements run out, candidates that were already repaired go first
_STAGE_ONE = [(12, 64)]  # (iterations, survivors)
_STAGE_TWO = [(6, 32), (8, 14), (15, 10)]
_SOFT = 0.2

Lines = list[list[Line]]
"""The conditions on each set."""


@dataclass(frozen=True)
class TieLineSet:
    """Tie lines with their own system, whose variables are at `place` among those of the search."""

    space: Parametrisation
    place: Index
    data: TieLines
    miscibility: Miscibility
    weights: Array | None = None
    between: Sequence[float] = ()

    def assess(self, theta: Array) -> Assessment:
        """The judgement of the search's variables."""
        own = theta[self.place]
        found = assess(
            self.space.system, self.space.parameters(own), self.data, self.miscibility, self.between
        )
        return replace(found, at_bounds=self.space.at_bounds(own))

    @property
    def edges(self) -> list[Line]:
        """The conditions on the binaries, at both ends of the temperature range."""
        n, required, allowed = (
            self.space.system.n,
            self.miscibility.required,
            self.miscibility.allowed,
        )
        T = self.data.T if self.space.system.depends_on_temperature else self.data.T[:1]
        return [
            Line(np.eye(n)[list(pair)], end, convex=pair not in required)
            for pair in combinations(range(n), 2)
            if pair in required or pair not in allowed
            for end in sorted({float(T.min()), float(T.max())})
        ]


def fit_tie_lines(
    system: System,
    data: TieLines,
    miscibility: Miscibility,
    fixed: Mapping[str, float],
    seed: int = DEFAULT_SEED,
) -> Assessment:
    """One system's best valid parameters; failing those, the best invalid ones."""
    space = Parametrisation(system, data.T, fixed)
    own = TieLineSet(space, np.arange(space.size), data, miscibility)
    found: Assessment = search_tie_lines(space, [own], [], seed).assessments[0]
    return found


def search_tie_lines(
    space: Space,
    sets: Sequence[TieLineSet],
    others: Sequence[Block],
    seed: int | None,
    guesses: Array | None = None,
) -> Solution:
    """The best solution for tie lines and the blocks of other data. Without a seed, only `guesses` start."""
    search = _Search(space, sets, others)
    rng = np.random.default_rng(seed)
    given = Population.of(np.zeros((0, len(space.lower))) if guesses is None else guesses)
    results = search.run(given) if seed is None else []
    for attempt in range(1, 1 + _ATTEMPTS * (seed is not None)):
        results += search.run(search.first_stage(starts(space, _STARTS * attempt, rng)).plus(given))
        if results[-1].valid:
            break
    return min(results, key=lambda result: (not result.valid, result.cost))


@dataclass(frozen=True, eq=False)
class _Candidate:
    """A local minimum under the conditions `lines`, after `depth` repairs."""

    cost: float
    theta: Array
    lines: Lines
    depth: int = 0


@dataclass(frozen=True)
class _Pool:
    """The sets `members`, which one liquid describes, as one batch of tie lines."""

    space: Parametrisation
    place: Index
    data: TieLines
    weights: Array
    members: list[int]


def _pooled(sets: Sequence[TieLineSet]) -> list[_Pool]:
    groups: dict[int, list[int]] = {}
    for k, own in enumerate(sets):
        alike = (
            first
            for first in groups
            if np.array_equal(sets[first].place, own.place) and sets[first].space.same_as(own.space)
        )
        groups.setdefault(next(alike, k), []).append(k)
    pools = []
    for first, members in groups.items():
        group = [sets[k] for k in members]
        x, T = np.dstack([s.data.x for s in group]), np.hstack([s.data.T for s in group])
        weights = np.hstack(
            [np.ones_like(s.data.T) if s.weights is None else s.weights for s in group]
        )
        pools.append(_Pool(sets[first].space, sets[first].place, TieLines(x, T), weights, members))
    return pools


class _Search:
    def __init__(self, space: Space, sets: Sequence[TieLineSet], others: Sequence[Block]) -> None:
        self.space, self.sets, self.others = space, sets, list(others)
        self.edges = [own.edges for own in sets]
        self.pools = _pooled(sets)

        def stage(block: Callable[..., Block], penalty: float) -> tuple[list[Block], list[Block]]:
            data = self._each(weighted(block(p.space, p.data), p.weights) for p in self.pools)
            sizes = self._each(
                tie_lines.size_penalty(p.space, penalty * len(p.members)) for p in self.pools
            )
            return [*data, *others], sizes

        flashes = partial(tie_lines.composition_block, warm=True)
        self.activities = stage(tie_lines.activity_block, tie_lines.ACTIVITY_PENALTY)
        self.compositions = stage(flashes, tie_lines.COMPOSITION_PENALTY)

    def first_stage(self, population: Population) -> Population:
        return race(self._held(self.activities, self.edges), self.space, population, _STAGE_ONE)

    def run(self, population: Population) -> list[Solution]:
        population = self._stage_two(population, self.edges, _STAGE_TWO)
        population = leaders(self.space, population, len(population.cost), 0.08)
        candidates = [
            _Candidate(cost, theta, self.edges)
            for cost, theta in zip(population.cost, population.theta, strict=True)
        ]
        results: list[Solution] = []
        while candidates and len(results) < _JUDGEMENTS:
            best = min(candidates, key=lambda c: c.cost * _DEPTH_FIRST ** (c.depth * len(results)))
            candidates.remove(best)
            results.append(self._judged(best))
            if results[-1].valid:
                break
            candidates += self._repairs(best, results[-1].assessments)
        return results

    def _judged(self, candidate: _Candidate) -> Solution:
        found = [own.assess(candidate.theta) for own in self.sets]
        cost = sum(assessment.x.size * assessment.deviation**2 for assessment in found)
        cost += sum(float(block(candidate.theta[None]).cost[0]) for block in self.others)
        conditions = [*self.compositions[1], *self._convexity(candidate.lines, 1.0)]
        return Solution(candidate.theta, cost, conditions, found, all(a.valid for a in found))

    def _stage_two(
        self, population: Population, lines: Lines, heats: list[tuple[int, int]]
    ) -> Population:
        # Softer conditions first: a stiff, curved wall makes every step short.
        soft = self._held(self.compositions, lines, _SOFT)
        population = race(soft, self.space, Population.of(population.theta), heats)
        return minimise(self._held(self.compositions, lines), self.space, population, 25)

    def _repairs(self, candidate: _Candidate, found: Sequence[Assessment]) -> list[_Candidate]:
        """The candidate minimised again, once for each way to remove all of its faults."""
        depth = candidate.depth + 1
        choices = [
            [
                [
                    Line(remedy.ends, T, remedy.convex, MARGIN * 1.5**depth)
                    for remedy in fault.remedies
                ]
                for T, fault in assessment.faults
                if fault.remedies
            ]
            for assessment in found
        ]
        start = Population.of(candidate.theta[None])
        repairs = []
        for k in range(max((len(ways) for own in choices for ways in own), default=0)):
            lines = [
                [*before, *(ways[k % len(ways)] for ways in own)]
                for before, own in zip(candidate.lines, choices, strict=True)
            ]
            # Where a flash jumps between solutions stage two cannot move; stage one always can.
            moved = minimise(self._held(self.activities, lines), self.space, start, 8)
            best = self._stage_two(start.plus(moved), lines, [(10, 2)])
            repairs.append(_Candidate(best.cost[0], best.theta[0], lines, depth))
        return repairs

    def _each(self, blocks: Iterable[Block]) -> list[Block]:
        size = len(self.space.lower)
        return [embedded(block, p.place, size) for block, p in zip(blocks, self.pools, strict=True)]

    def _convexity(self, lines: Lines, weight: float) -> list[Block]:
        return self._each(
            Convexity(
                pool.space,
                [line for k in pool.members for line in lines[k]],
                weight,
                [self.sets[k].data.chord for k in pool.members],
            )
            for pool in self.pools
        )

    def _held(
        self, stage: tuple[list[Block], list[Block]], lines: Lines, weight: float = 1.0
    ) -> Block:
        return joined([*stage[0], *stage[1], *self._convexity(lines, weight)])
