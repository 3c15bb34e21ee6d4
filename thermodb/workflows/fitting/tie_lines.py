"""Fits to tie lines: from datasets to the regression, and from its result to a record."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError
from thermodb.numerics.activity import MODELS
from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.equilibrium.diagram import phase_diagram
from thermodb.numerics.equilibrium.miscibility import Miscibility, infer_miscibility, pair_label
from thermodb.numerics.equilibrium.two_liquids import distribution, is_resolved, two_liquids
from thermodb.numerics.regression.lle import Assessment, assess
from thermodb.numerics.regression.lle_objective import TieLineSet
from thermodb.numerics.regression.parametrisation import Parametrisation
from thermodb.numerics.regression.tie_lines import TieLines, composition_block
from thermodb.records import Curve, Dataset, Fit, FitPart
from thermodb.workflows.fitting.cloud_points import gap_diagram
from thermodb.workflows.fitting.observed import Observed, stated
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import (
    ONE_TEMPERATURE,
    Task,
    bare,
    new_task,
    temperature_form,
)
from thermodb.workflows.splits import parse_splits

ALPHA = 0.2
_TYPES = {1: "type I", 2: "type II", 3: "type III"}


def unsuited(dataset: Dataset, model: str) -> str | None:
    """Why the model cannot describe the dataset, if so."""
    most = MODELS[model].max_components or len(dataset.components)
    if len(dataset.components) > most:
        return f"it is for {most} components"
    return None if MODELS[model].can_split else "it cannot describe two liquids"


def plan(
    datasets: Sequence[Dataset], model: str, options: FitOptions, registry: Registry
) -> list[Task]:
    """The task of fitting one set of tie lines."""
    (dataset,) = datasets
    n, data = len(dataset.components), _tie_lines(dataset)
    if np.abs(data.x[0] - data.x[1]).max() < 1e-6:
        raise ThermodbError("the two phases are equal in every row", "Check the columns.")
    declared = options.splits or dataset.splits
    miscibility = parse_splits(declared, n) if declared else infer_miscibility(data.closed)
    chosen = {
        "may_split": [pair_label(pair) for pair in miscibility.allowed],
        "must_split": [pair_label(pair) for pair in miscibility.required],
        "splits_from": "declared" if declared else "inferred",
    }
    form = temperature_form(datasets, options, "linear")
    return [new_task(model, datasets, bare(dataset), form, options, ALPHA, chosen, registry)]


def set_of(task: Task, space: Parametrisation, place: Index) -> TieLineSet:
    """The task's tie lines, for the search."""
    return TieLineSet(
        space, place, _tie_lines(task.datasets[0]), _miscibility(task), None, task.between
    )


def observed(task: Task, dataset: Dataset, space: Parametrisation, parameters: object) -> Observed:
    """Calculated minus measured mole fractions.

    The flash at the midpoint and the two sums leave n independent residuals in a tie line.
    """
    data = _tie_lines(dataset)
    known = [
        sigma for q in dataset.values if q[0] == "x" and (sigma := stated(dataset, q)) is not None
    ]
    sigma = np.sqrt(np.mean(np.square(known), axis=0)) if known else None
    return Observed(
        dataset.name, composition_block(space, data), len(data.T), data.x[0].size, 0.005, sigma
    )


def evaluate(task: Task, parameters: Mapping[str, float], at_bounds: Sequence[str] = ()) -> Fit:
    """Judge given parameters as fitted ones are judged."""
    values, data = task.system.in_order({**task.fixed, **parameters}), _tie_lines(task.datasets[0])
    return record(task, assess(task.system, values, data, _miscibility(task), task.between))


def bands(
    task: Task, dataset: Dataset, curves: Sequence[Curve], replicates: Sequence[Mapping[str, float]]
) -> list[Curve]:
    """Where 95 % of the replicates put each end of the binodal's tie lines."""
    found, T = [], float(dataset.values["T"].mean())
    for curve in (curve for curve in curves if curve.curve == "binodal"):
        x = np.array([[curve.values[f"x{i}_{phase}"] for i in (1, 2, 3)] for phase in ("I", "II")])
        x = x[..., is_resolved(x)]
        flashed = [
            two_liquids(task.system.liquid(own, T), x.mean(0), distribution(*x)).x
            for own in replicates
        ]
        outward = x - x.mean(0)
        lengths = ((np.array(flashed) - x.mean(0)) * outward).sum(2) / (outward**2).sum(1)
        for name, share in zip(
            ("inner", "outer"), np.percentile(lengths, [2.5, 97.5], axis=0), strict=True
        ):
            ends = (x.mean(0) + share[:, None] * outward).clip(0)
            found.append(
                Curve(
                    f"binodal-{name}", _by_quantity(ends / ends.sum(1, keepdims=True)), curve.branch
                )
            )
    return found


def _tie_lines(dataset: Dataset) -> TieLines:
    x = np.array([dataset.fractions("x{}_I"), dataset.fractions("x{}_II")])
    return TieLines(x, dataset.values["T"], dataset.points)


def _miscibility(task: Task) -> Miscibility:
    allowed, required = (
        tuple((int(label[0]) - 1, int(label[2]) - 1) for label in task.options[key])
        for key in ("may_split", "must_split")
    )
    return Miscibility(allowed, required)


def record(task: Task, found: Assessment) -> Fit:
    """The record of judged parameters, with their diagram unless they were only given."""
    (dataset,) = task.datasets
    T = dataset.values["T"]
    curves: list[Curve] = []
    results: dict[str, float] = {}
    if task.seed is not None and len(task.components) == 3 and np.ptp(T) <= ONE_TEMPERATURE:
        curves, results = _diagram(task, found, float(T.mean()))
    elif len(task.components) == 2:
        curves, results = gap_diagram(partial(task.system.liquid, found.parameters), T, task.form)
    calculated = _by_quantity(found.x) | {"tpd": found.distance.tolist()}
    return task.result(
        found.parameters,
        found.faults,
        found.at_bounds,
        _assumed(task),
        objective="composition",
        objective_value=found.x.size * found.deviation**2,
        deviation=found.deviation,
        parts=[FitPart.of(dataset, found.deviation, calculated, results, curves)],
    )


def _diagram(task: Task, found: Assessment, T: float) -> tuple[list[Curve], dict[str, float]]:
    diagram = phase_diagram(task.system.liquid(found.parameters, T))
    curves = []
    for branch, region in enumerate(diagram.regions, 1):
        curves.append(Curve("binodal", _by_quantity(region.tie_lines), branch))
        curves.append(Curve("spinodal", _by_quantity(region.spinodal), branch))
        if len(region.plait_points):
            curves.append(Curve("plait-point", _one_phase(region.plait_points.T), branch))
    for branch, triangle in enumerate(diagram.triangles, 1):
        curves.append(Curve("three-liquids", _one_phase(triangle.T), branch))
    return curves, {"two_phase_area": diagram.area} if diagram.complete else {}


def _one_phase(x: Array, suffix: str = "") -> dict[str, list[float]]:
    return {f"x{i}{suffix}": values.tolist() for i, values in enumerate(x, 1)}


def _by_quantity(x: Array) -> dict[str, list[float]]:
    return _one_phase(x[0], "_I") | _one_phase(x[1], "_II")


def _assumed(task: Task) -> list[str]:
    """What the verdict takes for granted about the binaries."""
    if len(task.components) == 2:
        return []
    allowed, required = task.options["may_split"], task.options["must_split"]
    kind = f"{_TYPES[len(allowed)]} " if len(task.components) == 3 else ""
    pairs = ", ".join(pair if pair in required else f"perhaps {pair}" for pair in allowed)
    return [f"{kind}{task.options['splits_from']} (splitting: {pairs})"]
