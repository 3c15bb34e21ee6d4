"""Fitting a selection: plan every task, skip those already done, store results as they come."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from scipy.special import stdtrit

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError
from thermodb.numerics.regression.parametrisation import ISOTHERMAL
from thermodb.records import Fit
from thermodb.store import fits, mixtures
from thermodb.table import Table
from thermodb.workflows.fitting import given, regression
from thermodb.workflows.fitting.constraints import Constraints
from thermodb.workflows.fitting.kinds import FITTED_KINDS, fitter
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.planning import plan_tasks
from thermodb.workflows.fitting.task import Task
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
    models = [models] if isinstance(models, str) else list(models)
    table = fit_requests(space, [(models, where, options)], jobs)
    if models != ["all"]:  # among all models, some are bound to fail
        rows = table.records()
        invalid, loose = [r for r in rows if not r["valid"]], [r for r in rows if r["undetermined"]]
        _warn(space, "no valid parameters were found, so they are stored as invalid", invalid)
        _warn(space, "the data do not determine every parameter, so use them only as a set", loose)
    return table


def fit_requests(
    space: Workspace,
    requests: Sequence[tuple[Sequence[str], str | None, FitOptions]],
    jobs: int | None,
) -> Table:
    """Make the fits of several (models, where, options) in one batch, which keeps every core busy."""
    registry = space.registry()
    tasks: list[Task] = []
    failures: list[ThermodbError] = []
    for models, where, options in requests:
        options = replace(options, group_table=own_table(space, options.group_table))
        datasets = space.datasets(where, FITTED_KINDS)
        with space.store.reading() as session:
            datasets = mixtures.with_derived(session, datasets)
        planned, refused = plan_tasks(datasets, models, Constraints.of(space, registry, options))
        tasks, failures = [*tasks, *planned], [*failures, *refused]
    # A worker takes a second to start, which is several searches or a thousand linear fits.
    searched = sum(len(task.datasets) for task in tasks if task.searched)
    workers = workers_for(tasks, jobs, 0 if searched > 6 else 3000)
    table = made(space, solve, tasks, "Fitting", workers)
    _predict_other_sets(space, tasks, registry, jobs)
    return replace(table, failures=[*failures, *table.failures])


def solve(task: Task) -> Fit:
    """Make one fit. This runs in a worker, away from the database."""
    fit: Fit = (regression if task.searched else fitter(task)).solve(task)
    freedom = fit.results.get("degrees_of_freedom", 0)
    factor = {"student_t_95": float(stdtrit(freedom, 0.975))} if freedom > 0 else {}
    return replace(fit, results={**fit.results, **factor})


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


def _warn(space: Workspace, message: str, rows: Sequence[dict[str, Any]]) -> None:
    which = [
        f"{row['model']} for {row['dataset'] or 'the joint fit ' + str(row['fit_id'])}"
        for row in rows
    ]
    if which:
        more = f" and {len(which) - 3} more" if len(which) > 3 else ""
        space.feedback.warn(f"{message}: {', '.join(which[:3])}{more}")


def _predict_other_sets(
    space: Workspace, tasks: Sequence[Task], registry: Registry, jobs: int | None
) -> None:
    """Try each joint vapour-liquid fit on the sets of its system that it has not seen."""
    joint = [
        task
        for task in tasks
        if len(task.datasets) > 1 and task.datasets[0].kind == "vle" and not task.members
        if task.form != ISOTHERMAL and not by_groups(task.model)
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
