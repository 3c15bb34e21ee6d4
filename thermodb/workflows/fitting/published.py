"""Parameters that a source prints, judged as our own are."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from thermodb.compounds import Registry
from thermodb.records import Dataset, Fit, FitPart, Source, digest
from thermodb.workflows.fitting.kinds import fitter
from thermodb.workflows.fitting.task import FitOptions


@dataclass(frozen=True)
class Published:
    """A parameter set as it is printed."""

    datasets: Sequence[str]
    model: str
    parameters: Mapping[str, float]
    options: Mapping[str, Any]
    source: Source | None
    figures: Mapping[str, float] = field(default_factory=dict)
    """What the source says of it, such as its deviation."""
    points: Mapping[int, Mapping[str, float]] = field(default_factory=dict)
    """The calculated values that the source prints, by point."""


def judge_published(
    published: Published, datasets: Sequence[Dataset], registry: Registry, known: Collection[str]
) -> Fit | None:
    """The record of published parameters; None if its key is among those `known`."""
    module = fitter(datasets)
    datasets = [replace(d, components=tuple(map(registry.own, d.components))) for d in datasets]
    task = module.plan(datasets, published.model, FitOptions(**published.options), registry)
    task = replace(task, seed=None)
    key = digest("published", task.key, dict(published.parameters))
    if key in known:
        return None
    fit: Fit = module.evaluate(task, published.parameters)
    return replace(
        fit,
        fit_key=key,
        origin="published",
        source=published.source,
        published=published.figures,
        parts=[_with_printed(part, published) for part in fit.parts],
    )


def _with_printed(part: FitPart, published: Published) -> FitPart:
    quantities = dict.fromkeys(q for values in published.points.values() for q in values)
    columns = {
        quantity: [published.points.get(point, {}).get(quantity, math.nan) for point in part.points]
        for quantity in quantities
    }
    return replace(part, published=columns)
