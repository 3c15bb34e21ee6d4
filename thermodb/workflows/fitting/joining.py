"""Planning one fit for several datasets: of one system and its subsystems, or of several systems."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError
from thermodb.numerics.regression.parametrisation import System
from thermodb.records import Compound, Dataset
from thermodb.workflows.fitting import tie_lines, vapour_liquid
from thermodb.workflows.fitting.kinds import module_for
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, temperature_form, temperatures
from thermodb.workflows.groups import by_groups

_JUDGE_EVERY = 5.0  # K between the temperatures at which a joint fit's diagram is judged
_MOST_JUDGED = 8


def systems(datasets: Sequence[Dataset], with_subsystems: bool = True) -> list[list[Dataset]]:
    """The datasets of each system with those of its subsystems, all numbered as its first."""
    found: dict[tuple[tuple[str, str | None] | None, frozenset[str]], list[Dataset]] = {}
    for dataset in datasets:
        # Mixture properties of two sources differ by more than either's scatter.
        family = ("mixture", dataset.source) if dataset.kind == "mixture" else None
        found.setdefault((family, frozenset(c.name for c in dataset.components)), []).append(
            dataset
        )
    groups = []
    for (family, names), own in found.items():
        related = [
            (other, sets)
            for (f, other), sets in found.items()
            if f is family is None and with_subsystems
        ]
        if not any(names < other for other, _ in related):
            smaller = [dataset for other, sets in related if other < names for dataset in sets]
            groups.append([dataset.renumbered(own[0].components) for dataset in [*own, *smaller]])
    return groups


def plan(
    datasets: Sequence[Dataset], model: str, options: FitOptions, registry: Registry
) -> list[Task]:
    """The tasks for one group of `systems`, or for a single dataset."""
    batches = _batches(datasets)
    if len(batches) == 1:
        tasks: list[Task] = module_for(datasets[0].kind, model).plan(
            datasets, model, options, registry
        )
        return [_judged_between([task])[0] for task in tasks]
    members = _members(batches, model, options, registry, "linear")
    whole = combined(members)
    if by_groups(model):
        return [replace(whole, options={**whole.options, "groups": _groups(members)})]
    aliased = [
        replace(m, aliases=aliases(m.system, m.components, whole.system, whole.components))
        for m in members
    ]
    return [replace(whole, members=tuple(aliased))]


def plan_across(
    groups: Sequence[Sequence[Dataset]], model: str, options: FitOptions, registry: Registry
) -> Task:
    """One task for several systems, which share a pair's parameters or those of groups."""
    batches = [(k, batch) for k, group in enumerate(groups) for batch in _batches(group)]
    members = _members([batch for _, batch in batches], model, options, registry, "constant")
    if options.regress:
        if not any(member.space.size for member in members):
            raise ThermodbError(
                "no group parameter is left to regress", "Name pairs, as in --regress CH2/OH."
            )
        return combined(members, groups=_groups(members))
    named = []
    for (k, _), member in zip(batches, members, strict=True):
        unit, system = groups[k][0].name, member.system
        whole = next(other for (j, _), other in zip(batches, members, strict=True) if j == k)
        own = {
            name
            for c in whole.system.model.coefficients(whole.system.n)
            if c.pair != {0, 1}
            for name in system.names(c)
        }
        joint = aliases(system, member.components, whole.system, whole.components)
        joint = {
            name: f"{alias}[{unit}]" if alias in own else alias for name, alias in joint.items()
        }
        named.append(replace(member, aliases=joint, options={**member.options, "unit": unit}))
    units = {group[0].name: [compound.name for compound in group[0].components] for group in groups}
    return combined(
        named, share=[compound.name for compound in groups[0][0].components[:2]], units=units
    )


def combined(members: Sequence[Task], **chosen: object) -> Task:
    """One task made of those of single systems and kinds of data."""
    compounds: dict[str, Compound] = {}
    for compound in (c for member in members for c in member.components):
        before = compounds.get(compound.name, compound)
        compounds[compound.name] = replace(
            compound, constants={**before.constants, **compound.constants}
        )
    options = {key: value for member in reversed(members) for key, value in member.options.items()}
    common = {k: v for k, v in options.items() if all(m.options.get(k, v) == v for m in members)}
    return replace(
        members[0],
        datasets=tuple(dataset for member in members for dataset in member.datasets),
        components=tuple(compounds.values()),
        fixed={},
        options=common | chosen,
        members=tuple(members),
        aliases={},
    )


def aliases(
    part: System, own: Sequence[Compound], whole: System, every: Sequence[Compound]
) -> Mapping[str, str]:
    """What the whole system calls each parameter of a part, whose components stand in the same order."""
    position = [[c.name for c in every].index(compound.name) for compound in own]
    left = list(whole.model.coefficients(whole.n))
    found: dict[str, str] = {}
    for coefficient in part.model.coefficients(part.n):
        twin = next(c for c in left if c.pair == {position[k] for k in coefficient.pair})
        left.remove(twin)
        found.update(zip(part.names(coefficient), whole.names(twin), strict=True))
        found |= {f"a{coefficient.suffix}": f"a{twin.suffix}"} if coefficient.suffix else {}
    return found


def _batches(datasets: Sequence[Dataset]) -> list[list[Dataset]]:
    """The datasets by kind and system; each set of tie lines stands alone, with its own splits."""
    found: dict[object, list[Dataset]] = {}
    for dataset in datasets:
        key = (
            dataset.name
            if dataset.kind == "lle"
            else (dataset.kind, *(c.name for c in dataset.components))
        )
        found.setdefault(key, []).append(dataset)
    return list(found.values())


def _members(
    batches: Sequence[Sequence[Dataset]],
    model: str,
    options: FitOptions,
    registry: Registry,
    usual: str,
) -> list[Task]:
    """Tasks that agree in their form, their alpha and their range of temperatures."""
    every = [dataset for batch in batches for dataset in batch]
    splitting = any(dataset.kind in ("lle", "cloud") for dataset in every)
    alpha = options.alpha or (tie_lines if splitting else vapour_liquid).ALPHA
    form = options.temperature_form if by_groups(model) else temperature_form(every, options, usual)
    common = replace(options, temperature_form=form, alpha=alpha, member=True)
    T = temperatures(every)
    members = [
        replace(task, span=(float(T.min()), float(T.max())))
        for batch in batches
        for task in module_for(batch[0].kind, model).plan(
            batch, model, _own_splits(common, batch, every), registry
        )
    ]
    return _judged_between(_with_known_gaps(members))


def _with_known_gaps(members: Sequence[Task]) -> list[Task]:
    """A binary may boil on both sides of a gap that other data of the same fit show."""
    gaps = {
        frozenset(member.components[int(k) - 1].name for k in label.split("-"))
        for member in members
        if member.datasets[0].kind in ("lle", "cloud")
        for label in member.options.get("may_split", ["1-2"])
    }
    return [
        replace(member, options={**member.options, "gap_known": True})
        if member.datasets[0].kind == "vle" and frozenset(c.name for c in member.components) in gaps
        else member
        for member in members
    ]


def _own_splits(
    options: FitOptions, batch: Sequence[Dataset], every: Sequence[Dataset]
) -> FitOptions:
    """--splits numbers the components of the largest system."""
    smaller = len(batch[0].components) < max(len(dataset.components) for dataset in every)
    return replace(options, splits=None) if smaller else options


def _judged_between(members: Sequence[Task]) -> list[Task]:
    """Give each temperature between a system's tie lines to the set that is nearest to it."""
    found = list(members)
    by_system: dict[tuple[str, ...], list[int]] = {}
    for k, member in enumerate(members):
        if member.datasets[0].kind == "lle" and member.system.depends_on_temperature:
            by_system.setdefault(tuple(compound.name for compound in member.components), []).append(
                k
            )
    for own in by_system.values():
        measured = [temperatures(members[k].datasets) for k in own]
        levels = np.unique(np.concatenate(measured))
        step = max(_JUDGE_EVERY, float(np.ptp(levels)) / _MOST_JUDGED)
        for T in (
            T
            for a, b in pairwise(levels)
            for T in np.linspace(a, b, int((b - a - 0.5) / step) + 2)[1:-1]
        ):
            k = own[int(np.argmin([np.abs(values - T).min() for values in measured]))]
            found[k] = replace(found[k], between=(*found[k].between, round(float(T), 2)))
    return found


def _groups(members: Sequence[Task]) -> list[str]:
    written = {
        c.name: text
        for m in members
        for c, text in zip(m.components, m.options["groups"], strict=True)
    }
    return list(written.values())
