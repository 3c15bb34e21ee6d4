"""The audit: rules for each dataset, then a comparison with all that are stored."""

import math
from collections.abc import Sequence

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError
from thermodb.records import KINDS, Constant, Dataset, Finding, Rank
from thermodb.store import datasets, excess_slopes, findings, printed
from thermodb.table import Table
from thermodb.workflows.auditing.comparing import Archive
from thermodb.workflows.auditing.liquid import liquid_range
from thermodb.workflows.auditing.profiles import system_of
from thermodb.workflows.auditing.rules import examine
from thermodb.workflows.auditing.sheet import Sheet
from thermodb.workflows.parallel import run_all, workers_for
from thermodb.workflows.workspace import Workspace

_COLUMNS = ("dataset", "point", "quantity", "kind", "certainty", "suggested", "message")


def audit_selection(space: Workspace, where: str | None, jobs: int | None = None) -> Table:
    """Audit the selected datasets and store what is found. One row for each finding."""
    selected, sheets = load_sheets(space, where)
    chosen = [sheets[name] for name in selected]
    results = run_all(examine, chosen, workers_for(chosen, jobs, 1000))
    found: dict[str, list[Finding]] = {}
    failures = []
    tracked = space.feedback.track(results, "auditing", len(chosen))
    for result, sheet in zip(tracked, chosen, strict=True):
        if isinstance(result, ThermodbError):
            failures.append(result.at(sheet.name))
        else:
            found[sheet.name] = result
    archive = Archive(list(sheets.values()), found)
    compared = run_all(archive.compare, list(found), 1)
    tracked = space.feedback.track(compared, "comparing", len(found))
    for result, name in zip(tracked, list(found), strict=True):
        if isinstance(result, ThermodbError):
            failures.append(result.at(name))
        else:
            found[name] = result
    flat = [f for own in found.values() for f in sorted(own, key=lambda f: f.point or 0)]
    hashes = {name: sheets[name].dataset.content_hash for name in found}
    with space.store.writing() as session:
        findings.save(session, hashes, flat, "detected")
    return Table(_COLUMNS, [[getattr(f, name) for name in _COLUMNS] for f in flat], failures)


def load_sheets(space: Workspace, where: str | None) -> tuple[list[str], dict[str, Sheet]]:
    """The names of the selected datasets, and every dataset that has points."""
    space.feedback.step("loading the datasets")
    with space.store.reading() as session:
        selected = session.select(where, KINDS)
        seniority = printed.seniority(session)
        stored, digits = datasets.load(session, list(seniority)), printed.load(session)
        recomputed = excess_slopes.load(session)
    registry, wanted = space.registry(), set(selected)
    systems = {system_of(dataset) for dataset in stored if dataset.name in wanted}
    return selected, {
        dataset.name: Sheet(
            dataset,
            digits.get(dataset.name, {}),
            _vapour_pressures(dataset, registry) if system_of(dataset) in systems else (),
            seniority[dataset.name],
            recomputed.get(dataset.name, ()),
            liquid_range(dataset, registry) if system_of(dataset) in systems else (0.0, math.inf),
        )
        for dataset in stored
    }


def _vapour_pressures(dataset: Dataset, registry: Registry) -> Sequence[Sequence[Constant]]:
    """Each component's equations that are no estimates: the user's, then the wide-range one."""
    boils = dataset.kind == "pure" and set(dataset.values) == {"T", "p"}
    if dataset.kind != "vle" and not boils:
        return ()
    found = [
        [registry.constant(c, name) for name in ("wagner", "antoine")] for c in dataset.components
    ]
    return [
        sorted((c for c in own if c and c.rank > Rank.ESTIMATE), key=lambda c: c.rank != Rank.USER)
        for own in found
    ]
