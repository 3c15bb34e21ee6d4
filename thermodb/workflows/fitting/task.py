"""A fit before it is made: everything that determines its result."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from thermodb.compounds import Registry
from thermodb.compounds.vapour import LEVELS
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.activity import MODELS
from thermodb.numerics.activity.redlich_kister import with_terms
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.validity import Fault
from thermodb.numerics.regression.energies import energies
from thermodb.numerics.regression.parametrisation import FORMS, ISOTHERMAL, System
from thermodb.numerics.regression.search import DEFAULT_SEED
from thermodb.records import Compound, Dataset, Fit, Parameter, digest
from thermodb.version import __version__
from thermodb.workflows.vapour import SATURATION_SOURCES

ONE_TEMPERATURE = 1.0  # K: over a narrower range no temperature dependence can be told
MOST_TERMS = 8


@dataclass(frozen=True)
class FitOptions:
    """What a user may choose about a fit. None leaves the choice to the kind of data."""

    joint: bool = False
    objective: str | None = None
    alpha: float | str | None = None
    """NRTL's non-randomness: a number, or 'fit'."""
    temperature_form: str | None = None
    terms: int | None = None
    """Of a Redlich-Kister series."""
    splits: str | None = None
    """The binaries that split, such as '1-3,2-3', instead of those that the tie lines show."""
    vapour: str | None = None
    vapour_pressure: str | None = None
    miscible: bool = False
    """Search only among the parameters with which a binary mixes in all proportions."""
    seed: int = DEFAULT_SEED
    given: bool = False
    """The parameters are given, so the data need not be able to determine them."""

    def __post_init__(self) -> None:
        known = {"temperature_form": FORMS, "vapour": LEVELS, "vapour_pressure": SATURATION_SOURCES}
        for key, words in known.items():
            if value := getattr(self, key):
                object.__setattr__(self, key, one_of(value, words, key.replace("_", " ")))
        if self.alpha not in (None, "fit"):
            object.__setattr__(self, "alpha", _alpha(self.alpha))
        if not 0 <= self.seed < 2**31:
            raise UsageError(f"seed {self.seed} is out of range", "Give a small whole number.")
        if self.terms is not None and not 1 <= self.terms <= MOST_TERMS:
            raise UsageError(f"--terms {self.terms} is out of range", f"Give 1 to {MOST_TERMS}.")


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

    @cached_property
    def key(self) -> str:
        """Equal keys mean equal results."""
        data = [(dataset.name, dataset.content_hash) for dataset in self.datasets]
        constants = [[c.name, *(k.content for k in c.constants.values())] for c in self.components]
        choices = [self.model, self.form, dict(self.fixed), dict(self.options), self.seed]
        return digest(data, constants, choices, __version__)

    @property
    def label(self) -> str:
        """What messages call the task."""
        return label_of(self.datasets, self.model)

    @property
    def system(self) -> System:
        """The model for the task's components."""
        return system_of(self.model, self.components, self.form, self.options.get("terms"))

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
        listed = [
            Parameter(name, value, fixed=name in self.fixed, at_bound=name in at_bounds)
            for name, value in system.in_order(parameters).items()
        ]
        implied = [Parameter(name, value, fixed=True) for name, value in system.implied().items()]
        bounds = [f"at a bound: {', '.join(at_bounds)}"] if at_bounds else []
        for name in ("objective_value", "deviation"):
            found[name] = found[name] if math.isfinite(found[name]) else None
        found["results"] = {**found.get("results", {}), **energies(system, parameters, T.mean())}
        return Fit(
            fit_key=self.key,
            model=self.model,
            kind="+".join(sorted({dataset.kind for dataset in self.datasets})),
            components=self.components,
            temperature_form=self.form,
            T_min_K=float(T.min()),
            T_max_K=float(T.max()),
            options=self.options,
            seed=self.seed,
            parameters=[*implied, *listed],
            faults=[(fault.kind, at, fault.message) for at, fault in faults],
            verdict="; ".join([_validity(faults, np.ptp(T) > ONE_TEMPERATURE), *remarks, *bounds]),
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
) -> Task:
    """A task for an activity model; `alpha` is the default for this kind of data."""
    n, most = len(components), MODELS[model].max_components
    if most and n > most:
        raise ThermodbError(f"{model} is for {most} components, not {n}", "Choose another model.")
    if model == "redlich-kister":
        chosen = {**chosen, "terms": options.terms or 3}
    shapes = [c.name for c in MODELS[model].coefficients(n) if c.shape and options.alpha != "fit"]
    fixed = {name: float(options.alpha or alpha) for name in shapes}
    seed = None if options.given else options.seed
    return Task(model, tuple(datasets), tuple(components), form, fixed, chosen, seed)


def label_of(datasets: Sequence[Dataset], model: str) -> str:
    """What messages call a fit."""
    more = f" and {len(datasets) - 1} more" if len(datasets) > 1 else ""
    return f"{datasets[0].name}{more}, {model}"


def model_needs(
    model: str, form: str, compounds: Sequence[Compound], registry: Registry
) -> list[str]:
    """The constants that a model needs, and those that only give its energies if all are known."""
    kind = MODELS[model]
    known = all(registry.constant(c, name) for c in compounds for name in kind.intercept_needs)
    return [*kind.needs, *(kind.intercept_needs if known or form == "constant" else ())]


def system_of(
    model: str, components: Sequence[Compound], form: str, terms: int | None = None
) -> System:
    """An activity model for compounds that have the constants it needs."""
    kind = with_terms(terms) if terms else MODELS[model]
    names = [
        k for k in (*kind.needs, *kind.intercept_needs) if all(k in c.constants for c in components)
    ]
    constants = {name: np.array([c.number(name) for c in components]) for name in names}
    return System(kind, len(components), constants, form)


def temperatures(datasets: Sequence[Dataset]) -> Array:
    """The temperature of every point."""
    return np.concatenate([dataset.values["T"] for dataset in datasets])


def temperature_form(datasets: Sequence[Dataset], options: FitOptions, varying: str) -> str:
    """The form asked for, if the data can determine it; else what suits their range."""
    T, asked = temperatures(datasets), options.temperature_form
    levels = len(np.unique((T / ONE_TEMPERATURE).round())) if np.ptp(T) > ONE_TEMPERATURE else 1
    if asked and len(FORMS[asked]) > levels and not options.given:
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


def _alpha(given: object) -> float:
    try:
        alpha = float(str(given).replace(",", "."))
    except ValueError:
        alpha = np.nan
    if not 0 < alpha <= 1:
        raise UsageError(f"alpha '{given}' is not between 0 and 1", "Give 0.2, 0.3 or 'fit'.")
    return alpha
