"""Fits to a binary's cloud points, and the gap that any binary fit of two liquids gives."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from thermodb.compounds import Registry
from thermodb.numerics.activity import MODELS
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.binary_gap import critical_points, gap
from thermodb.numerics.equilibrium.bubble_dew import Liquid
from thermodb.numerics.equilibrium.validity import Fault
from thermodb.numerics.regression.cloud_points import cloud_block
from thermodb.numerics.regression.parametrisation import ISOTHERMAL, Parametrisation
from thermodb.records import Curve, Dataset, Fit, FitPart
from thermodb.workflows.fitting.observed import Observed, rms
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, bare, new_task, temperature_form, temperatures

ALPHA = 0.2
_BEYOND = 60.0  # K on either side of the data within which a critical point is looked for
_ASTRAY = 0.2  # in mole fraction
_MISSED = 10.0  # K: a cloud point this far from the binodal is not described at all


def unsuited(dataset: Dataset, model: str) -> str | None:
    """Why the model cannot describe the dataset, if so."""
    if model not in MODELS or not MODELS[model].can_split:
        return "it cannot describe two liquids"
    return "cloud points are fitted for binaries only" if len(dataset.components) > 2 else None


def plan(
    datasets: Sequence[Dataset], model: str, options: FitOptions, registry: Registry
) -> list[Task]:
    """The task of fitting one set, or both branches of a gap together."""
    form = temperature_form(datasets, options, "linear")
    task = new_task(model, datasets, bare(datasets[0]), form, options, ALPHA, {}, registry)
    task.require_points(len(_points(task.datasets)[0]))
    return [task]


def observed(task: Task, dataset: Dataset, space: Parametrisation, parameters: object) -> Observed:
    """The distances from the binodal, in kelvin."""
    x1, T = _points([dataset])
    return Observed(dataset.name, cloud_block(space, x1, T), len(T), len(T), 1.0)


def evaluate(task: Task, parameters: Mapping[str, float], at_bounds: Sequence[str] = ()) -> Fit:
    """What the parameters give for the data, and whether they are valid."""
    parameters = {**parameters, **task.fixed}
    liquid = partial(task.system.liquid, parameters)
    space = task.space
    with np.errstate(all="ignore"):
        distances = cloud_block(space, *_points(task.datasets))(
            space.variables(parameters)[None]
        ).values[0]
        curves, results = gap_diagram(liquid, temperatures(task.datasets), task.form)
        parts, gaps = [], []
        for dataset in task.datasets:
            x1 = dataset.values["x1"]
            ends = gap(liquid, dataset.values["T"])[0]
            nearest = np.take_along_axis(ends, np.abs(ends - x1).argmin(0)[None], axis=0)[0]
            gaps.append(nearest - x1)
            parts.append(
                FitPart.of(dataset, rms(gaps[-1]), {"x1": nearest, "x2": 1 - nearest}, {}, curves)
            )
    faults = []
    deviation = rms(np.concatenate(gaps))
    # Either alone may be large: the deviation in x on a flat top, the distance on a steep branch.
    astray = deviation > _ASTRAY and rms(distances) > 1
    if astray or not np.median(np.abs(distances)) < _MISSED:
        message = "most cloud points lie far from any miscibility gap"
        faults.append((float(temperatures(task.datasets)[0]), Fault("no-split", message)))
    return task.result(
        parameters,
        faults,
        at_bounds,
        objective="distance",
        objective_value=float((distances**2).sum()),
        deviation=deviation,
        parts=parts,
        results=results | {"rms_distance_K": rms(distances)},
    )


def gap_diagram(
    liquid: Liquid, measured: Array, form: str, beyond: float = _BEYOND
) -> tuple[list[Curve], dict[str, float]]:
    """A binary's binodal over the measured temperatures and on to its nearest critical points."""
    if form == ISOTHERMAL:
        return [], {}
    low, high = float(measured.min()), float(measured.max())
    middle = float(np.median(measured))
    results: dict[str, float] = {}
    found = critical_points(liquid, max(low - beyond, 50.0), high + beyond)
    for point in sorted(found, key=lambda point: -abs(point.T - middle)):
        if point.upper == (middle < point.T):
            name = "UCST" if point.upper else "LCST"
            results |= {f"{name}_K": point.T, f"{name}_x1": point.x1}
    bottom, top = (
        results.get("LCST_K", low - beyond / 20),
        results.get("UCST_K", high + beyond / 20),
    )
    T = bottom + (top - bottom) * np.sin(np.linspace(0, np.pi / 2, 40)) ** 2
    x1, split = gap(liquid, T)
    closing = np.array([name in results for name in ("LCST_K", "UCST_K")])
    split[[0, -1]] |= closing
    x1 = np.where(split, x1, np.nan)
    return [
        Curve("gap", {"T": T, "x1_I": x1[0], "x2_I": 1 - x1[0], "x1_II": x1[1], "x2_II": 1 - x1[1]})
    ], results


def _points(datasets: Sequence[Dataset]) -> tuple[Array, Array]:
    x1 = np.concatenate([dataset.values["x1"] for dataset in datasets])
    mixed = (x1 > 0) & (x1 < 1)
    return x1[mixed], temperatures(datasets)[mixed]
