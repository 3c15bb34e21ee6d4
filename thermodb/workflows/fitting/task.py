"""A fit before it is made: everything that determines its result."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from thermodb.compounds import Registry
from thermodb.compounds.groups import describe
from thermodb.errors import ThermodbError
from thermodb.numerics.activity.redlich_kister import with_terms
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.validity import Fault
from thermodb.numerics.regression.energies import energies
from thermodb.numerics.regression.parametrisation import FORMS, ISOTHERMAL, Parametrisation, System
from thermodb.records import Compound, Dataset, Fit, Parameter, digest
from thermodb.version import __version__
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.groups import EVERY_MODEL, bound_model, by_groups, group_constant, grouped

ONE_TEMPERATURE = 1.0  # K: over a narrower range no temperature dependence can be told


@dataclass(frozen=True)
class Task:
    """One fit to make. `options` holds every choice, with the defaults filled in."""

    model: str
    datasets: tuple[Dataset, ...]
    components: tuple[Compound, ...]
    """With just the constants that the fit uses."""
    form: str
    fixed: Mapping[str, float]
    options: Mapping[str, Any]
    seed: int | None
    """None where nothing is searched for."""
    members: tuple["Task", ...] = ()
    """The tasks of single systems or kinds of data, for a fit that joins several."""
    given: bool = False
    """Its own data need not be able to determine the parameters."""
    searched: bool = True
    """False for a linear fit, which its module solves itself."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """What the joint task calls a member's parameters."""
    span: tuple[float, float] | None = None
    """The joint task's range of temperatures."""
    between: tuple[float, ...] = ()
    """The temperatures without data at which the diagram must be valid too."""
    start: tuple[Array, Array, Array] | None = None
    """x, T and ln γ of a liquid that one start of the search imitates."""

    @cached_property
    def key(self) -> str:
        """Equal keys mean equal results."""
        data = [(dataset.name, dataset.content_hash) for dataset in self.datasets]
        constants = [[c.name, *(k.content for k in c.constants.values())] for c in self.components]
        choices = [self.model, self.form, dict(self.fixed), dict(self.options), self.seed]
        return digest(data, constants, choices, [m.key for m in self.members], __version__)

    @property
    def label(self) -> str:
        """What messages call the task."""
        return label_of(self.datasets, self.model)

    @property
    def system(self) -> System:
        """The model for the task's components."""
        return system_of(self.model, self.components, self.form, self.options)

    @property
    def space(self) -> Parametrisation:
        """The variables of the search."""
        # A polymer's solubility needs a ln γ of tens, which no small molecule has.
        reach = 3.0 if self.datasets[0].kind == "sle" and self.span is None else 1.0
        T = temperatures(self.datasets) if self.span is None else np.array(self.span)
        return Parametrisation(self.system, T, self.fixed, reach, self.options.get("bounds"))

    def require_points(self, usable: int) -> None:
        """Refuse a fit of more parameters than points."""
        size = self.space.size
        if usable < max(size, 1) and not self.given:
            cause = f"{max(usable, 0)} usable points cannot determine {size} parameters"
            raise ThermodbError(cause, "Choose a simpler model, or fit several sets with --joint.")

    def adjusted(self, parameters: Mapping[str, float]) -> int:
        """How many of the parameters were not held."""
        return len(set(parameters) - set(self.fixed))

    def result(
        self,
        parameters: Mapping[str, float],
        faults: Sequence[tuple[float, Fault]],
        at_bounds: Sequence[str] = (),
        remarks: Sequence[str] = (),
        **found: Any,
    ) -> Fit:
        """The record of a fit, from the task and what was found."""
        T, system = temperatures(self.datasets), self.system
        implied = system.implied()
        others = {k: v for k, v in parameters.items() if k in ("Tm", "Hfus")}
        listed = [
            Parameter(
                name, value, fixed=name in self.fixed or name in implied, at_bound=name in at_bounds
            )
            for name, value in (implied | system.in_order(parameters) | others).items()
        ]
        bounds = [f"at a bound: {', '.join(at_bounds)}"] if at_bounds else []
        found["results"] = {**found.get("results", {}), **energies(system, parameters, T.mean())}
        untouched = by_groups(self.model) and all(parameter.fixed for parameter in listed)
        return self.record(
            origin="predicted" if untouched else "fitted",
            parameters=listed,
            faults=[(fault.kind, at, fault.message) for at, fault in faults],
            verdict="; ".join([_validity(faults, np.ptp(T) > ONE_TEMPERATURE), *remarks, *bounds]),
            **found,
        )

    def record(self, **found: Any) -> Fit:
        """The record of any fit."""
        T = temperatures(self.datasets)
        for name in ("objective_value", "deviation"):
            found[name] = float(found[name]) if math.isfinite(found[name]) else None
        found.setdefault("temperature_form", self.form)
        return Fit(
            fit_key=self.key,
            model=self.model,
            kind="+".join(sorted({dataset.kind for dataset in self.datasets})),
            components=self.components,
            T_min_K=float(T.min()),
            T_max_K=float(T.max()),
            options=self.options,
            seed=self.seed,
            **found,
        )


def new_task(
    model: str,
    datasets: Sequence[Dataset],
    components: Sequence[Compound],
    form: str,
    options: FitOptions,
    alpha: float,
    chosen: Mapping[str, Any],
    registry: Registry,
) -> Task:
    """A task for an activity model, whose constants join those that the components have.

    `alpha` is the default for this kind of data.
    """
    kind, n = EVERY_MODEL[model], len(components)
    if kind.max_components and n > kind.max_components:
        raise ThermodbError(
            f"{model} is for {kind.max_components} components, not {n}", "Choose another."
        )
    components = with_model_constants(model, form, components, registry)
    if model == "redlich-kister":
        chosen = {**chosen, "terms": options.terms or 3}
    shapes = [c.name for c in kind.coefficients(n) if c.shape and options.alpha != "fit"]
    fixed = {name: float(options.alpha or alpha) for name in shapes}
    if by_groups(model):
        linear = options.temperature_form == "linear"
        found = grouped(model, components, registry, options.group_table, options.regress, linear)
        chosen, fixed, form = {**chosen, **found.options}, found.fixed, "constant"
    seed = None if options.given else options.seed
    given = options.given or options.member
    return Task(model, tuple(datasets), components, form, fixed, chosen, seed, given=given)


def bare(dataset: Dataset) -> list[Compound]:
    """A dataset's components without any constants."""
    return [replace(compound, constants={}) for compound in dataset.components]


def label_of(datasets: Sequence[Dataset], model: str) -> str:
    """What messages call a fit."""
    more = f" and {len(datasets) - 1} more" if len(datasets) > 1 else ""
    return f"{datasets[0].name}{more}, {model}"


def with_model_constants(
    model: str, form: str, compounds: Sequence[Compound], registry: Registry
) -> tuple[Compound, ...]:
    """The compounds, with the constants that a model needs added to those they have.

    Constants that only give its energies are added if all are known.
    """
    kind = EVERY_MODEL[model]
    known = all(registry.constant(c, name) for c in compounds for name in kind.intercept_needs)
    needs = [*kind.needs, *(kind.intercept_needs if known or form == "constant" else ())]
    found = []
    for compound in compounds:
        groups = [group_constant(model, compound, registry)] if by_groups(model) else []
        added = registry.having(compound, [*needs, *groups]).constants
        found.append(replace(compound, constants={**compound.constants, **added}))
    return tuple(found)


def system_of(
    model: str, components: Sequence[Compound], form: str, options: Mapping[str, Any] | None = None
) -> System:
    """An activity model for compounds that have the constants it needs."""
    kind, options = EVERY_MODEL[model], options or {}
    if by_groups(model):
        kind = bound_model(model, describe(model, components))
    elif model == "redlich-kister" and options.get("terms"):
        kind = with_terms(options["terms"])
    wanted = (*kind.needs, *kind.intercept_needs)
    names = [name for name in wanted if all(name in c.constants for c in components)]
    constants = {name: np.array([c.number(name) for c in components]) for name in names}
    return System(kind, len(components), constants, form)


def temperatures(datasets: Sequence[Dataset]) -> Array:
    """The temperature of every point."""
    return np.concatenate([dataset.values["T"] for dataset in datasets])


def temperature_form(datasets: Sequence[Dataset], options: FitOptions, varying: str) -> str:
    """The form asked for, if the data can determine it; else what suits their range."""
    T, asked = temperatures(datasets), options.temperature_form
    levels = len(np.unique((T / ONE_TEMPERATURE).round())) if np.ptp(T) > ONE_TEMPERATURE else 1
    if (
        asked
        and len(FORMS[asked]) > levels
        and not (options.given or options.member or options.regress)
    ):
        cause = f"the {asked} form needs data at {len(FORMS[asked])} temperatures or more"
        raise ThermodbError(cause, "Fit several sets with --joint, or choose a simpler form.")
    return asked or (ISOTHERMAL if levels == 1 else varying)


def _validity(faults: Sequence[tuple[float, Fault]], over_temperatures: bool) -> str:
    if not faults:
        return "valid"
    messages = {fault.message: fault.message for _, fault in faults}
    if over_temperatures:  # one of each kind, at its lowest temperature
        messages = {
            fault.kind: fault.message + ("" if " K" in fault.message else f" at {T:g} K")
            for T, fault in reversed(faults)
        }
    return "invalid: " + "; ".join(messages.values())
