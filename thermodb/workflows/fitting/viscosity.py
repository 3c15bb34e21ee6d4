"""Fits and predictions of the viscosity of binary mixtures."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError
from thermodb.numerics.arrays import GAS_CONSTANT, Array
from thermodb.numerics.mixtures import viscosity
from thermodb.numerics.mixtures.redlich_kister import supported_terms
from thermodb.numerics.mixtures.viscosity import MCALLISTER
from thermodb.numerics.regression.least_squares import Population, minimise
from thermodb.numerics.regression.parametrisation import Parametrisation
from thermodb.numerics.regression.uncertainty import covariance_of
from thermodb.numerics.regression.variables import Variables
from thermodb.records import Dataset, Fit, FitPart, Parameter, digest
from thermodb.workflows.fitting import excess
from thermodb.workflows.fitting.observed import Observed
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import ONE_TEMPERATURE, Task, new_task, temperatures


def unsuited(dataset: Dataset, model: str) -> str | None:
    """Why a model of viscosity cannot describe the dataset, if so."""
    measured = "viscosity" in dataset.values
    return excess.unsuited(dataset, model) if measured else "no viscosity was measured"


def plan(
    datasets: Sequence[Dataset], model: str, options: FitOptions, registry: Registry
) -> list[Task]:
    """The task of one isotherm for McAllister's models; of any sets of a system for the others."""
    x1, _, g = _points(datasets)
    if not len(x1):
        cause = "viscosity and density are not both known, of the mixtures and the pure liquids"
        raise ThermodbError(cause, excess.NO_PURE_VALUES)
    components = tuple(
        registry.having(compound, ["molar_mass"]) for compound in datasets[0].components
    )
    chosen = {"property": "viscosity", "values": digest([f"{value:.9g}" for value in g])}
    if model not in MCALLISTER:
        having = [dataset for dataset in datasets if len(_points([dataset])[0])]
        task = new_task(model, having, components, "constant", options, 0.0, chosen, registry)
        task.require_points(len(x1))
        return [task]
    if np.ptp(temperatures(datasets)) > ONE_TEMPERATURE:
        raise ThermodbError(f"{model} describes one isotherm", "Select one, without --joint.")
    if supported_terms(x1) < len(MCALLISTER[model]):
        raise ThermodbError(
            f"{len(x1)} mixtures are too few for {model}", "Choose a simpler model."
        )
    return [
        Task(model, tuple(datasets), components, "isothermal", {}, chosen, None, searched=False)
    ]


def observed(task: Task, dataset: Dataset, space: Parametrisation, parameters: object) -> Observed:
    """The relative deviations in viscosity, for a group model."""
    x1, T, g = _points([dataset])
    return Observed(
        dataset.name,
        viscosity.group_block(space, np.array([x1, 1 - x1]), T, g),
        len(T),
        len(T),
        0.01,
    )


def evaluate(task: Task, parameters: Mapping[str, float], at_bounds: Sequence[str] = ()) -> Fit:
    """What a group model's parameters give."""
    parameters = {**parameters, **task.fixed}
    found = [
        task.system.liquid(parameters, d.values["T"]).excess_gibbs(d.fractions("x{}"))
        for d in task.datasets
    ]
    return task.result(parameters, [], at_bounds, **_compared(task, found))


def _measured(dataset: Dataset) -> Array:
    """ΔG*E/RT, NaN for a pure liquid."""
    g = dataset.derived["dGE_act"] / (GAS_CONSTANT * dataset.values["T"])
    return np.where(dataset.fractions("x{}").max(0) < 1, g, np.nan)


def _points(datasets: Sequence[Dataset]) -> tuple[Array, Array, Array]:
    g = np.concatenate([_measured(dataset) for dataset in datasets])
    x1 = np.concatenate([dataset.values["x1"] for dataset in datasets])
    return x1[np.isfinite(g)], temperatures(datasets)[np.isfinite(g)], g[np.isfinite(g)]


def solve(task: Task) -> Fit:
    """McAllister's parameters, from a start that is nearly the solution."""
    names, (x1, _, g) = MCALLISTER[task.model], _points(task.datasets)
    basis = viscosity.mcallister_basis(x1, len(names) + 1)
    residuals = viscosity.mcallister_block(basis, g)
    space = Variables.of([(-100, 100)] * len(names), [(-1, 1)] * len(names))
    theta = minimise(
        residuals, space, Population.of(np.linalg.lstsq(basis, g)[0][None]), 50, 1e-12
    ).theta[0]
    pure = [
        np.nanmean(np.concatenate([d.derived[f"etaV{i}_pure"] for d in task.datasets]))
        for i in (1, 2)
    ]
    masses = np.array([compound.number("molar_mass") for compound in task.components]) / 1e3
    nu = 1e6 * viscosity.cluster_viscosities(theta, np.array(pure), masses)
    spread = covariance_of(residuals, theta)
    covariance = spread.matrix * np.outer(nu, nu)
    found = [
        viscosity.mcallister_basis(d.values["x1"], len(names) + 1) @ theta for d in task.datasets
    ]
    rows = zip(names, nu.tolist(), np.sqrt(np.diag(covariance)).tolist(), strict=True)
    compared = _compared(task, found)
    compared["results"]["degrees_of_freedom"] = spread.freedom
    return task.record(
        verdict="valid",
        parameters=[Parameter(*row) for row in rows],
        covariance=covariance,
        **compared,
    )


def _compared(task: Task, calculated: Sequence[Array]) -> dict[str, Any]:
    """The fields of a record. The deviation is PDmax: the mean one, in per cent of the largest viscosity."""
    parts, squares = [], 0.0
    for dataset, g in zip(task.datasets, calculated, strict=True):
        ratio, eta = np.exp(g - _measured(dataset)), dataset.values.get("viscosity", np.nan * g)
        known = np.isfinite(ratio)
        gap = np.abs(ratio - 1)[known] * eta[known]
        deviation = float(100 * gap.mean() / np.nanmax(eta)) if known.any() else np.nan
        squares += float(((ratio - 1)[known] ** 2).sum())
        parts.append(FitPart.of(dataset, deviation, {"viscosity": ratio * eta}, {}, []))
    mean = float(np.mean([part.deviation for part in parts if part.deviation is not None]))
    return {
        "property": "viscosity",
        "objective": "relative",
        "objective_value": squares,
        "deviation": mean,
        "parts": parts,
        "results": {},
    }
