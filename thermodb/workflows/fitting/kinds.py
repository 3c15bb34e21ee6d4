"""Which module fits which kind of data.

Each has `unsuited(dataset, model)`, `plan(datasets, model, options, registry)`, and
`evaluate(task, parameters)`. A task that is searched needs `observed(task, dataset, space, parameters)`
and may have `bands`; a linear one needs `solve(task)`.
"""

from types import ModuleType

from thermodb.numerics.activity import MODELS
from thermodb.numerics.mixtures.viscosity import GROUP_MODELS, MCALLISTER
from thermodb.records import Dataset
from thermodb.workflows.fitting import (
    cloud_points,
    excess,
    solids,
    tie_lines,
    vapour_liquid,
    viscosity,
)
from thermodb.workflows.fitting.task import Task

_EQUILIBRIA = {"lle": tie_lines, "vle": vapour_liquid, "sle": solids, "cloud": cloud_points}
_MIXTURES = {"redlich-kister": excess} | dict.fromkeys([*MCALLISTER, *GROUP_MODELS], viscosity)

FITTED_KINDS = (*_EQUILIBRIA, "mixture")
MODEL_NAMES = tuple(dict.fromkeys([*MODELS, *_MIXTURES]))


def module_for(kind: str, model: str) -> ModuleType:
    """The module for a model that suits this kind of data."""
    return _MIXTURES[model] if kind == "mixture" else _EQUILIBRIA[kind]


def fitter(task: Task) -> ModuleType:
    """The module for a task."""
    return module_for(task.datasets[0].kind, task.model)


def unsuited(dataset: Dataset, model: str) -> str | None:
    """Why the model cannot describe the dataset, if so."""
    if model not in (_MIXTURES if dataset.kind == "mixture" else MODELS):
        return f"it is no model for {dataset.kind} data"
    reason: str | None = module_for(dataset.kind, model).unsuited(dataset, model)
    return reason
