"""Fitting a selection: plan every task, skip those already done, store results as they come."""

import time
from collections.abc import Sequence

from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.activity import MODELS
from thermodb.records import Fit
from thermodb.store import fits
from thermodb.table import Table
from thermodb.workflows.fitting.kinds import FITTERS, fitter, solve
from thermodb.workflows.fitting.task import FitOptions, Task
from thermodb.workflows.parallel import run_all
from thermodb.workflows.workspace import Workspace

_SAVE_EVERY = 10.0  # seconds: the most work that an interruption can lose


def fit_selection(
    space: Workspace,
    models: str | Sequence[str],
    where: str | None,
    options: FitOptions,
    jobs: int | None = None,
) -> Table:
    """Fit each model to each selected dataset. One row for each fit, new or not."""
    written = [models] if isinstance(models, str) else models
    names = [one_of(m.strip(), MODELS, "model") for text in written for m in text.split(",")]
    tasks, failures = _plan(space, list(dict.fromkeys(names)), where, options)
    with space.store.reading() as session:
        done = fits.keys(session)
    new = [task for task in tasks if task.key not in done]
    if len(new) < len(tasks):
        space.feedback.note(f"{len(tasks) - len(new)} of {len(tasks)} fits are stored already")
    failures += _solve_all(space, new, jobs)
    with space.store.reading() as session:
        table = fits.summary(session, [task.key for task in tasks])
    if invalid := [str(row["fit_id"]) for row in table.records() if not row["valid"]]:
        which = ", ".join(invalid[:10]) + (" and more" if len(invalid) > 10 else "")
        space.feedback.warn(f"no valid parameters were found for fit {which}; stored as invalid")
    return Table(table.columns, table.rows, failures)


def _plan(
    space: Workspace, models: list[str], where: str | None, options: FitOptions
) -> tuple[list[Task], list[ThermodbError]]:
    selected = space.datasets(where, list(FITTERS))
    registry = space.registry()
    tasks, failures = [], []
    for dataset in selected:
        for model in models:
            try:
                tasks.append(fitter([dataset]).plan([dataset], model, options, registry))
            except UsageError:
                raise
            except ThermodbError as error:
                failures.append(error.at(f"{dataset.name}, {model}"))
    return tasks, failures


def _solve_all(space: Workspace, tasks: list[Task], jobs: int | None) -> list[ThermodbError]:
    failures: list[ThermodbError] = []
    waiting: list[Fit] = []
    saved = time.monotonic()
    results = space.feedback.track(run_all(solve, tasks, jobs), "Fitting", len(tasks))
    try:
        for result, task in zip(results, tasks, strict=True):
            if isinstance(result, ThermodbError):
                failures.append(result.at(task.label))
            else:
                waiting.append(result)
            if time.monotonic() - saved > _SAVE_EVERY:
                _save(space, waiting)
                saved = time.monotonic()
    except KeyboardInterrupt:
        _save(space, waiting)
        raise
    _save(space, waiting)
    return failures


def _save(space: Workspace, waiting: list[Fit]) -> None:
    if waiting:
        with space.store.writing() as session:
            fits.save(session, waiting)
        waiting.clear()
