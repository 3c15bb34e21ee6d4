"""Parameters that were not fitted to the data at hand, judged as fitted ones are."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from thermodb.compounds import Registry
from thermodb.numerics.activity import MODELS
from thermodb.records import Dataset, Fit, FitPart, Source, digest
from thermodb.workflows.fitting import excess
from thermodb.workflows.fitting.kinds import fitter, module_for
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task
from thermodb.workflows.liquids import Parameters

_INHERITED = ("vapour", "terms")


@dataclass(frozen=True)
class Provenance:
    """Where parameters are from, and what their source says of them."""

    origin: str
    source: Source | None = None
    parent_id: int | None = None
    figures: Mapping[str, float] = field(default_factory=dict)
    points: Mapping[int, Mapping[str, float]] = field(default_factory=dict)
    """The calculated values that the source prints, by point."""


@dataclass(frozen=True)
class Evaluation:
    """Given parameters, to be evaluated on some datasets."""

    task: Task
    values: Mapping[str, float]
    provenance: Provenance

    @property
    def key(self) -> str:
        """Equal keys mean equal results."""
        source = self.provenance.source and self.provenance.source.citation
        origin = [self.provenance.origin, self.provenance.parent_id, source]
        return digest(self.task.key, dict(self.values), origin)

    @property
    def label(self) -> str:
        """What messages call it."""
        return self.task.label


def plan_evaluation(
    given: Parameters,
    datasets: Sequence[Dataset],
    registry: Registry,
    provenance: Provenance,
    **options: Any,
) -> Evaluation:
    """Parameters with datasets of some or all of their components, in any order."""
    given = given.restricted([compound.name for compound in datasets[0].components])
    inherited = {key: given.options[key] for key in _INHERITED if key in given.options}
    chosen = FitOptions(**inherited | options, temperature_form=given.form, given=True)
    datasets = [dataset.renumbered(given.components) for dataset in datasets]
    (task,) = module_for(datasets[0].kind, given.model).plan(
        datasets, given.model, chosen, registry
    )
    # The model's own constants are part of the parameters, whatever is stored now.
    needs = (*MODELS[given.model].needs, *MODELS[given.model].intercept_needs)
    components = tuple(
        replace(
            now,
            constants={**now.constants, **{k: v for k, v in then.constants.items() if k in needs}},
        )
        for now, then in zip(task.components, given.components, strict=True)
    )
    fixed = {name: given.values[name] for name in task.fixed}
    return Evaluation(replace(task, components=components, fixed=fixed), given.values, provenance)


def plan_series(
    values: Mapping[str, float],
    dataset: Dataset,
    registry: Registry,
    provenance: Provenance,
    name: str,
) -> Evaluation:
    """Redlich-Kister coefficients of one excess property of one isotherm."""
    options = FitOptions(property=name, terms=len(values), given=True)
    (task,) = excess.plan([dataset], "redlich-kister", options, registry)
    return Evaluation(task, values, provenance)


def evaluate(evaluation: Evaluation) -> Fit:
    """The record of the parameters on those data."""
    task, provenance = evaluation.task, evaluation.provenance
    fit: Fit = fitter(task).evaluate(task, evaluation.values)
    return replace(
        fit,
        fit_key=evaluation.key,
        origin=provenance.origin,
        source=provenance.source,
        parent_id=provenance.parent_id,
        published=provenance.figures,
        parts=[_with_printed(part, provenance.points) for part in fit.parts],
    )


def _with_printed(part: FitPart, printed: Mapping[int, Mapping[str, float]]) -> FitPart:
    quantities = dict.fromkeys(quantity for values in printed.values() for quantity in values)
    columns = {
        quantity: [printed.get(point, {}).get(quantity, math.nan) for point in part.points]
        for quantity in quantities
    }
    return replace(part, published=columns)
