"""Importing users' files, each whole or not at all."""

import os
from collections.abc import Sequence
from pathlib import Path

from thermodb.errors import Failures, StorageError, ThermodbError, UsageError
from thermodb.readers.decoding import read_bytes
from thermodb.readers.description import Description
from thermodb.readers.table import read_table
from thermodb.records import Draft
from thermodb.store import datasets
from thermodb.table import Table
from thermodb.workflows.importing.drafts import completed
from thermodb.workflows.workspace import Workspace

COLUMNS = ("dataset", "kind", "system", "n_points", "status")


def import_files(
    space: Workspace,
    paths: Sequence[str | os.PathLike[str]],
    options: Description,
    *,
    replace: bool = False,
    lenient: bool = False,
    dry_run: bool = False,
) -> Table:
    """Import every file that is sound, and name what is wrong with the others."""
    if options.name and len(paths) > 1:
        raise UsageError("--name is for one file", "Import the files one by one, or drop --name.")
    registry = space.registry()
    batch = _Batch(space, replace)
    failures: list[ThermodbError] = []
    for path in space.feedback.track(map(Path, paths), "Importing", len(paths)):
        try:
            drafts = read_table(read_bytes(path), str(path), options, space.feedback)
            batch.add(
                [completed(draft, registry, str(path), lenient) for draft in drafts], str(path)
            )
        except (StorageError, UsageError):
            raise
        except ThermodbError as error:
            failures += error.errors if isinstance(error, Failures) else [error.at(path)]
    if not dry_run:
        batch.store()
    status = "would be {}" if dry_run else "{}"
    return Table(COLUMNS, [[*row[:-1], status.format(row[-1])] for row in batch.rows], failures)


class _Batch:
    """Drafts that wait to be stored in one transaction."""

    def __init__(self, space: Workspace, replace: bool) -> None:
        self.space, self.replace = space, replace
        self.rows: list[list[object]] = []
        self._waiting: dict[str, Draft] = {}
        self._known: dict[str, str] = {}
        if space.store.exists:
            with space.store.reading() as session:
                self._known = datasets.fingerprints(session)

    def add(self, drafts: Sequence[Draft], place: str) -> None:
        """Take all datasets of one file, or none."""
        prints = [datasets.fingerprint(draft) for draft in drafts]
        for draft, new in zip(drafts, prints, strict=True):
            differs = self._known.get(draft.name, new) != new
            if differs and (not self.replace or draft.name in self._waiting):
                cause = f"a dataset '{draft.name}' with other content exists"
                remedy = "Give this one another --name, or use --replace."
                raise ThermodbError(cause, remedy).at(place)
        for draft, new in zip(drafts, prints, strict=True):
            old = self._known.get(draft.name)
            if old != new:
                self._waiting[draft.name], self._known[draft.name] = draft, new
            status = "unchanged" if old == new else "replaced" if old else "imported"
            system = " + ".join(component.name for component in draft.components)
            self.rows.append([draft.name, draft.kind, system, len(draft.rows), status])

    def store(self) -> None:
        """Write what is waiting."""
        if self._waiting:
            with self.space.store.writing() as session:
                # Another process may have imported the same in the meantime.
                stored = datasets.fingerprints(session)
                new = [
                    d for name, d in self._waiting.items() if stored.get(name) != self._known[name]
                ]
                datasets.remove(session, [draft.name for draft in new])
                datasets.save(session, new)
            self._waiting = {}
