"""Fitting a selection: plan every task, skip those already done, store results as they come."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.activity import MODELS
from thermodb.numerics.regression.parametrisation import ISOTHERMAL
from thermodb.records import Dataset, Fit
from thermodb.store import fits
from thermodb.table import Table
from thermodb.workflows.fitting import given
from thermodb.workflows.fitting.kinds import FITTERS, fitter, solve
from thermodb.workflows.fitting.task import FitOptions, Task, label_of
from thermodb.workflows.liquids import Parameters
from thermodb.workflows.parallel import compute_and_store, workers_for
from thermodb.workflows.workspace import Workspace


def fit_selection(
    space: Workspace,
    models: str | Sequence[str],
    where: str | None,
    options: FitOptions,
    jobs: int | None = None,
) -> Table:
    """Fit each model to each selected dataset, or system. One row for each fit, new or not."""
    written = [
        m.strip()
        for text in ([models] if isinstance(models, str) else models)
        for m in text.split(",")
    ]
    every = written == ["all"]
    names = (
        list(MODELS)
        if every
        else [one_of(model, MODELS, "model") for model in dict.fromkeys(written)]
    )
    groups = grouped(space.datasets(where, list(FITTERS)), options.joint)
    registry = space.registry()
    tasks, failures = [], []
    for datasets, model in ((datasets, model) for datasets in groups for model in names):
        try:
            tasks.append(fitter(datasets).plan(datasets, model, options, registry))
        except UsageError:
            raise
        except ThermodbError as error:
            failures.append(error.at(label_of(datasets, model)))
    if every and tasks:  # "all" means all that suit
        for failure in failures:
            space.feedback.note(f"left out {failure}")
        failures = []
    table = made(space, solve, tasks, "Fitting", jobs)
    if invalid := [str(row["fit_id"]) for row in table.records() if not row["valid"]]:
        which = ", ".join(invalid[:10]) + (" and more" if len(invalid) > 10 else "")
        space.feedback.warn(f"no valid parameters were found for fit {which}; stored as invalid")
    _predict_other_sets(space, tasks, registry, jobs)
    return replace(table, failures=[*failures, *table.failures])


def grouped(datasets: Sequence[Dataset], joint: bool) -> list[list[Dataset]]:
    """The datasets that are fitted together, each numbered as the first of its group."""
    if not joint:
        return [[dataset] for dataset in datasets]
    systems: dict[object, list[Dataset]] = {}
    for dataset in datasets:
        key = dataset.kind, frozenset(compound.name for compound in dataset.components)
        systems.setdefault(key, []).append(dataset)
    return [[d.renumbered(group[0].components) for d in group] for group in systems.values()]


def made(
    space: Workspace,
    work: Callable[[Any], Fit],
    planned: Sequence[Any],
    label: str,
    jobs: int | None,
) -> Table:
    """The summary of planned tasks or evaluations, after making those that are not stored yet."""
    with space.store.reading() as session:
        done = fits.keys(session)
    new = [job for job in planned if job.key not in done]
    if len(new) < len(planned) and work is solve:
        space.feedback.note(f"{len(planned) - len(new)} of {len(planned)} fits are stored already")
    failures = compute_and_store(space, work, fits.save, new, label, jobs)
    with space.store.reading() as session:
        return replace(fits.summary(session, [job.key for job in planned]), failures=failures)


def _predict_other_sets(
    space: Workspace, tasks: Sequence[Task], registry: Registry, jobs: int | None
) -> None:
    """Try each joint vapour-liquid fit on the sets of its system that it has not seen."""
    joint = [
        t
        for t in tasks
        if len(t.datasets) > 1 and t.form != ISOTHERMAL and t.datasets[0].kind == "vle"
    ]
    if not joint:
        return
    others = space.datasets(None, ["vle"])
    with space.store.reading() as session:
        ids = fits.summary(session, [task.key for task in joint]).column("fit_id")
        stored = {fit_id: fits.load(session, fit_id)[0] for fit_id in ids}
    planned = []
    for fit_id, fit in stored.items():
        seen, system = {part.dataset for part in fit.parts}, {c.name for c in fit.components}
        provenance = given.Provenance("predicted", parent_id=fit_id)
        for dataset in others:
            if dataset.name not in seen and {c.name for c in dataset.components} == system:
                try:
                    planned.append(
                        given.plan_evaluation(Parameters.of(fit), [dataset], registry, provenance)
                    )
                except ThermodbError as error:
                    space.feedback.note(f"{dataset.name} is not predicted: {error}")
    for failure in made(
        space, given.evaluate, planned, "Predicting", workers_for(planned, jobs, 100)
    ).failures:
        space.feedback.warn(str(failure))
