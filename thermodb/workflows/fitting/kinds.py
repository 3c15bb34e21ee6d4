"""Which module fits which kind of data.

Each has `plan(datasets, model, options, registry)`, `solve(task)` and `evaluate(task, parameters)`.
"""

from collections.abc import Sequence
from types import ModuleType

from thermodb.records import Dataset, Fit
from thermodb.workflows.fitting import tie_lines, vapour_liquid
from thermodb.workflows.fitting.task import Task

FITTERS = {"lle": tie_lines, "vle": vapour_liquid}


def fitter(datasets: Sequence[Dataset]) -> ModuleType:
    """The module for these datasets."""
    return FITTERS[datasets[0].kind]


def solve(task: Task) -> Fit:
    """Make one fit. This runs in a worker, away from the database."""
    fit: Fit = fitter(task.datasets).solve(task)
    return fit
