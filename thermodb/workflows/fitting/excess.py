"""Redlich-Kister fits to the excess properties of binary mixtures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, one_of
from thermodb.numerics.arrays import Array
from thermodb.numerics.mixtures.redlich_kister import (
    MOST_TERMS,
    Series,
    by_f_test,
    fit_series,
    supported_terms,
)
from thermodb.records import Curve, Dataset, Fit, FitPart, Parameter, digest
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import ONE_TEMPERATURE, Task, temperatures

PROPERTIES = {
    "VE": (1e6, "cm3/mol"),
    "delta_nD": (1.0, "1"),
    "delta_eta": (1e3, "mPa s"),
    "dGE_act": (1.0, "J/mol"),
}
"""The factor from SI to the unit of a property's coefficients and deviation."""

_DEGREES = {"isothermal": 0, "linear": 1, "quadratic": 2}
_NEAR_END = 0.25  # from further away, a series says nothing about infinite dilution
_CURVE = np.linspace(0, 1, 41)
NO_PURE_VALUES = (
    "Import the pure components at this temperature (to 0.1 K), as rows of the set or as pure data."
)


def unsuited(dataset: Dataset, model: str) -> str | None:
    """Why a correlation of mixture properties cannot describe the dataset, if so."""
    p = dataset.values.get("p", np.ones(1))
    if len(dataset.components) > 2:
        return "mixture properties are fitted for binaries only"
    return "its pressure varies" if np.nanmax(p) > max(150e3, 1.02 * np.nanmin(p)) else None


def plan(
    datasets: Sequence[Dataset], model: str, options: FitOptions, registry: Registry
) -> list[Task]:
    """One task for each excess property that the data give."""
    wanted = [one_of(options.property, PROPERTIES, "property")] if options.property else PROPERTIES
    tasks, errors = [], []
    for name in wanted:
        having = tuple(d for d in datasets if np.isfinite(d.derived[name][_mixed(d)]).any())
        if having:
            try:
                tasks.append(_plan(having, name, options, registry))
            except ThermodbError as error:
                errors.append(error)
    if not tasks:
        raise (
            errors[0]
            if errors
            else ThermodbError("no excess property can be derived", NO_PURE_VALUES)
        )
    for failed in errors:
        registry.feedback.warn(f"{datasets[0].name}: {failed}")
    return tasks


def solve(task: Task) -> Fit:
    """Fit the series, choosing by F-test what the user left open."""
    x1, T, Y = points(task.datasets, task.options["property"])
    weights = (
        _weights(task.datasets, task.options["property"])
        if task.options["weights"] != "none"
        else None
    )
    most = min(supported_terms(x1), MOST_TERMS)
    counts = [task.options["terms"]] if task.options["terms"] else range(1, most + 1)
    # A series needs more mixtures than coefficients, or it has no scatter to be judged by.
    room = int(((x1 > 0) & (x1 < 1)).sum())
    degrees = task.options["degrees"]
    fits = [
        by_f_test(candidates)
        for degree in degrees
        if (
            candidates := [
                fit_series(x1, T, Y, k, degree, weights) for k in counts if k * (degree + 1) < room
            ]
        )
    ]
    terms = len(fits[-1].A)
    return _record(
        task, by_f_test([fit_series(x1, T, Y, terms, d, weights) for d in degrees[: len(fits)]])
    )


def evaluate(task: Task, parameters: Mapping[str, float]) -> Fit:
    """What given coefficients A0, A1, ... of one isotherm give."""
    name, given = (
        task.options["property"],
        Series(np.array([[parameters[k]] for k in sorted(parameters)])),
    )
    # They are compared with a refit to the values printed beside them, where there are any.
    printed = [
        replace(d, derived={name: d.values[name]}) for d in task.datasets if name in d.values
    ]
    x1, T, Y = points(printed or task.datasets, name)
    fit = _record(task, given)
    if supported_terms(x1) + 1 < len(given.A):
        return fit
    gap = np.abs(given(x1, T) - fit_series(x1, T, Y, len(given.A))(x1, T)).max() / np.abs(Y).max()
    return replace(fit, results={**fit.results, "gap_to_refit": float(gap)})


def points(datasets: Sequence[Dataset], name: str) -> tuple[Array, Array, Array]:
    """x1, T and a property in its customary unit, where it is known."""
    Y = PROPERTIES[name][0] * np.concatenate([dataset.derived[name] for dataset in datasets])
    x1 = np.concatenate([dataset.values["x1"] for dataset in datasets])
    known = np.isfinite(Y)
    return x1[known], temperatures(datasets)[known], Y[known]


def _weights(datasets: Sequence[Dataset], name: str) -> Array | None:
    """One over the propagated uncertainties, if every point has one."""
    known = np.isfinite(np.concatenate([dataset.derived[name] for dataset in datasets]))
    sigma = np.concatenate([dataset.derived[f"u_{name}"] for dataset in datasets])[known]
    return np.median(sigma) / sigma if len(sigma) and (sigma > 0).all() else None


def _mixed(dataset: Dataset) -> Array:
    return (dataset.values["x1"] > 0) & (dataset.values["x1"] < 1)


def _plan(
    datasets: tuple[Dataset, ...], name: str, options: FitOptions, registry: Registry
) -> Task:
    x1, T, Y = points(datasets, name)
    levels = len(np.unique(T.round())) if np.ptp(T) > ONE_TEMPERATURE else 1
    degrees = [0] if levels == 1 else [1, 2][: levels - 1]
    if options.temperature_form:
        degrees = [_DEGREES[one_of(options.temperature_form, _DEGREES, "form for this series")]]
    terms, mixtures = options.terms or 1, int(((x1 > 0) & (x1 < 1)).sum())
    enough = (
        terms <= supported_terms(x1) and degrees[0] < levels and terms * (degrees[0] + 1) < mixtures
    )
    if not enough and not options.given:
        cause = (
            f"{mixtures} mixtures at {levels} temperatures do not support {terms} terms of {name}"
        )
        raise ThermodbError(
            cause, "Ask for fewer --terms or a simpler form, or leave both to the F-test."
        )
    # The pure values may be another dataset's, so the derived values themselves belong to the key.
    chosen = {
        "property": name,
        "unit": PROPERTIES[name][1],
        "terms": options.terms,
        "degrees": degrees,
    }
    chosen["weights"] = (
        "none" if options.weights == "none" or _weights(datasets, name) is None else "uncertainty"
    )
    chosen["values"] = digest([f"{value:.9g}" for value in Y.round(9)])
    needs = ["molar_mass"] if name in ("VE", "dGE_act") else []
    components = tuple(registry.having(compound, needs) for compound in datasets[0].components)
    return Task(
        "redlich-kister", datasets, components, "isothermal", {}, chosen, None, searched=False
    )


def _record(task: Task, series: Series) -> Fit:
    name, (terms, powers) = task.options["property"], series.A.shape
    errors = (
        [None] * series.A.size
        if series.covariance is None
        else np.sqrt(np.diag(series.covariance)).tolist()
    )
    names = [f"A{p}_{q}" if powers > 1 else f"A{p}" for p in range(terms) for q in range(powers)]
    x1, T, Y = points(task.datasets, name)
    figures = _figures(series, x1, T, Y, series.A.size)
    return task.record(
        property=name,
        temperature_form=list(_DEGREES)[powers - 1],
        objective="absolute",
        objective_value=figures.pop("squares"),
        deviation=figures["sigma"],
        verdict="valid" if _reaches(x1).all() else f"valid; holds for x1 = {_span(x1)}",
        parameters=[
            Parameter(*row) for row in zip(names, series.A.ravel().tolist(), errors, strict=True)
        ],
        covariance=series.covariance,
        results=figures,
        parts=[_part(dataset, name, series) for dataset in task.datasets],
    )


def _reaches(x1: Array) -> Array:
    """Whether mixtures were measured near x1 = 0, and near x1 = 1."""
    mixed = x1[(x1 > 0) & (x1 < 1)]
    return np.array([mixed.min(), 1 - mixed.max()]) <= _NEAR_END


def _span(x1: Array) -> str:
    mixed = x1[(x1 > 0) & (x1 < 1)]
    return f"{mixed.min():.2f} to {mixed.max():.2f}"


def _figures(series: Series, x1: Array, T: Array, Y: Array, adjusted: int) -> dict[str, float]:
    """σ with the divisors N - p and N, and the mean deviation in per cent of the largest value."""
    mixed = (x1 > 0) & (x1 < 1)
    gap = (series(x1, T) - Y)[mixed]
    squares, freedom = float((gap**2).sum()), len(gap) - adjusted
    return {
        "squares": squares,
        "sigma": np.sqrt(squares / freedom) if freedom > 0 else np.nan,
        "sigma_N": np.sqrt(squares / len(gap)),
        "PD_percent": float(100 * np.abs(gap).mean() / (np.abs(Y[mixed]).max() or np.nan)),
        "degrees_of_freedom": freedom,
    }


def _part(dataset: Dataset, name: str, series: Series) -> FitPart:
    x1, T, factor = dataset.values["x1"], dataset.values["T"], PROPERTIES[name][0]
    calculated, results, curves = {name: series(x1, T) / factor}, {}, []
    if np.ptp(T) <= ONE_TEMPERATURE:
        at = np.full(len(_CURVE), T.mean())
        curves.append(
            Curve("series", {"x1": _CURVE, "x2": 1 - _CURVE, name: series(_CURVE, at) / factor})
        )
        if name == "VE":
            limits = np.diag(series.partial(np.array([0.0, 1.0]), at[:2]))
            near = np.flatnonzero(_reaches(x1))
            results = {f"V{i + 1}E_infinite_cm3_mol": float(limits[i]) for i in near}
    if name == "VE":
        for i, excess in enumerate(series.partial(x1, T) / factor, 1):
            calculated |= {f"V{i}E": excess, f"V{i}": excess + dataset.derived[f"V{i}_pure"]}
    deviation = _figures(series, *points([dataset], name), 0)["sigma"]
    return FitPart.of(dataset, deviation, calculated, results, curves)
