"""A task as one least-squares problem: its members' variables joined, and their data weighted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.regression.blocks import Block, joined, weighted
from thermodb.numerics.regression.lle_search import search_tie_lines
from thermodb.numerics.regression.one_liquid import miscible_block
from thermodb.numerics.regression.parametrisation import Parametrisation
from thermodb.numerics.regression.search import Solution, best_fit
from thermodb.numerics.regression.solubility import melting_variables
from thermodb.numerics.regression.variables import Space, embedded, shared
from thermodb.workflows.fitting import solids, tie_lines
from thermodb.workflows.fitting.kinds import fitter
from thermodb.workflows.fitting.observed import Observed
from thermodb.workflows.fitting.task import Task, temperatures

_MOST_WEIGHT = 10.0  # over the median point's, so that one optimistic uncertainty cannot rule a fit


@dataclass(frozen=True)
class Member:
    """A task of one system and kind of data, whose variables are at `place` among all."""

    task: Task
    space: Parametrisation
    place: Index

    def parameters(self, theta: Array) -> dict[str, float]:
        """Its own named parameters."""
        own = theta[self.place]
        named = self.space.parameters(own[: self.space.size])
        return named | (
            solids.melting_data(own[self.space.size :]) if len(own) > self.space.size else {}
        )


class Problem:
    """The variables are known by the joint names of their parameters; `pinned` ones cannot move."""

    def __init__(self, tasks: Sequence[Task], pinned: Mapping[str, float] | None = None) -> None:
        spaces = [task.space for task in tasks]
        extras = [task for task in tasks if task.options.get("fit_melting")]
        ranges: list[Space] = [
            *spaces,
            *(melting_variables(temperatures(t.datasets)) for t in extras),
        ]
        keys = [
            [t.aliases.get(name, name) for name in s.names]
            for t, s in zip(tasks, spaces, strict=True)
        ]
        keys += [list(solids.MELTING)] * len(extras)
        self.variables, places = shared(ranges, keys)
        self.names = list(dict.fromkeys(name for own in keys for name in own))
        self.members = [
            Member(
                task,
                space,
                np.append(place, places[-1]) if task.options.get("fit_melting") else place,
            )
            for task, space, place in zip(tasks, spaces, places, strict=False)
        ]
        for name, value in (pinned or {}).items():
            k, variables = self.names.index(name), self.variables
            variables.lower[k], variables.upper[k] = variables.typical[:, k] = value, value + 1e-9
        self.held: list[Block] = []
        """Further conditions on all variables."""
        self.observe(None)

    @property
    def size(self) -> int:
        """The number of variables."""
        return len(self.names)

    def observe(self, theta: Array | None) -> None:
        """Set up the data and their weights, some of which depend on the parameters."""
        self.observed: list[tuple[Member, Observed]] = [
            (member, fitter(member.task).observed(member.task, dataset, member.space, own))
            for member in self.members
            for own in [None if theta is None else member.parameters(theta)]
            for dataset in member.task.datasets
        ]
        options = self.members[0].task.options
        by_sigma = options["weights"] == "uncertainty"
        reference = min(observed.scale for _, observed in self.observed)
        self.weights = []
        for _, observed in self.observed:
            weights = np.full(observed.points, reference / observed.scale)
            alike = [
                o.sigma
                for _, o in self.observed
                if o.scale == observed.scale and o.sigma is not None
            ]
            if by_sigma and observed.sigma is not None:
                weights *= np.minimum(
                    np.median(np.concatenate(alike)) / observed.sigma, _MOST_WEIGHT
                )
            self.weights.append(
                weights * np.sqrt(options.get("grades", {}).get(observed.dataset, 1.0))
            )

    def blocks(self, with_weights: bool = True) -> list[Block]:
        """Each dataset's residuals as a function of all variables."""
        return [
            embedded(
                weighted(observed.block, weights if with_weights else None), member.place, self.size
            )
            for (member, observed), weights in zip(self.observed, self.weights, strict=True)
        ]

    def residuals(self, theta: Array, with_weights: bool = True) -> list[Array]:
        """Each dataset's residuals (m, N)."""
        with np.errstate(all="ignore"):
            values = [block(theta[None]).values[0] for block in self.blocks(with_weights)]
        return [
            v.reshape(-1, observed.points)
            for v, (_, observed) in zip(values, self.observed, strict=True)
        ]

    def search(self, seed: int | None, guesses: Array | None = None) -> Solution:
        """The best solution found. Without a seed, only the guesses are improved."""
        sets, others, conditions = [], [], list(self.held)
        for (member, _), block, weights in zip(
            self.observed, self.blocks(), self.weights, strict=True
        ):
            if fitter(member.task) is tie_lines:
                sets.append(
                    replace(
                        tie_lines.set_of(member.task, member.space, member.place), weights=weights
                    )
                )
            else:
                others.append(block)
        for member in self.members:
            if member.task.options.get("miscible") and member.space.size:
                scale = max(observed.scale for _, observed in self.observed) / 0.01
                held = weighted(
                    miscible_block(member.space, temperatures(member.task.datasets)),
                    np.array([scale]),
                )
                conditions.append(embedded(held, member.place[: member.space.size], self.size))
        if sets and self.size:
            found = search_tie_lines(self.variables, sets, [*others, *conditions], seed, guesses)
            return replace(found, conditions=[*found.conditions, *conditions])
        theta = best_fit(joined([*others, *conditions]), self.variables, seed, guesses)
        cost = (
            sum(float((values**2).sum()) for values in self.residuals(theta)) if self.size else 0.0
        )
        return Solution(theta, cost, conditions)

    def named(self, theta: Array) -> dict[str, float]:
        """All parameters by their joint names."""
        return {
            member.task.aliases.get(name, name): value
            for member in self.members
            for name, value in member.parameters(theta).items()
        }
