"""A liquid from a stored fit, from several binary fits, or from parameters that a user gives."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.activity import MODELS, ActivityModel
from thermodb.numerics.activity.assembly import assembled
from thermodb.numerics.arrays import GAS_CONSTANT, Array
from thermodb.numerics.regression.energies import from_energies
from thermodb.numerics.regression.parametrisation import FORMS, ISOTHERMAL, System
from thermodb.records import Compound, Fit
from thermodb.store import fits
from thermodb.units import as_number
from thermodb.workflows.fitting.joining import aliases
from thermodb.workflows.fitting.task import system_of, with_model_constants
from thermodb.workflows.groups import by_groups, grouped, own_table
from thermodb.workflows.shared_fits import one_system
from thermodb.workflows.workspace import Workspace

ENERGY_UNITS = {
    "J/mol": 1.0,
    "kJ/mol": 1e3,
    "cal/mol": 4.184,
    "kcal/mol": 4184.0,
    "K": GAS_CONSTANT,
}


@dataclass(frozen=True)
class LiquidOptions:
    """Either `fit`, or `model` with `components` and `parameters`."""

    fit: int | Sequence[int] = ()
    model: str | None = None
    components: Sequence[str] = ()
    parameters: Mapping[str, object] = field(default_factory=dict)
    energy_unit: str | None = None
    """Of parameters given as energies E12, E21, ..."""
    temperature_form: str | None = None
    alpha: float | str | None = None
    group_table: Any = None
    """A file, or the number of a fit, with a group model's parameters."""
    dataset: str | None = None
    """Whose parameters to take from a fit with a shared pair."""


@dataclass(frozen=True)
class Parameters:
    """A model with its named parameters, for compounds that have the constants it needs."""

    model: str
    components: tuple[Compound, ...]
    form: str
    values: Mapping[str, float]
    options: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, fit: Fit) -> "Parameters":
        """Those of a stored fit of one system."""
        if fit.model not in MODELS or fit.property:
            raise ThermodbError(
                f"a fit of {fit.model} to {fit.property} is no activity model", "Choose another."
            )
        values = {parameter.name: parameter.value for parameter in fit.parameters}
        return cls(fit.model, fit.components, fit.temperature_form, values, fit.options)

    @property
    def system(self) -> System:
        """The model for these components."""
        return system_of(self.model, self.components, self.form, self.options)

    def restricted(self, names: Collection[str]) -> "Parameters":
        """The parameters of some of the components."""
        kept = tuple(compound for compound in self.components if compound.name in names)
        if len(kept) == len(self.components):
            return self
        part = replace(self, components=kept)
        if by_groups(self.model):
            return part
        found = aliases(part.system, kept, self.system, self.components)
        return replace(
            part, values={name: self.values[found[name]] for name in part.system.parameter_names}
        )

    def __call__(self, T: Array) -> ActivityModel:
        return self.system.liquid(self.values, T)


@dataclass(frozen=True)
class Mixture:
    """A liquid of `components` at any temperature, from one set of parameters or from binaries."""

    components: tuple[Compound, ...]
    sources: Sequence[Parameters]
    fits: Mapping[int, Fit] = field(default_factory=dict)

    def __call__(self, T: Array) -> ActivityModel:
        names = [compound.name for compound in self.components]
        first = self.sources[0]
        if [compound.name for compound in first.components] == names:
            return first(T)
        binaries = {}
        for source in self.sources:
            liquid, own = source(T), [compound.name for compound in source.components]
            for i, j in combinations(range(len(own)), 2):
                if own[i] in names and own[j] in names:
                    binaries[names.index(own[i]), names.index(own[j])] = _binary(liquid, i, j)
        return assembled(
            len(names), binaries, system_of(first.model, self.components, first.form).constants
        )


def mixture_of(
    space: Workspace, options: LiquidOptions, registry: Registry, alpha: float
) -> Mixture:
    """The liquid that the options describe; `alpha` is NRTL's unless they give one."""
    ids = [options.fit] if isinstance(options.fit, int | np.integer) else list(options.fit)
    if bool(ids) == bool(options.model) or (ids and (options.parameters or options.alpha)):
        raise UsageError(
            "the liquid is not defined, or twice", "Give --fit ID, or --model with -c and --param."
        )
    wanted = [registry.resolve(name) for name in options.components]
    if len({compound.name for compound in wanted}) < len(wanted):
        raise UsageError("a component is named twice", "Give each once.")
    if options.model:
        options = replace(options, group_table=own_table(space, options.group_table))
        given = given_parameters(options, wanted, registry, alpha)
        return Mixture(given.components, [given])
    stored = {int(fit_id): stored_fit(space, int(fit_id)) for fit_id in ids}
    first = next(iter(stored.values()))
    if by_groups(first.model) and first.model in MODELS:  # its parameters serve for any compounds
        names = options.components or [compound.name for compound in first.components]
        typed = LiquidOptions(model=first.model, components=names, group_table=ids[0])
        return mixture_of(space, typed, registry, alpha)
    for fit_id, fit in stored.items():
        try:
            stored[fit_id] = one_system(space, fit, options.dataset, [c.name for c in wanted])
        except ThermodbError as error:
            raise error.at(f"fit {fit_id}") from None
    sources = [Parameters.of(fit) for fit in stored.values()]
    return Mixture(_shared_components(sources, wanted), sources, stored)


def stored_fit(space: Workspace, fit_id: int) -> Fit:
    """A fit, with a warning if it should not be used."""
    with space.store.reading() as session:
        fit, stale = fits.load(session, fit_id)
    if stale:
        space.feedback.warn(f"fit {fit_id} is stale: its data or constants have changed")
    if fit.faults:
        space.feedback.warn(f"fit {fit_id} is {fit.verdict}")
    return fit


def given_parameters(
    options: LiquidOptions, compounds: Sequence[Compound], registry: Registry, alpha: float
) -> Parameters:
    """The parameters that a user typed, complete and in our own convention."""
    model, n = one_of(options.model or "", MODELS, "model"), len(compounds)
    kind = MODELS[model]
    if not 2 <= n <= (kind.max_components or 9):
        cause = f"{model} needs 2{'' if kind.max_components == 2 else ' to 9'} components, not {n}"
        raise UsageError(cause, "Give -c NAME once for each.")
    values = {name: as_number(name, value) for name, value in options.parameters.items()}
    if kind.energy_sign:  # the names that papers and simulators give to the energies
        values = {
            re.sub(r"^(?:A|d?g|d?u|d?lambda)(?=\d\d$)", "E", name): value
            for name, value in values.items()
        }
    as_energies = {
        name: values.pop(name) for name in list(values) if re.fullmatch(r"E\d\d(_T)?", name)
    }
    form = _form(values, options.temperature_form, bool(as_energies))
    bare = [replace(compound, constants={}) for compound in compounds]
    components = with_model_constants(model, "constant" if as_energies else form, bare, registry)
    if by_groups(model):
        found = grouped(model, components, registry, options.group_table, None)
        _require_all(system_of(model, components, "constant"), found.fixed | values)
        return Parameters(model, components, "constant", found.fixed | values, found.options)
    orders = [int(match[1]) for name in values if (match := re.fullmatch(r"[Aabc]\d\d_(\d)", name))]
    chosen = {"terms": max(orders) + 1} if model == "redlich-kister" and orders else {}
    system = system_of(model, components, form, chosen)
    if as_energies:
        values |= from_energies(system, _in_joules(as_energies, options.energy_unit, kind))
    common = values.pop("alpha", options.alpha)
    for shape in (c.name for c in kind.coefficients(n) if c.shape):
        mirrored = values.pop(shape[:-2] + shape[-1] + shape[-2], None)
        if shape not in values and mirrored is None and common is None:
            registry.feedback.note(f"alpha is taken as {alpha}; --param alpha=VALUE sets it")
        values.setdefault(
            shape, mirrored or as_number("alpha", alpha if common is None else common)
        )
    _require_all(system, values)
    return Parameters(model, components, form, values, chosen)


def _form(values: Mapping[str, float], asked: str | None, as_energies: bool) -> str:
    terms = {name[0] for name in values if re.fullmatch(r"[abc]\d\d(_\d)?", name)}
    if asked:
        return one_of(asked, FORMS, "temperature form")
    if "c" in terms:
        raise UsageError("the c terms need their form", "Give --temperature-form.")
    return "linear" if as_energies or "a" in terms else "constant" if terms else ISOTHERMAL


def _in_joules(
    given: Mapping[str, float], unit: str | None, model: type[ActivityModel]
) -> dict[str, float]:
    if not model.energy_sign:
        raise UsageError(f"{model.name} has no interaction energies", "Give its own parameters.")
    if not unit:
        raise UsageError(
            "the energies have no unit", f"Give --energy-unit {'|'.join(ENERGY_UNITS)}."
        )
    factor = ENERGY_UNITS[one_of(unit, ENERGY_UNITS, "energy unit")]
    return {name: factor * value for name, value in given.items()}


def _require_all(system: System, values: Mapping[str, float]) -> None:
    coefficients = system.model.coefficients(system.n)
    names = [name for coefficient in coefficients for name in system.names(coefficient)]
    remedy = f"It has {', '.join(names) or 'none'}; give each as --param NAME=VALUE."
    if unknown := [name for name in values if name not in names]:
        raise UsageError(f"{system.model.name} has no parameter {', '.join(unknown)}", remedy)
    if lacking := [name for name in names if name not in values]:
        raise ThermodbError(f"{', '.join(lacking)} of {system.model.name} not given", remedy)
    if negative := [c.name for c in coefficients if c.logarithmic and values.get(c.name, 1) <= 0]:
        raise ThermodbError(
            f"{', '.join(negative)} must be positive", "Energies are called E12, E21, ..."
        )


def _shared_components(
    sources: Sequence[Parameters], wanted: Sequence[Compound]
) -> tuple[Compound, ...]:
    """The components in the order wanted, each pair of which exactly one fit must describe."""
    if len({(source.model, source.options.get("terms")) for source in sources}) > 1:
        raise ThermodbError("the fits are of different models", "Choose fits of one model.")
    known: dict[str, Compound] = {}
    for compound in (c for source in sources for c in source.components):
        before = known.get(compound.name, compound)
        for name in MODELS[sources[0].model].needs:
            if before.constants[name].content != compound.constants[name].content:
                raise ThermodbError(
                    f"the fits use different {name} for {compound.name}", "Fit them again."
                )
        known[compound.name] = replace(
            compound, constants={**compound.constants, **before.constants}
        )
    names = [compound.name for compound in wanted] or list(known)
    for pair in combinations(names, 2):
        count = sum(set(pair) <= {c.name for c in source.components} for source in sources)
        if count != 1:
            cause = (
                f"{count or 'no'} fit{'s describe' if count else ' describes'} {' + '.join(pair)}"
            )
            raise ThermodbError(cause, "Give one --fit for each pair of components.")
    most = MODELS[sources[0].model].max_components
    if len(names) < 2 or (most and len(names) > most):
        raise ThermodbError(
            f"{sources[0].model} is not for {len(names)} components", "Choose other fits."
        )
    return tuple(known[name] for name in names)


def _binary(liquid: ActivityModel, i: int, j: int) -> ActivityModel:
    rows = [k for k, c in enumerate(liquid.coefficients(liquid.n)) if c.pair == {i, j}]
    constants = {name: values[[i, j]] for name, values in liquid.constants.items()}
    return type(liquid)(2, liquid.values[rows], constants, liquid.T)
