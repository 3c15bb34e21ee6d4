"""A fit before it is made: everything that determines its result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.activity import MODELS
from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.parametrisation import FORMS, ISOTHERMAL, System
from thermodb.numerics.regression.search import DEFAULT_SEED
from thermodb.records import Compound, Dataset, Fit, digest
from thermodb.version import __version__

ONE_TEMPERATURE = 1.0  # K: over a narrower range no temperature dependence can be told


@dataclass(frozen=True)
class FitOptions:
    """What a user may choose about a fit. None leaves the choice to the kind of data."""

    alpha: float | str | None = None
    """NRTL's non-randomness: a number, or 'fit'."""
    temperature_form: str | None = None
    splits: str | None = None
    """The binaries that split, such as '1-3,2-3', instead of those that the tie lines show."""
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        if self.temperature_form:
            form = one_of(self.temperature_form, FORMS, "temperature form")
            object.__setattr__(self, "temperature_form", form)
        if self.alpha not in (None, "fit"):
            object.__setattr__(self, "alpha", _alpha(self.alpha))
        if self.seed < 0 or self.seed >= 2**31:
            raise UsageError(f"seed {self.seed} is out of range", "Give a small whole number.")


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
        constants = [[k.content for k in c.constants.values()] for c in self.components]
        choices = [self.model, self.form, dict(self.fixed), dict(self.options), self.seed]
        return digest(data, constants, choices, __version__)

    @property
    def label(self) -> str:
        """What messages call the task."""
        more = f" and {len(self.datasets) - 1} more" if len(self.datasets) > 1 else ""
        return f"{self.datasets[0].name}{more}, {self.model}"

    @property
    def system(self) -> System:
        """The model for the task's components."""
        return system_of(self.model, self.components, self.form)

    def result(self, **found: Any) -> Fit:
        """The record of a fit, from the task and what was found."""
        T = temperatures(self.datasets)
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
            **found,
        )


def system_of(model: str, components: Sequence[Compound], form: str) -> System:
    """An activity model for compounds that have the constants it needs."""
    kind = MODELS[model]
    constants = {name: np.array([c.number(name) for c in components]) for name in kind.needs}
    return System(kind, len(components), constants, form)


def temperatures(datasets: Sequence[Dataset]) -> Array:
    """The temperature of every point."""
    return np.concatenate([dataset.values["T"] for dataset in datasets])


def temperature_form(datasets: Sequence[Dataset], asked: str | None, varying: str) -> str:
    """The form asked for, if the data can determine it; else what suits their range."""
    T = temperatures(datasets)
    levels = 1 + int((np.diff(np.unique((T / ONE_TEMPERATURE).round())) > 0).sum())
    if np.ptp(T) <= ONE_TEMPERATURE:
        levels = 1
    if asked and len(FORMS[asked]) > levels:
        cause = f"the {asked} form needs data at {len(FORMS[asked])} temperatures or more"
        raise ThermodbError(cause, "Choose --temperature-form constant, or leave the option out.")
    return asked or (ISOTHERMAL if levels == 1 else varying)


def shape_factors(model: str, n: int, alpha: float | str) -> dict[str, float]:
    """The values at which the model's shape factors are held; none if they are to be fitted."""
    shapes = [
        coefficient.name for coefficient in MODELS[model].coefficients(n) if coefficient.shape
    ]
    return {} if alpha == "fit" else dict.fromkeys(shapes, float(alpha))


def _alpha(given: object) -> float:
    try:
        alpha = float(str(given).replace(",", "."))
    except ValueError:
        alpha = np.nan
    if not 0 < alpha <= 1:
        raise UsageError(f"alpha '{given}' is not between 0 and 1", "Give 0.2, 0.3 or 'fit'.")
    return alpha
