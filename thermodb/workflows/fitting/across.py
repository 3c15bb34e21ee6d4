"""One regression of group parameters over the data of several systems."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from thermodb.errors import ThermodbError
from thermodb.numerics.regression.blocks import joined
from thermodb.numerics.regression.search import best_fit
from thermodb.numerics.regression.variables import embedded, shared
from thermodb.records import Compound, Fit
from thermodb.workflows.fitting.kinds import fitter
from thermodb.workflows.fitting.task import Task


def combined(members: Sequence[Task], **chosen: object) -> Task:
    """One task made of the tasks of single systems."""
    compounds: dict[str, Compound] = {}
    for compound in (c for member in members for c in member.components):
        before = compounds.get(compound.name, compound)
        compounds[compound.name] = replace(
            compound, constants={**before.constants, **compound.constants}
        )
    first = members[0]
    common = {k: v for k, v in first.options.items() if all(m.options.get(k) == v for m in members)}
    return replace(
        first,
        datasets=tuple(dataset for member in members for dataset in member.datasets),
        components=tuple(compounds.values()),
        fixed={},
        options=common | chosen,
        members=tuple(members),
    )


def plan(members: Sequence[Task]) -> Task:
    """The task of regressing the group parameters that the members leave free."""
    if len({member.datasets[0].kind for member in members}) > 1:
        raise ThermodbError(
            "group parameters are regressed from one kind of data", "Narrow --where."
        )
    if not any(member.space.size for member in members):
        raise ThermodbError(
            "no group parameter is left to regress", "Name pairs, as in --regress CH2/OH."
        )
    groups = {
        compound.name: counts
        for member in members
        for compound, counts in zip(member.components, member.options["groups"], strict=True)
    }
    return combined(members, groups=list(groups.values()))


def solve(task: Task) -> Fit:
    """Regress the parameters, which the members share by name."""
    spaces = [member.space for member in task.members]
    variables, places = shared(spaces, [space.keys for space in spaces])
    blocks = [
        embedded(fitter(member).block(member, space), place)
        for member, space, place in zip(task.members, spaces, places, strict=True)
        if space.size
    ]
    theta = best_fit(joined(blocks), variables, task.seed or 0)
    fits = [
        fitter(member).evaluate(
            member, space.parameters(theta[place]), space.at_bounds(theta[place])
        )
        for member, space, place in zip(task.members, spaces, places, strict=True)
    ]
    return merged(task, fits, list({p.name: p for fit in fits for p in fit.parameters}.values()))


def merged(task: Task, fits: Sequence[Fit], parameters: Sequence[object]) -> Fit:
    """One record from those of a task's members."""
    faults = [
        (kind, T, f"{fit.parts[0].dataset}: {message}")
        for fit in fits
        for kind, T, message in fit.faults
    ]
    parts = [part for fit in fits for part in fit.parts]
    deviations = [part.deviation for part in parts if part.deviation is not None]
    listed = "; ".join(message for _, _, message in faults[:3]) + (
        "; and more" if len(faults) > 3 else ""
    )
    return task.record(
        property=fits[0].property,
        objective=" + ".join(dict.fromkeys(fit.objective for fit in fits)),
        objective_value=sum(fit.objective_value or 0.0 for fit in fits),
        deviation=float(np.mean(deviations)) if deviations else np.nan,
        verdict=f"invalid: {listed}" if faults else "valid",
        parameters=parameters,
        faults=faults,
        parts=parts,
    )
