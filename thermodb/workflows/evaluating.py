"""Judging somebody else's parameters on stored data, with a hint where they were probably misread."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.feedback import Silence
from thermodb.numerics.activity import MODELS
from thermodb.records import Dataset, Source
from thermodb.table import Table
from thermodb.units import as_number
from thermodb.workflows.fitting import given, tie_lines, vapour_liquid
from thermodb.workflows.fitting.batch import made
from thermodb.workflows.fitting.kinds import unsuited
from thermodb.workflows.liquids import (
    ENERGY_UNITS,
    LiquidOptions,
    Parameters,
    mixture_of,
)
from thermodb.workflows.parallel import workers_for
from thermodb.workflows.workspace import Workspace

_FAR_BETTER = 3.0
_PAIR = re.compile(r"(?<!\d)(\d)(\d)(?!\d)")


def evaluate_selection(
    space: Workspace,
    liquid: LiquidOptions,
    where: str | None,
    source: str | None = None,
    vapour: str | None = None,
    jobs: int | None = None,
) -> Table:
    """The deviation and verdict of one parameter set on each selected dataset of its compounds."""
    datasets, registry = space.datasets(where, ["lle", "vle", "sle", "cloud"]), space.registry()
    if liquid.model and not liquid.components:
        liquid = replace(liquid, components=[compound.name for compound in datasets[0].components])
        space.feedback.note(f"the indices are taken to number {', '.join(liquid.components)}")
    splitting = datasets[0].kind in ("lle", "cloud")
    mixture = mixture_of(
        space, liquid, registry, alpha := (tie_lines if splitting else vapour_liquid).ALPHA
    )
    if len(mixture.sources) > 1:
        raise UsageError("one fit is evaluated at a time", "Give one --fit.")
    parameters, names = (
        mixture.sources[0],
        {compound.name for compound in mixture.sources[0].components},
    )
    matching = [
        d
        for d in datasets
        if {c.name for c in d.components} <= names and not unsuited(d, parameters.model)
    ]
    if not matching:
        raise ThermodbError(
            f"no selected dataset of {' + '.join(sorted(names))} suits {parameters.model}",
            "Check -c and --where.",
        )
    provenance = given.Provenance(
        "published", Source.of({"source": source or "entered by the user"})
    )
    if mixture.fits:
        provenance = given.Provenance("predicted", parent_id=next(iter(mixture.fits)))
    options = {"vapour": vapour} if vapour else {}
    planned, failures = [], []
    for dataset in matching:
        try:
            planned.append(
                given.plan_evaluation(parameters, [dataset], registry, provenance, **options)
            )
        except ThermodbError as error:
            failures.append(error.at(dataset.name))
    table = made(space, given.evaluate, planned, "Evaluating", workers_for(planned, jobs, 40))
    hint = None
    if liquid.parameters and planned:
        hint = _hint(space, liquid, planned[0].task.datasets[:1], alpha, options)
    if hint:
        space.feedback.warn(hint)
    rows = [
        {k: v for k, v in row.items() if k not in ("undetermined", "loo_deviation")}
        for row in table.records()
    ]
    return Table.of([row | {"hint": hint} for row in rows], [*failures, *table.failures])


def _hint(
    space: Workspace,
    liquid: LiquidOptions,
    datasets: Sequence[Dataset],
    alpha: float,
    options: dict[str, str],
) -> str | None:
    quiet = Workspace(space.store.path, Silence())
    registry = quiet.registry()
    typed = _deviation(quiet, registry, liquid, datasets, alpha, options)
    found = {
        words: _deviation(quiet, registry, other, datasets, alpha, options)
        for words, other in _readings(liquid)
    }
    words = min(found, key=lambda key: found[key], default=None)
    if words is None or not found[words] * _FAR_BETTER < typed:
        return None
    figures = f"{found[words]:.2g} instead of {typed:.2g}"
    return f"{words}, the parameters would fit {datasets[0].name} far better: {figures}"


def _deviation(
    space: Workspace,
    registry: Registry,
    liquid: LiquidOptions,
    datasets: Sequence[Dataset],
    alpha: float,
    options: dict[str, str],
) -> float:
    try:
        with np.errstate(all="ignore"):
            parameters: Parameters = mixture_of(space, liquid, registry, alpha).sources[0]
            planned = given.plan_evaluation(
                parameters, datasets, registry, given.Provenance("published"), **options
            )
            deviation = given.evaluate(planned).deviation
    except (ThermodbError, np.linalg.LinAlgError, ValueError):
        return np.inf  # a misreading can be wild enough for that
    return np.inf if deviation is None else deviation


def _readings(liquid: LiquidOptions) -> Iterator[tuple[str, LiquidOptions]]:
    """The other things that the same numbers could have meant."""
    values = {name: as_number(name, value) for name, value in liquid.parameters.items()}
    pairs = {name for name in values if _PAIR.search(name) and not name.startswith("alpha")}
    units = {"": liquid}
    if (
        MODELS[one_of(liquid.model or "", MODELS, "model")].energy_sign
        and len({re.sub(r"\d", "", name) for name in pairs} - {"E_T"}) == 1
    ):
        energies = {re.sub(r"^\D+", "E", k) if k in pairs else k: v for k, v in values.items()}
        for unit in ENERGY_UNITS:
            units[f"as energies in {unit}"] = replace(liquid, parameters=energies, energy_unit=unit)
        negated = {name: -value if name in pairs else value for name, value in values.items()}
        units["with the opposite sign"] = replace(liquid, parameters=negated)
    for words, other in units.items():
        swapped = {_PAIR.sub(r"\2\1", name): value for name, value in other.parameters.items()}
        if words:
            yield words, other
        yield (
            f"{words} and with ij and ji swapped".removeprefix(" and "),
            replace(other, parameters=swapped),
        )
    if len(liquid.components) == 3:
        for order in list(permutations(liquid.components))[1:]:
            yield (
                f"with the components in the order {', '.join(order)}",
                replace(liquid, components=order),
            )
