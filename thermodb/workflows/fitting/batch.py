"""Fitting a selection: plan every task, skip those already done, store results as they come."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.regression.parametrisation import ISOTHERMAL
from thermodb.records import Dataset, Fit
from thermodb.store import fits, mixtures
from thermodb.table import Table
from thermodb.workflows.fitting import across, given
from thermodb.workflows.fitting.kinds import FITTED_KINDS, MODEL_NAMES, fitter, module_for, unsuited
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, label_of
from thermodb.workflows.groups import by_groups, own_table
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
    options = replace(options, group_table=own_table(space, options.group_table))
    datasets = space.datasets(where, FITTED_KINDS)
    with space.store.reading() as session:
        datasets = mixtures.with_derived(session, datasets)
    registry = space.registry()
    tasks, failures = _plan(
        datasets, [models] if isinstance(models, str) else models, options, registry
    )
    table = made(space, solve, tasks, "Fitting", jobs)
    invalid = [row for row in table.records() if not row["valid"]]
    if invalid and models not in ("all", ["all"]):  # among all models, some are bound to fail
        which = [f"{row['model']} for {row['dataset'] or 'the joint fit'}" for row in invalid]
        more = f" and {len(which) - 4} more" if len(which) > 4 else ""
        space.feedback.warn(
            f"no valid parameters were found: {', '.join(which[:4])}{more}; stored as invalid"
        )
    _predict_other_sets(space, tasks, registry, jobs)
    return replace(table, failures=[*failures, *table.failures])


def solve(task: Task) -> Fit:
    """Make one fit. This runs in a worker, away from the database."""
    fit: Fit = (across if task.members else fitter(task)).solve(task)
    return fit


def _plan(
    datasets: Sequence[Dataset], models: Sequence[str], options: FitOptions, registry: Registry
) -> tuple[list[Task], list[ThermodbError]]:
    """The tasks, and why others cannot be made. A model passes over the data that it is not meant for."""
    written = dict.fromkeys(model.strip() for text in models for model in text.split(","))
    every = list(written) == ["all"]
    names = (
        [m for m in MODEL_NAMES if not by_groups(m)]
        if every
        else [one_of(m, MODEL_NAMES, "model") for m in written]
    )
    if options.regress and not all(map(by_groups, names)):
        raise UsageError("--regress is for group-contribution models", "Leave it out.")
    tasks: list[Task] = []
    failures: list[ThermodbError] = []
    passed_over: list[ThermodbError] = []
    for group in grouped(datasets, options.joint or bool(options.regress)):
        for model in names:
            if reason := unsuited(group[0], model):
                passed_over.append(
                    ThermodbError(f"{model} is left out: {reason}", place=label_of(group, model))
                )
                continue
            try:
                tasks += module_for(group[0].kind, model).plan(group, model, options, registry)
            except UsageError:
                raise
            except ThermodbError as error:
                (passed_over if every else failures).append(error.at(label_of(group, model)))
    if not tasks and not failures:
        raise ThermodbError(
            passed_over[0].cause,
            passed_over[0].remedy or "Choose another model.",
            passed_over[0].place,
        )
    for cause, count in Counter(
        e.cause for e in passed_over if not (every and "no model for" in e.cause)
    ).items():
        registry.feedback.note(f"{cause} ({count} of the selection)")
    if options.regress:
        tasks = [
            across.plan(own) for model in names if (own := [t for t in tasks if t.model == model])
        ]
    return tasks, failures


def grouped(datasets: Sequence[Dataset], joint: bool) -> list[list[Dataset]]:
    """The datasets that are fitted together, each numbered as the first of its group."""
    if not joint:
        return [[dataset] for dataset in datasets]
    systems: dict[object, list[Dataset]] = {}
    for dataset in datasets:
        # Mixture properties of two sources differ by more than either's scatter.
        source = dataset.source if dataset.kind == "mixture" else None
        key = dataset.kind, source, frozenset(compound.name for compound in dataset.components)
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
    quick = all(job.label.endswith(("redlich-kister", "mcallister3", "mcallister4")) for job in new)
    failures = compute_and_store(
        space, work, fits.save, new, label, workers_for(new, jobs, 3000 * quick)
    )
    with space.store.reading() as session:
        return replace(fits.summary(session, [job.key for job in planned]), failures=failures)


def _predict_other_sets(
    space: Workspace, tasks: Sequence[Task], registry: Registry, jobs: int | None
) -> None:
    """Try each joint vapour-liquid fit on the sets of its system that it has not seen."""
    joint = [
        t
        for t in tasks
        if len(t.datasets) > 1
        and not by_groups(t.model)
        and t.form != ISOTHERMAL
        and t.datasets[0].kind == "vle"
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
