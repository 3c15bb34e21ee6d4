"""Running the consistency tests on a selection."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from thermodb.compounds import Registry
from thermodb.compounds.vapour import LEVELS
from thermodb.errors import ThermodbError, one_of
from thermodb.numerics.activity import MODELS
from thermodb.numerics.arrays import Array
from thermodb.numerics.consistency import Outcome, Subject, run_tests
from thermodb.numerics.consistency.van_ness import against
from thermodb.numerics.equilibrium.bubble_dew import bubble
from thermodb.numerics.regression.search import best_fit
from thermodb.numerics.regression.vapour_liquid import OBJECTIVES, vapour_liquid_block
from thermodb.records import Check, Dataset, digest
from thermodb.store import checks
from thermodb.table import Table
from thermodb.version import __version__
from thermodb.workflows.fitting import vapour_liquid
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, system_of
from thermodb.workflows.parallel import compute_and_store, workers_for
from thermodb.workflows.vapour import SATURATION_SOURCES, is_isobaric, measured, with_vapour
from thermodb.workflows.workspace import Workspace

_NOT_MEASURED = {
    "calculated-y": "y was calculated, not measured",
    "calculated": "the data were calculated, not measured",
}


@dataclass(frozen=True)
class CheckOptions:
    """What a user may choose about the tests."""

    vapour: str | None = None
    vapour_pressure: str | None = None
    model: str | None = None
    """Run just the direct test, with this model instead of the four-term series."""
    objective: str = "pressure"

    def __post_init__(self) -> None:
        known = {"vapour": LEVELS, "vapour_pressure": SATURATION_SOURCES, "model": MODELS}
        for key, words in (*known.items(), ("objective", OBJECTIVES)):
            if value := getattr(self, key):
                object.__setattr__(self, key, one_of(value, words, key.replace("_", " ")))
        if self.objective != "pressure" and not self.model:
            object.__setattr__(self, "model", "redlich-kister")


@dataclass(frozen=True)
class _Job:
    check: Check
    dataset: Dataset
    task: Task | None

    @property
    def label(self) -> str:
        return self.dataset.name


def check_selection(
    space: Workspace, where: str | None, options: CheckOptions, jobs: int | None = None
) -> Table:
    """Test every selected vapour-liquid set. One row for each set and test."""
    selected, registry = space.datasets(where, ["vle"]), space.registry()
    planned, failures = [], []
    for dataset in selected:
        try:
            planned.append(_plan(dataset, options, registry))
        except ThermodbError as error:
            failures.append(error.at(dataset.name))
    with space.store.reading() as session:
        done = checks.keys(session)
    new = [job for job in planned if job.check.run_key not in done]
    failures += compute_and_store(
        space, _run, checks.save, new, "Checking", workers_for(new, jobs, 200)
    )
    with space.store.reading() as session:
        table = checks.summary(session, [job.check.run_key for job in planned])
    return replace(table, failures=failures)


def _plan(dataset: Dataset, options: CheckOptions, registry: Registry) -> _Job:
    task, recipe = None, ""
    if options.model:
        wanted = {key: value for key, value in vars(options).items() if key != "model"}
        fit_options = FitOptions(temperature_form="isothermal", **wanted)
        (task,) = vapour_liquid.plan([dataset], options.model, fit_options, registry)
        components, chosen = task.components, dict(task.options)
        recipe = options.model + (
            "" if options.objective == "pressure" else f"-{options.objective}"
        )
    else:
        components, chosen = with_vapour(
            [dataset], options.vapour, options.vapour_pressure, registry
        )
    constants = [[k.content for k in c.constants.values()] for c in components]
    data = [dataset.name, dataset.content_hash, dataset.data_origin]
    key = digest(data, constants, chosen, recipe, __version__)
    check = Check(
        key, dataset.name, dataset.content_hash, chosen["vapour"], recipe, chosen, components
    )
    return _Job(check, dataset, task)


def _run(job: _Job) -> Check:
    check, dataset = job.check, job.dataset
    vapour, data = measured(dataset, check.components, check.options)
    boiling_points: tuple[float, ...] = ()
    if is_isobaric(dataset):
        ideal = system_of("ideal", check.components, "isothermal")
        pure = bubble(lambda T: ideal.liquid({}, T), vapour, np.eye(2), p=data.p.mean())
        boiling_points = tuple(np.where(np.isfinite(pure.T), pure.T, data.T.mean()).tolist())
    anchored = check.options["vapour_pressure"] == "end-points"
    subject = Subject(data, boiling_points, _NOT_MEASURED.get(dataset.data_origin, ""), anchored)
    if job.task:
        outcome = subject.obstacle() or against(subject, _fitted(job.task, subject))
        return replace(check, results=[_result(f"van-ness-{check.recipe}", outcome)])
    outcomes = run_tests(subject)
    if dataset.data_origin == "smoothed":
        message = (
            f"{outcomes['overall'].message}; the data were smoothed, which hides their scatter"
        )
        outcomes["overall"] = replace(outcomes["overall"], message=message)
    results = [_result(test, outcome) for test, outcome in outcomes.items()]
    return replace(check, results=results, points=_points(subject, dataset.points[data.complete]))


def _fitted(task: Task, subject: Subject) -> Array:
    space = task.space
    block = vapour_liquid_block(space, subject.everything, task.options["objective"])
    parameters = space.parameters(best_fit(block, space, task.seed))
    return task.system.liquid(parameters, subject.data.T).ln_gamma(subject.data.x)


def _result(test: str, outcome: Outcome) -> dict[str, Any]:
    verdict = {"class": outcome.rank, "passed": outcome.passed, "message": outcome.message}
    return {"test": test, "value": outcome.value, **verdict}


def _points(subject: Subject, numbers: Array) -> list[dict[str, Any]]:
    data = subject.data
    columns = {"point": numbers, "x1": data.x[0]}
    columns["ln_gamma1"], columns["ln_gamma2"] = data.ln_gamma
    columns |= dict.fromkeys(
        ("residual", "y_residual", "smoothed_ratio"), np.full(len(numbers), np.nan)
    )
    if not subject.obstacle():
        columns["residual"] = subject.ln_ratio - subject.barker[0] + subject.barker[1]
        columns["y_residual"] = data.y[0] - data.boiling(subject.barker)[1][0]
        columns["smoothed_ratio"] = subject.ratio_cubic(data.x[0])
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]
