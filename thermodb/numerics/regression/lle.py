"""Fit tie lines so that the parameters are physically valid, and judge given parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.miscibility import Miscibility, Pair
from thermodb.numerics.equilibrium.validity import Fault, judge
from thermodb.numerics.regression import tie_lines
from thermodb.numerics.regression.blocks import Block, joined
from thermodb.numerics.regression.convexity import MARGIN, Convexity, Line
from thermodb.numerics.regression.least_squares import Population, minimise
from thermodb.numerics.regression.parametrisation import Parametrisation, System
from thermodb.numerics.regression.search import DEFAULT_SEED, leaders, race, starts
from thermodb.numerics.regression.tie_lines import TieLines

_STARTS = 96
_ATTEMPTS = 3
_JUDGEMENTS = 16
_DEPTH_FIRST = 0.97  # as the judgements run out, candidates that were already repaired go first
_STAGE_ONE = [(12, 64)]  # (iterations, survivors)
_STAGE_TWO = [(6, 32), (8, 14), (15, 10)]
_SOFT = 0.2


@dataclass(frozen=True)
class Assessment:
    """Parameters, with what they calculate for the measured tie lines and their faults."""

    parameters: dict[str, float]
    x: Array
    """(2, n, N) calculated phases."""
    distance: Array
    """(N,) lowest tangent-plane distances."""
    deviation: float
    split_binaries: tuple[Pair, ...]
    faults: tuple[tuple[float, Fault], ...]
    """Each fault with its temperature."""
    at_bounds: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        """True when there is no fault."""
        return not self.faults


def assess(
    system: System, parameters: Mapping[str, float], data: TieLines, miscibility: Miscibility
) -> Assessment:
    """Evaluate and judge parameters, fitted or published, at every measured temperature."""
    x, distance = np.empty_like(data.x), np.empty(len(data.T))
    faults: list[tuple[float, Fault]] = []
    pairs: set[Pair] = set()
    numbers = np.arange(1, len(data.T) + 1) if data.numbers is None else data.numbers
    for T in np.unique(data.T).tolist():
        rows = np.flatnonzero(data.T == T)
        found = judge(
            system.liquid(parameters, T), data.closed[..., rows], numbers[rows], miscibility
        )
        x[..., rows], distance[rows] = found.x, found.distance
        faults += [(T, fault) for fault in found.faults]
        pairs.update(found.split_binaries)
    A = tie_lines.deviation(data.x, x)
    return Assessment(dict(parameters), x, distance, A, tuple(sorted(pairs)), tuple(faults))


def fit_tie_lines(
    system: System,
    data: TieLines,
    miscibility: Miscibility,
    fixed: Mapping[str, float],
    seed: int = DEFAULT_SEED,
) -> Assessment:
    """The valid parameters with the lowest deviation found; failing that, the best invalid ones."""
    search = _Search(Parametrisation(system, data.T, fixed), data, miscibility)
    rng = np.random.default_rng(seed)
    results = []
    for attempt in range(1, _ATTEMPTS + 1):
        results += search.run(starts(search.space, _STARTS * attempt, rng))
        if results[-1].valid:
            break
    return min(results, key=lambda result: (not result.valid, result.deviation))


@dataclass(frozen=True, eq=False)
class _Candidate:
    """A local minimum under the conditions `lines`, after `depth` repairs."""

    cost: float
    theta: Array
    lines: list[Line]
    depth: int = 0


class _Search:
    """The two stages of Sørensen and Arlt, both held to the conditions of validity."""

    def __init__(self, space: Parametrisation, data: TieLines, miscibility: Miscibility) -> None:
        self.space, self.data, self.miscibility = space, data, miscibility
        chord = tie_lines.chord_block(space, data)
        self.activities = [
            chord,
            tie_lines.activity_block(space, data),
            tie_lines.size_penalty(space, tie_lines.ACTIVITY_PENALTY),
        ]
        self.compositions = [
            chord,
            tie_lines.composition_block(space, data),
            tie_lines.size_penalty(space, tie_lines.COMPOSITION_PENALTY),
        ]

    def run(self, population: Population) -> list[Assessment]:
        """Judge the best candidate; while it has a fault, try each remedy and judge the next."""
        space = self.space
        edges = _edges(space.system.n, self.data.T, self.miscibility)
        population = race(self._held(self.activities, edges), space, population, _STAGE_ONE)
        population = self._stage_two(population, edges, _STAGE_TWO)
        population = leaders(space, population, len(population.cost), 0.08)
        candidates = [
            _Candidate(cost, theta, edges)
            for cost, theta in zip(population.cost, population.theta, strict=True)
        ]
        results: list[Assessment] = []
        while candidates and len(results) < _JUDGEMENTS:
            best = min(candidates, key=lambda c: c.cost * _DEPTH_FIRST ** (c.depth * len(results)))
            candidates.remove(best)
            result = assess(space.system, space.parameters(best.theta), self.data, self.miscibility)
            results.append(replace(result, at_bounds=space.at_bounds(best.theta)))
            if result.valid:
                break
            candidates += self._repairs(best, result)
        return results

    def _stage_two(
        self, population: Population, lines: list[Line], heats: list[tuple[int, int]]
    ) -> Population:
        # Softer conditions first: a stiff, curved wall makes every step short.
        soft = self._held(self.compositions, lines, _SOFT)
        population = race(soft, self.space, Population.of(population.theta), heats)
        return minimise(self._held(self.compositions, lines), self.space, population, 25)

    def _repairs(self, candidate: _Candidate, result: Assessment) -> list[_Candidate]:
        """The candidate minimised again, once for each way to remove all of its faults."""
        depth = candidate.depth + 1
        choices = [
            [Line(remedy.ends, T, remedy.convex, MARGIN * 1.5**depth) for remedy in fault.remedies]
            for T, fault in result.faults
            if fault.remedies
        ]
        start = Population.of(candidate.theta[None])
        repairs = []
        for k in range(max(map(len, choices), default=0)):
            lines = candidate.lines + [choice[k % len(choice)] for choice in choices]
            # Where a flash jumps between solutions stage two cannot move; stage one always can.
            moved = minimise(self._held(self.activities, lines), self.space, start, 8)
            found = self._stage_two(start.plus(moved), lines, [(10, 2)])
            repairs.append(_Candidate(found.cost[0], found.theta[0], lines, depth))
        return repairs

    def _held(self, blocks: list[Block], lines: list[Line], weight: float = 1.0) -> Block:
        return joined([*blocks, Convexity(self.space, lines, weight)] if lines else blocks)


def _edges(n: int, T: Array, miscibility: Miscibility) -> list[Line]:
    """The conditions on the binaries, at both ends of the temperature range."""
    unit = np.eye(n)
    return [
        Line(unit[list(pair)], end, convex=pair not in miscibility.required)
        for pair in combinations(range(n), 2)
        if pair in miscibility.required or pair not in miscibility.allowed
        for end in sorted({float(T.min()), float(T.max())})
    ]
