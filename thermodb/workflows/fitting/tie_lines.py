"""Fits to tie lines: from datasets to the regression, and from its result to a record."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError
from thermodb.numerics.activity import MODELS
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.diagram import phase_diagram
from thermodb.numerics.equilibrium.miscibility import Miscibility, infer_miscibility, pair_label
from thermodb.numerics.regression.lle import Assessment, assess, fit_tie_lines
from thermodb.numerics.regression.tie_lines import TieLines
from thermodb.records import Curve, Dataset, Fit, FitPart
from thermodb.workflows.fitting.cloud_points import gap_diagram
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
    if len(datasets) > 1:
        raise ThermodbError("tie lines are fitted set by set", "Leave out --joint.")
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
    task = new_task(model, datasets, bare(dataset), form, options, ALPHA, chosen, registry)
    unknowns, equations = task.space.size, n * len(data.T)
    if unknowns > equations and not options.given:
        registry.feedback.warn(
            f"{task.label}: {len(data.T)} tie lines cannot determine {unknowns} parameters; "
            "others would fit as well"
        )
    return [task]


def solve(task: Task) -> Fit:
    """Regress the parameters."""
    if not task.space.size:
        return evaluate(task, {})
    data = _tie_lines(task.datasets[0])
    found = fit_tie_lines(task.system, data, _miscibility(task), task.fixed, task.seed or 0)
    return _record(task, found, with_diagram=True)


def evaluate(task: Task, parameters: Mapping[str, float]) -> Fit:
    """Judge given parameters as fitted ones are judged."""
    data = _tie_lines(task.datasets[0])
    found = assess(
        task.system, task.system.in_order({**task.fixed, **parameters}), data, _miscibility(task)
    )
    return _record(task, found, with_diagram=task.seed is not None)


def _tie_lines(dataset: Dataset) -> TieLines:
    x = np.array([dataset.fractions("x{}_I"), dataset.fractions("x{}_II")])
    return TieLines(x, dataset.values["T"], dataset.points)


def _miscibility(task: Task) -> Miscibility:
    allowed, required = (
        tuple((int(label[0]) - 1, int(label[2]) - 1) for label in task.options[key])
        for key in ("may_split", "must_split")
    )
    return Miscibility(allowed, required)


def _record(task: Task, found: Assessment, with_diagram: bool) -> Fit:
    (dataset,) = task.datasets
    T = dataset.values["T"]
    curves: list[Curve] = []
    results: dict[str, float] = {}
    if with_diagram and len(task.components) == 3 and np.ptp(T) <= ONE_TEMPERATURE:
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
