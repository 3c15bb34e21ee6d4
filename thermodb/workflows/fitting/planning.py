"""From a selection and models to tasks, with the reason for each that cannot be made."""

from collections import Counter
from collections.abc import Sequence

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.readers.description import component_names
from thermodb.records import Dataset
from thermodb.workflows.fitting import joining
from thermodb.workflows.fitting.constraints import Constraints
from thermodb.workflows.fitting.kinds import MODEL_NAMES, unsuited
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, label_of
from thermodb.workflows.groups import by_groups


def plan_tasks(
    datasets: Sequence[Dataset], models: Sequence[str], constraints: Constraints
) -> tuple[list[Task], list[ThermodbError]]:
    """The tasks, and why others cannot be made. A model passes over the data that it is not meant for."""
    options, registry = constraints.options, constraints.registry
    names, every = _model_names(models, options)
    tasks: list[Task] = []
    failures: list[ThermodbError] = []
    passed_over: list[ThermodbError] = []
    for model in names:
        reasons = [(dataset, unsuited(dataset, model)) for dataset in datasets]
        suited = [dataset for dataset, reason in reasons if not reason]
        passed_over += [
            ThermodbError(f"{model} is left out: {r}").at(d.name) for d, r in reasons if r
        ]
        groups = _groups(suited, options, registry)
        across = bool(options.regress or options.share)
        for unit in [groups] if across and groups else [[group] for group in groups]:
            try:
                planned = (
                    [joining.plan_across(unit, model, options, registry)]
                    if across
                    else joining.plan(unit[0], model, options, registry)
                )
                tasks += map(constraints.applied, planned)
            except UsageError:
                raise
            except ThermodbError as error:
                (passed_over if every else failures).append(error.at(label_of(unit[0], model)))
    if not tasks and not failures:
        first = passed_over[0]
        raise ThermodbError(first.cause, first.remedy or "Choose another model.", first.place)
    causes = Counter(
        error.cause for error in passed_over if not (every and "no model for" in error.cause)
    )
    for cause, count in causes.items():
        registry.feedback.note(f"{cause} ({count} of the selection)")
    order = {dataset.name: k for k, dataset in enumerate(datasets)}
    return sorted(tasks, key=lambda task: order[task.datasets[0].name]), failures


def _model_names(models: Sequence[str], options: FitOptions) -> tuple[list[str], bool]:
    written = list(dict.fromkeys(model.strip() for text in models for model in text.split(",")))
    if written == ["all"]:
        return [model for model in MODEL_NAMES if not by_groups(model)], True
    names = [one_of(model, MODEL_NAMES, "model") for model in written]
    if options.regress and not all(map(by_groups, names)):
        raise UsageError("--regress is for group-contribution models", "Give --model unifac.")
    if options.share and any(map(by_groups, names)):
        raise UsageError("--share is not for group-contribution models", "Use --regress.")
    return names, False


def _groups(
    datasets: Sequence[Dataset], options: FitOptions, registry: Registry
) -> list[list[Dataset]]:
    """The datasets that one set of parameters describes."""
    if options.share:
        given = component_names(options.share) if isinstance(options.share, str) else options.share
        pair = [registry.resolve(name) for name in given]
        if len({compound.name for compound in pair}) != 2:
            raise UsageError(
                "--share needs two compounds", "Write them as 'water; propionic acid'."
            )
        holding = [
            d
            for d in datasets
            if d.kind != "mixture" and all(c.name in {o.name for o in d.components} for c in pair)
        ]
        if not holding:
            raise ThermodbError("no selected dataset holds both shared compounds", "Check --where.")
        if len(holding) < len(datasets):
            registry.feedback.note(
                f"{len(datasets) - len(holding)} sets lack the shared pair and are left out"
            )
        names = [compound.name for compound in pair]
        datasets = [
            d.renumbered([*pair, *(c for c in d.components if c.name not in names)])
            for d in holding
        ]
    if options.joint or options.regress:
        return joining.systems(datasets, with_subsystems=not (options.regress or options.share))
    return [[dataset] for dataset in datasets]
