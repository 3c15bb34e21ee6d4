"""Fits to solubilities: the temperature at which each liquid is saturated with its solid."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError
from thermodb.numerics.activity import MODELS
from thermodb.numerics.arrays import GAS_CONSTANT, Array
from thermodb.numerics.equilibrium.bubble_dew import Liquid
from thermodb.numerics.equilibrium.solids import Solid, eutectic, liquidus
from thermodb.numerics.equilibrium.validity import Fault
from thermodb.numerics.regression.blocks import Block, weighted
from thermodb.numerics.regression.one_liquid import splits_at, stable_block
from thermodb.numerics.regression.parametrisation import Parametrisation
from thermodb.numerics.regression.solubility import solubility_block
from thermodb.records import Compound, Curve, Dataset, Fit, FitPart
from thermodb.workflows.fitting.observed import Observed, stated
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, new_task, temperature_form

ALPHA = 0.3
MELTING = ("Tm", "Hfus")
_JUMP = 5.0  # K
_HELD_POINTS = 12
_HELD_WEIGHT = 300.0  # K for a liquid as unstable as an ideal one is stable


def unsuited(dataset: Dataset, model: str) -> str | None:
    """Why the model cannot describe the dataset, if so."""
    return None if model in MODELS else "it is no activity model"


def plan(
    datasets: Sequence[Dataset], model: str, options: FitOptions, registry: Registry
) -> list[Task]:
    """The task of fitting one set, or several of one system together."""
    solids = {_solid_name(dataset) for dataset in datasets}
    if options.fit_melting and len(solids) > 1:
        raise ThermodbError("--fit-melting is for one solid", "Select the sets of one.")
    binary = len(datasets[0].components) == 2
    components = []
    for compound in datasets[0].components:
        names = [
            *([] if options.fit_melting else MELTING),
            *(["dCp"] if options.heat_capacity else []),
        ]
        # The other component's melting data are not needed, but give the eutectic.
        known = binary and all(registry.constant(compound, name) for name in MELTING)
        components.append(
            registry.having(compound, names if compound.name in solids else MELTING * known)
        )
    chosen = {"fit_melting": options.fit_melting, "miscible": options.miscible and binary}
    form = temperature_form(datasets, options, "constant")
    task = new_task(model, datasets, components, form, options, ALPHA, chosen, registry)
    mixtures = sum(int((d.fractions("x{}").max(0) < 1).sum()) for d in datasets)
    task.require_points(mixtures - 2 * options.fit_melting)
    return [task]


def solid_of(compound: Compound, index: int, parameters: Mapping[str, float]) -> Solid:
    """A compound's crystal, from its constants or from fitted melting data."""
    Tm, enthalpy = (
        compound.number(name) if name in compound.constants else parameters.get(name, 1.0)
        for name in MELTING
    )
    return Solid(
        index, Tm, enthalpy, compound.number("dCp") if "dCp" in compound.constants else 0.0
    )


def melting_data(variables: Array) -> dict[str, float]:
    """Tm and Hfus from the two variables that stand for them."""
    return {"Tm": float(variables[0]), "Hfus": float(np.exp(variables[1]))}


def observed(task: Task, dataset: Dataset, space: Parametrisation, parameters: object) -> Observed:
    """Calculated minus measured temperature."""
    (x, T, used), solid = _points(task, dataset), _solid(task, dataset, {})
    u_T, u_x = stated(dataset, "T", used), stated(dataset, f"x{solid.index + 1}", used)
    sigma = u_T
    if (
        u_x is not None and not task.options["fit_melting"]
    ):  # through the ideal slope of the liquidus
        sigma = np.hypot(
            0.0 if u_T is None else u_T, u_x / x[solid.index] * GAS_CONSTANT * T**2 / solid.enthalpy
        )
    block = solubility_block(space, solid, x, T)
    return Observed(
        dataset.name, block, len(T), len(T), 1.0, sigma, lambda gap: float(np.abs(gap).mean())
    )


def one_liquid(task: Task, dataset: Dataset, space: Parametrisation) -> Block:
    """The condition that the measured liquids, or a spread of them, do not split."""
    x, T, _ = _points(task, dataset)
    order = np.argsort(x[_solid(task, dataset, {}).index], kind="stable")
    rows = order[np.unique(np.linspace(0, len(T) - 1, _HELD_POINTS, dtype=int))]
    return weighted(stable_block(space, x[:, rows], T[rows]), np.array([_HELD_WEIGHT]))


def bands(
    task: Task, dataset: Dataset, curves: Sequence[Curve], replicates: Sequence[Mapping[str, float]]
) -> list[Curve]:
    """Where 95 % of the replicates put the liquidus."""
    found = []
    for curve in curves:
        x, start = np.array([curve.values["x1"], curve.values["x2"]]), np.array(curve.values["T"])
        lines = [
            liquidus(partial(task.system.liquid, own), _solid(task, dataset, own), x, start)[0]
            for own in replicates
        ]
        for name, T in zip(("low", "high"), np.percentile(lines, [2.5, 97.5], axis=0), strict=True):
            found.append(Curve(f"liquidus-{name}", {"x1": x[0], "x2": x[1], "T": T}))
    return found


def evaluate(task: Task, parameters: Mapping[str, float], at_bounds: Sequence[str] = ()) -> Fit:
    """What the parameters give for the data, and whether they are valid."""
    parameters = {**parameters, **task.fixed}
    liquid = partial(task.system.liquid, parameters)
    parts, faults, gaps = [], [], []
    for dataset in task.datasets:
        x, T, used = _points(task, dataset)
        solid = _solid(task, dataset, parameters)
        calculated = np.full(len(used), np.nan)
        calculated[used] = liquidus(liquid, solid, x, T)[0]
        faults += splits_at(task.system, parameters, x, T)
        if lost := dataset.points[used & np.isnan(calculated)].tolist():
            faults.append(
                (float(T[0]), Fault("no-liquidus", f"no liquidus at point {str(lost)[1:-1]}"))
            )
        gaps.append(np.array([calculated[used] - T, T]))
        figures = _figures(*gaps[-1])
        curves = _curves(liquid, solid, x, T)
        faults += [fault for curve in curves for fault in _jumps(curve, x)]
        parts.append(
            FitPart.of(dataset, figures["mean_abs_dT_K"], {"T": calculated}, figures, curves)
        )
    gap, T = np.hstack(gaps)
    results = _figures(gap, T) | _eutectic(task, liquid, parameters)
    return task.result(
        parameters,
        faults,
        at_bounds,
        objective="temperature",
        objective_value=float(np.nansum(gap**2)),
        deviation=results["mean_abs_dT_K"],
        parts=parts,
        results=results,
    )


def _solid_name(dataset: Dataset) -> str:
    return dataset.roles.get("solid", dataset.components[0].name)


def _solid(task: Task, dataset: Dataset, parameters: Mapping[str, float]) -> Solid:
    index = [compound.name for compound in task.components].index(_solid_name(dataset))
    return solid_of(task.components[index], index, parameters)


def _points(task: Task, dataset: Dataset) -> tuple[Array, Array, Array]:
    """The liquids that hold any of the solid, their temperatures, and which points those are."""
    x = dataset.fractions("x{}")
    used = x[_solid(task, dataset, {}).index] > 0
    return (x / x.sum(0))[:, used], dataset.values["T"][used], used


def _figures(gap: Array, T: Array) -> dict[str, float]:
    known = np.isfinite(gap)
    size = np.abs(gap[known]) if known.any() else np.full(1, np.nan)
    relative = size / T[known] if known.any() else size
    return {"mean_abs_dT_K": float(size.mean()), "PD_T_percent": float(100 * relative.mean())}


def _curves(liquid: Liquid, solid: Solid, x: Array, T: Array) -> list[Curve]:
    if len(x) > 2:
        return []
    own = x[solid.index]
    share = np.geomspace(0.8 * own.min(), min(1.25 * own.max(), 1.0), 40)
    z = np.array([share, 1 - share])[:: 1 if solid.index == 0 else -1]
    start = np.interp(share, np.sort(own), T[np.argsort(own)])
    return [Curve("liquidus", {"x1": z[0], "x2": z[1], "T": liquidus(liquid, solid, z, start)[0]})]


def _jumps(curve: Curve, x: Array) -> list[tuple[float, Fault]]:
    """Parameters that vary steeply with temperature can meet the points on separate liquidus lines."""
    x1, T = np.array(curve.values["x1"]), np.array(curve.values["T"])
    inside = (x[0].min() <= x1) & (x1 <= x[0].max()) & np.isfinite(T)
    x1, T = x1[inside], T[inside]
    steps = np.abs(np.diff(T))
    if len(steps) < 10 or steps.max() < max(_JUMP, np.ptp(T) / 2):
        return []
    k = int(steps.argmax())
    message = f"the liquidus jumps by {steps[k]:.0f} K near x1 = {x1[k]:.2g}"
    return [(float(T[k]), Fault("no-liquidus", message))]


def _eutectic(task: Task, liquid: Liquid, parameters: Mapping[str, float]) -> dict[str, float]:
    solids = {_solid_name(dataset) for dataset in task.datasets}
    if len(task.components) > 2 or any(
        "Tm" not in c.constants and c.name not in solids for c in task.components
    ):
        return {}
    x1, T = eutectic(liquid, *(solid_of(c, k, parameters) for k, c in enumerate(task.components)))
    return {"eutectic_x1": x1, "eutectic_T_K": T}
