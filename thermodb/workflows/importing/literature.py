"""Importing the bundled collections, with the results that their authors published."""

import csv
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import Any

from thermodb import resources
from thermodb.compounds import Registry
from thermodb.errors import one_of
from thermodb.readers.description import Description
from thermodb.records import Source
from thermodb.store import compounds, datasets, fits
from thermodb.table import Table
from thermodb.workflows.fitting.published import Published, judge_published
from thermodb.workflows.importing.files import COLUMNS, import_files
from thermodb.workflows.workspace import Workspace


def collections() -> list[str]:
    """The names of the bundled collections."""
    return sorted(path.parent.name for path in resources.LITERATURE.glob("*/collection.toml"))


def import_literature(space: Workspace, which: str = "all", dry_run: bool = False) -> Table:
    """Import one collection, or all."""
    which = one_of(which, ["all", *collections()], "collection")
    names = collections() if which == "all" else [which]
    parts = [_import_collection(space, resources.LITERATURE / name, dry_run) for name in names]
    failures = [failure for part in parts for failure in part.failures]
    return Table(COLUMNS, [row for part in parts for row in part.rows], failures)


def _import_collection(space: Workspace, folder: Path, dry_run: bool) -> Table:
    about = tomllib.loads((folder / "collection.toml").read_text("utf-8"))
    paths = sorted((folder / "data").glob("*.csv"))
    result = import_files(space, paths, Description(collection=folder.name), dry_run=dry_run)
    source = Source.of({"source": folder.name} | about["work"])
    if dry_run or result.failures or source is None:
        return result
    with space.store.reading() as session:
        known = fits.keys(session)
        recorded = folder.name in session.column("SELECT collection FROM stored.collections")
        loaded = {d.name: d for d in datasets.load(session, result.column("dataset"))}
    # Published parameters are judged with the constants published beside them, not the user's.
    registry = Registry([], space.feedback)
    judged = [
        judge_published(published, [loaded[name] for name in published.datasets], registry, known)
        for published in _published(folder, source)
    ]
    if any(judged) or not recorded:
        with space.store.writing() as session:
            compounds.save_collection(session, folder.name, source)
            fits.save(session, [fit for fit in judged if fit])
    return result


def _rows(path: Path) -> list[dict[str, str]]:
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [{key: value for key, value in row.items() if value} for row in rows]


def _published(folder: Path, source: Source) -> list[Published]:
    """The rows of published_fits.csv, each with its rows of published_points.csv."""
    points: dict[tuple[str, str], dict[int, dict[str, float]]] = defaultdict(dict)
    for row in _rows(folder / "published_points.csv"):
        key, point = (row.pop("dataset"), row.pop("model")), int(row.pop("point"))
        points[key][point] = {quantity: float(value) for quantity, value in row.items()}
    found = []
    for row in _rows(folder / "published_fits.csv"):
        names, model = row.pop("datasets"), row.pop("model")
        options: dict[str, Any] = {
            key[7:]: row.pop(key) for key in list(row) if key[:7] == "option_"
        }
        figures = {key[8:]: float(row.pop(key)) for key in list(row) if key[:8] == "printed_"}
        parameters = {name: float(value) for name, value in row.items()}
        found.append(
            Published(
                names.split(";"), model, parameters, options, source, figures, points[names, model]
            )
        )
    return found
