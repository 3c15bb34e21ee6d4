"""From the numbers that a search varies to a liquid at any temperature, and to named parameters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from thermodb.numerics.activity import ActivityModel, Coefficient
from thermodb.numerics.arrays import Array

Term = Callable[[Array], Array]

_LINEAR: dict[str, Term] = {"a": np.ones_like, "b": np.reciprocal}
ISOTHERMAL = "isothermal"
FORMS: dict[str, dict[str, Term]] = {
    ISOTHERMAL: {"a": np.ones_like},
    "constant": {"b": np.reciprocal},
    "linear": _LINEAR,
    "quadratic": _LINEAR | {"c": lambda T: T},
    "inverse-square": _LINEAR | {"c": lambda T: T**-3.0},
    "logarithmic": _LINEAR | {"c": lambda T: np.log(T) / T},
}
"""The terms of a coefficient, or of its logarithm: tau12 = a12 + b12/T + c12 T, and so on.

Each form is named after the interaction energy, which is RT times the sum of the terms.
"""


@dataclass(frozen=True)
class System:
    """A model for given components, with the form of its temperature dependence."""

    model: type[ActivityModel]
    n: int
    constants: Mapping[str, Array]
    form: str = ISOTHERMAL

    def names(self, coefficient: Coefficient) -> list[str]:
        """The parameters that make up one coefficient."""
        if not self.varies(coefficient):
            return [coefficient.name]
        return [f"{term}{coefficient.suffix}" for term in FORMS[self.form]]

    def varies(self, coefficient: Coefficient) -> bool:
        """Whether the coefficient depends on temperature."""
        return self.form != ISOTHERMAL and coefficient.suffix is not None

    def terms(self, T: Array) -> Array:
        """The form's terms (m, B) at the temperatures T (B,)."""
        return np.array([term(T) for term in FORMS[self.form].values()])

    @property
    def intercepts(self) -> Array:
        """What the model adds (K,) to the terms of a form that has no `a` of its own."""
        if "a" in FORMS[self.form]:
            return np.zeros(len(self.model.coefficients(self.n)))
        return self.model.intercepts(self.n, self.constants)

    def in_order(self, parameters: Mapping[str, float]) -> dict[str, float]:
        """The system's own parameters, in the model's order."""
        coefficients = self.model.coefficients(self.n)
        return {name: parameters[name] for c in coefficients for name in self.names(c)}

    def implied(self) -> dict[str, float]:
        """The intercepts that are not zero, named as the terms `a` that they stand for."""
        pairs = zip(self.model.coefficients(self.n), self.intercepts.tolist(), strict=True)
        return {f"a{coefficient.suffix}": value for coefficient, value in pairs if value}

    def liquid(self, parameters: Mapping[str, float], T: Array | float) -> ActivityModel:
        """The liquid that named parameters describe, at one temperature or a batch of them."""
        T = np.atleast_1d(np.asarray(T, dtype=float))
        coefficients = self.model.coefficients(self.n)
        values = np.empty((len(coefficients), len(T)))
        for k, coefficient in enumerate(coefficients):
            given = np.array([parameters[name] for name in self.names(coefficient)])
            if self.varies(coefficient):
                total = given @ self.terms(T) + self.intercepts[k]
                values[k] = np.exp(total) if coefficient.logarithmic else total
            else:
                values[k] = given[0]
        return self.model(self.n, values, self.constants, T)


class Parametrisation:
    """The search variables theta of a system over a range of temperatures.

    A coefficient with m temperature terms is searched as its values at m temperatures across the
    range. Unlike a and b, these are nearly uncorrelated, and the coefficient's bounds apply to
    them as they stand. Coefficients named in `fixed` are not searched, and `reach` widens the bounds
    of all but the shape factors.
    """

    def __init__(
        self, system: System, T: Array, fixed: Mapping[str, float], reach: float = 1.0
    ) -> None:
        self.system = system
        self.coefficients = system.model.coefficients(system.n)
        self.fixed = {c.name: fixed[c.name] for c in self.coefficients if c.name in fixed}
        m = len(FORMS[system.form])
        nodes = np.linspace(T.min(), T.max(), m) if m > 1 else np.array([T.mean()])
        self._nodes, terms = nodes, system.terms(nodes)
        size = np.abs(terms).max(1)  # the terms differ by ten orders of magnitude
        self._to_terms = np.linalg.inv(terms / size[:, None]) / size
        slots = [
            (k, node if system.varies(c) else m)
            for k, c in enumerate(self.coefficients)
            if c.name not in fixed
            for node in range(len(system.names(c)))
        ]
        self.owner, self._node = np.array(slots, dtype=int).reshape(-1, 2).T
        self._sum = np.eye(len(self.coefficients))[:, self.owner]
        held = zip(self.coefficients, system.intercepts, strict=True)
        self._offset = np.array([self.fixed.get(c.name, intercept) for c, intercept in held])[
            :, None
        ]
        self._logarithmic = np.flatnonzero(
            [c.logarithmic and c.name not in fixed for c in self.coefficients]
        )
        widened = [1.0 if self.coefficients[k].shape else reach for k in self.owner]
        self.lower, self.upper = np.array(widened) * self._ranges("bounds")
        self.typical = self._ranges("typical")

    @property
    def size(self) -> int:
        """The number of search variables."""
        return len(self.owner)

    def liquid(self, theta: Array, T: Array) -> ActivityModel:
        """The batch of S·N liquids for variables theta (S, P) at temperatures T (N,), N fastest."""
        return self.each_at(theta, np.tile(T, len(theta)))

    def each_at(self, theta: Array, T: Array) -> ActivityModel:
        """The same with temperatures (S·N,) that may differ from one parameter vector to the next."""
        weighted = np.repeat(theta.T, len(T) // len(theta), axis=1)
        if self.system.form != ISOTHERMAL:
            weighted = weighted * self._weights(T)
        values = self._sum @ weighted + self._offset
        values[self._logarithmic] = np.exp(values[self._logarithmic])
        system = self.system
        return system.model(system.n, values, system.constants, T)

    def sensitivity(self, liquid: ActivityModel, x: Array) -> Array:
        """∂ln γ/∂theta (n, P, B) for a batch that `liquid` made."""
        chain = np.ones_like(liquid.values)
        chain[self._logarithmic] = liquid.values[self._logarithmic]
        return liquid.sensitivity_to(x, self.owner) * (chain[self.owner] * self._weights(liquid.T))

    def parameters(self, theta: Array) -> dict[str, float]:
        """The named parameters for one vector theta (P,), the fixed ones included."""
        named = {}
        for k, coefficient in enumerate(self.coefficients):
            own = theta[self.owner == k]
            names = self.system.names(coefficient)
            if coefficient.name in self.fixed:
                named[coefficient.name] = self.fixed[coefficient.name]
            elif self.system.varies(coefficient):
                named.update(zip(names, (own @ self._to_terms).tolist(), strict=True))
            else:
                named[names[0]] = float(np.exp(own[0]) if coefficient.logarithmic else own[0])
        return named

    def variables(self, parameters: Mapping[str, float]) -> Array:
        """The vector theta (P,) for named parameters."""
        values = self.system.liquid(parameters, self._nodes).values[
            self.owner, self._node % len(self._nodes)
        ]
        logarithmic = np.isin(self.owner, self._logarithmic)
        return (
            np.where(logarithmic, np.log(np.where(logarithmic, values, 1.0)), values)
            - self._offset[self.owner, 0]
        )

    @property
    def keys(self) -> list[tuple[str, int]]:
        """Each variable's coefficient and temperature node."""
        return [
            (self.coefficients[k].name, node)
            for k, node in zip(self.owner, self._node.tolist(), strict=True)
        ]

    def at_bounds(self, theta: Array) -> tuple[str, ...]:
        """The parameters whose coefficient ends at a bound."""
        room = np.minimum(theta - self.lower, self.upper - theta) / (self.upper - self.lower)
        owners = np.unique(self.owner[room < 1e-6])
        return tuple(name for k in owners for name in self.system.names(self.coefficients[k]))

    def _weights(self, T: Array) -> Array:
        """How much each variable contributes to its coefficient at T, (P, N)."""
        if self.system.form == ISOTHERMAL:
            return np.ones((self.size, len(T)))
        return np.vstack([self._to_terms @ self.system.terms(T), np.ones(len(T))])[self._node]

    def _ranges(self, which: str) -> Array:
        chosen = [self.coefficients[k] for k in self.owner]
        ranges = [np.log(getattr(c, which)) if c.logarithmic else getattr(c, which) for c in chosen]
        return np.array(ranges, dtype=float).reshape(-1, 2).T
