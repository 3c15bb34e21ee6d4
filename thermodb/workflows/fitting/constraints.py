"""What a user holds, bounds, borrows or starts from in a fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError
from thermodb.numerics.activity import Coefficient
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.lattice import lattice
from thermodb.numerics.regression.parametrisation import FORMS, ISOTHERMAL
from thermodb.units import as_number
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, temperatures
from thermodb.workflows.liquids import (
    LiquidOptions,
    Mixture,
    Parameters,
    mixture_of,
    stored_fit,
)
from thermodb.workflows.shared_fits import shared_pair
from thermodb.workflows.workspace import Workspace

_GRADE_WEIGHTS = {"A": 1.0, "B": 0.5, "C": 0.2, "D": 0.05, None: 0.2}


@dataclass(frozen=True)
class Constraints:
    """The options that name parameters, stored fits or checks, read once for all tasks."""

    space: Workspace
    registry: Registry
    options: FitOptions
    borrowed: list[Parameters] = field(default_factory=list)
    grades: Mapping[str, str | None] = field(default_factory=dict)

    @classmethod
    def of(cls, space: Workspace, registry: Registry, options: FitOptions) -> "Constraints":
        """Read what the options refer to."""
        borrowed = [
            Parameters.of(shared_pair(stored_fit(space, fit_id))) for fit_id in options.from_fit
        ]
        grades = {}
        if options.weights == "grade":
            query = """SELECT dataset, arg_max_null(grade, run_id) FROM checks
                       WHERE test = 'overall' AND NOT stale GROUP BY ALL"""
            with space.store.reading() as session:
                grades = {row[0]: row[1] for row in session.table(query).rows}
        return cls(space, registry, options, borrowed, grades)

    def applied(self, task: Task) -> Task:
        """The task with all of them."""
        options = self.options
        if not task.searched:
            if options.fix or options.bounds or options.from_fit or options.start:
                raise ThermodbError(
                    "this fit is linear and takes no constraints", "Leave them out."
                )
            return task
        members = [self._member(member) for member in task.members or [task]]
        for fit_id, source in zip(options.from_fit, self.borrowed, strict=True):
            if not any(_borrowed(member, source) for member in members):
                cause = f"fit {fit_id} describes none of its pairs"
                raise ThermodbError(cause, "Check --from-fit, or narrow --where.")
        known = {m.aliases.get(name, name) for m in members for name in m.system.parameter_names}
        bounded = {name for m in members for name in m.options.get("bounds", {})}
        if unknown := [name for name in options.fix if name not in known]:
            raise ThermodbError(
                f"it has no parameter {unknown[0]}", f"It has {', '.join(sorted(known)[:24])}."
            )
        if len(bounded) < len(options.bounds):
            listed = ", ".join(c.name for c in members[0].space.coefficients)
            raise ThermodbError(
                "--bounds names no coefficient of the model",
                f"It bounds {listed} at every temperature of the data, not their terms a and b.",
            )
        chosen = self._weights(task)
        members = [replace(member, options={**member.options, **chosen}) for member in members]
        if not task.members:
            return members[0]
        return replace(task, members=tuple(members), options={**task.options, **chosen})

    def _member(self, task: Task) -> Task:
        fixed = dict(task.fixed)
        for source in self.borrowed:
            fixed |= _borrowed(task, source)
        for name in task.system.parameter_names:
            if (alias := task.aliases.get(name, name)) in self.options.fix:
                fixed[name] = as_number(alias, self.options.fix[alias])
        bounds = {}
        for coefficient in task.system.model.coefficients(task.system.n):
            if coefficient.logarithmic and fixed.get(coefficient.name, 1) <= 0:
                raise UsageError(f"{coefficient.name} must be positive", "Check the value.")
            if (
                alias := task.aliases.get(coefficient.name, coefficient.name)
            ) in self.options.bounds:
                bounds[coefficient.name] = _limits(coefficient, self.options.bounds[alias])
        chosen = {"bounds": bounds} if bounds else {}
        if self.options.start is not None:
            return replace(
                task,
                fixed=fixed,
                options={**task.options, **chosen, "start": str(self.options.start)},
                start=self._start(task),
            )
        return replace(task, fixed=fixed, options={**task.options, **chosen})

    def _start(self, task: Task) -> tuple[Array, Array, Array]:
        given, names = str(self.options.start), [compound.name for compound in task.components]
        liquid = (
            LiquidOptions(int(given), components=names)
            if given.isdigit()
            else LiquidOptions((), given, names)
        )
        T, x = temperatures(task.datasets), lattice(len(names), 15 * (len(names) - 1)).x
        at, x = np.repeat([T.min(), T.max()], x.shape[1]), np.tile(x, 2)
        return x, at, mixture_of(self.space, liquid, self.registry, 0.0)(at).ln_gamma(x)

    def _weights(self, task: Task) -> dict[str, object]:
        options = self.options
        chosen: dict[str, object] = {"weights": options.weights or "uncertainty"}
        for key in ("loss", "bootstrap", "cross_validate"):
            chosen |= {key: getattr(options, key)} if getattr(options, key) else {}
        if options.weights == "grade":
            graded = [dataset.name for dataset in task.datasets if dataset.kind == "vle"]
            if unchecked := [name for name in graded if name not in self.grades]:
                raise ThermodbError(
                    f"{unchecked[0]} has no current grade", "Run `thermodb check` first."
                )
            chosen["grades"] = {name: _GRADE_WEIGHTS[self.grades[name]] for name in graded}
        return chosen


def _limits(coefficient: Coefficient, given: object) -> list[float]:
    ends = given if isinstance(given, list | tuple) else str(given).split(":")
    if len(ends) == 2:
        low, high = (
            own if end in ("", None) else as_number(coefficient.name, end)
            for end, own in zip(ends, coefficient.bounds, strict=True)
        )
        if low < high and (low > 0 or not coefficient.logarithmic):
            return [low, high]
    raise UsageError(
        f"{coefficient.name}={given} is no range of it", "Write LOW:HIGH, as in tau12=0:5."
    )


def _borrowed(task: Task, source: Parameters) -> dict[str, float]:
    """The task's parameters for every pair that the source describes."""
    system, theirs = task.system, {compound.name for compound in source.components}
    if source.model != task.model:
        raise ThermodbError(
            f"--from-fit is a fit of {source.model}", "Choose a fit of the same model."
        )
    terms, others = set(FORMS[system.form]), set(FORMS[source.form])
    fits_in = source.form in (ISOTHERMAL, system.form) or others <= terms - {"c"}
    if system.form != ISOTHERMAL and not fits_in:
        raise ThermodbError(
            f"the {source.form} form does not fit into the {system.form} one", "Use the same form."
        )
    T = temperatures(task.datasets)
    nodes = np.array([T.mean()]) * np.linspace(1, 1.2, len(terms))
    found: dict[str, float] = {}
    for pair in dict.fromkeys(c.pair for c in system.model.coefficients(system.n)):
        compounds = tuple(task.components[k] for k in sorted(pair))
        if {compound.name for compound in compounds} <= theirs:
            own = [
                (k, c) for k, c in enumerate(system.model.coefficients(system.n)) if c.pair == pair
            ]
            values = Mixture(compounds, [source])(nodes).values
            for (k, coefficient), value in zip(own, values, strict=True):
                if system.varies(coefficient):
                    total = (
                        np.log(value) if coefficient.logarithmic else value
                    ) - system.intercepts[k]
                    value = np.linalg.solve(system.terms(nodes).T, total)
                found.update(zip(system.names(coefficient), value.tolist(), strict=False))
    return found
