"""Importing users' files, each whole or not at all."""

import os
from collections.abc import Sequence
from pathlib import Path

from thermodb.errors import Failures, StorageError, ThermodbError, UsageError
from thermodb.readers.description import Description
from thermodb.table import Table
from thermodb.workflows.importing.batch import Batch
from thermodb.workflows.importing.tables import drafts_of_table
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
    batch = Batch(space, replace)
    failures: list[ThermodbError] = []
    for path in space.feedback.track(map(Path, paths), "Importing", len(paths)):
        try:
            batch.add(drafts_of_table(str(path), options, registry, lenient, dry_run), str(path))
        except (StorageError, UsageError):
            raise
        except ThermodbError as error:
            failures += error.errors if isinstance(error, Failures) else [error.at(path)]
    if not dry_run:
        batch.store()
    status = "would be {}" if dry_run else "{}"
    return Table(COLUMNS, [[*row[:-1], status.format(row[-1])] for row in batch.rows], failures)
