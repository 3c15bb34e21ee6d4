"""The Python interface: the verbs of the command line, returning pandas frames."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from thermodb.errors import Failures, UsageError, did_you_mean
from thermodb.feedback import Feedback
from thermodb.readers.description import Description
from thermodb.table import Table
from thermodb.workflows import browsing, compound, importing
from thermodb.workflows.auditing import audit_selection
from thermodb.workflows.checking import CheckOptions, check_selection
from thermodb.workflows.colligative import solvent_activity
from thermodb.workflows.correcting import Change, correct
from thermodb.workflows.demo import run_demo
from thermodb.workflows.diagrams import diagram
from thermodb.workflows.evaluating import evaluate_selection
from thermodb.workflows.exporting import export
from thermodb.workflows.fitting.batch import fit_selection
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.liquids import LiquidOptions
from thermodb.workflows.predicting import Conditions, predict
from thermodb.workflows.reporting import Presentation, write_report
from thermodb.workflows.screening import Duty, screen
from thermodb.workflows.workspace import Workspace

Record = TypeVar("Record")
_AS_OPTIONS = {
    "component": "components",
    "leave_one_out": "cross_validate",
    "param": "parameters",
    "set": "values",
    "solvent": "solvents",
}
PathLike = str | os.PathLike[str]


class Database:
    """A thermodb database: `path`, else $THERMODB_DB, else thermodb.duckdb.

    No connection stays open between calls. Bad input raises `ThermodbError`. When only some
    inputs of a call fail, the others are stored, and the error's `results` holds their rows.
    Notes and warnings go to the logger `thermodb`, or to a `Feedback` of your own. With a Dask
    `scheduler`, fits and checks run on its cluster.
    """

    def __init__(
        self,
        path: PathLike | None = None,
        feedback: Feedback | None = None,
        scheduler: str | None = None,
    ) -> None:
        self.path = Workspace(path).store.path
        self._feedback, self._scheduler = feedback, scheduler

    def __repr__(self) -> str:
        return f"Database({str(self.path)!r})"

    @property
    def _space(self) -> Workspace:
        return Workspace(self.path, self._feedback, self._scheduler)

    @classmethod
    def demo(cls, out: PathLike = "demo", *, jobs: int | None = None) -> "Database":
        """Run the whole pipeline on the bundled literature, and return its database."""
        _frame(run_demo(Path(out), Feedback(), jobs))
        return cls(Path(out) / "thermodb.duckdb")

    def import_(
        self,
        *paths: PathLike,
        literature: str | None = None,
        replace: bool = False,
        lenient: bool = False,
        dry_run: bool = False,
        **description: Any,
    ) -> pd.DataFrame:
        """Import files, or a bundled collection.

        The keywords describe the files as the options of `thermodb import` do: `components`,
        `temperature`, `pressure`, `basis`, `kind`, `columns`, `name`, `source`, ...
        """
        if bool(paths) == bool(literature):
            raise UsageError("nothing to import, or two things", "Give paths or `literature`.")
        if literature:
            return _frame(importing.import_literature(self._space, literature, dry_run))
        flags = {"replace": replace, "lenient": lenient, "dry_run": dry_run}
        return _frame(
            importing.import_files(self._space, paths, _record(Description, description), **flags)
        )

    def remove(self, *datasets: str) -> pd.DataFrame:
        """Take datasets out of every view."""
        return _frame(browsing.remove_datasets(self._space, datasets))

    def show(self, dataset: str) -> pd.DataFrame:
        """The points of one dataset."""
        return _frame(browsing.show_dataset(self._space, dataset)["points"])

    def sql(self, query: str) -> pd.DataFrame:
        """The rows of a query that only reads."""
        return _frame(browsing.run_sql(self._space, query))

    def compound(self, name: str, /, **settings: object) -> pd.DataFrame:
        """A compound's constants with their origins, after setting any that are given."""
        if settings:
            return _frame(compound.set_compound(self._space, name, settings))
        return _frame(compound.show_compound(self._space, name))

    def fit(
        self,
        model: str | Sequence[str] = "nrtl",
        where: str | None = None,
        *,
        jobs: int | None = None,
        **options: Any,
    ) -> pd.DataFrame:
        """Fit models to the selected datasets. The keywords are the options of `thermodb fit`."""
        return _frame(fit_selection(self._space, model, where, _record(FitOptions, options), jobs))

    def fit_vapour_pressure(
        self, name: str, equation: str = "antoine", where: str | None = None
    ) -> pd.DataFrame:
        """Fit an equation to a compound's pure datasets, and make it the compound's own."""
        return _frame(compound.fit_vapour_pressure(self._space, name, equation, where))

    def audit(self, where: str | None = None, *, jobs: int | None = None) -> pd.DataFrame:
        """Look for errors in the selected datasets, and return the findings."""
        return _frame(audit_selection(self._space, where, jobs))

    def correct(self, dataset: str, reason: str = "", **change: Any) -> pd.DataFrame:
        """Change a dataset: `point`, with `values={"y1": 0.951}`, `exclude`, `accept` or `undo`."""
        return _frame(correct(self._space, dataset, _record(Change, {"reason": reason, **change})))

    def check(
        self, where: str | None = None, *, jobs: int | None = None, **options: Any
    ) -> pd.DataFrame:
        """Test the selected vapour-liquid sets. The keywords are the options of `thermodb check`."""
        return _frame(check_selection(self._space, where, _record(CheckOptions, options), jobs))

    def predict(self, what: str, **options: Any) -> pd.DataFrame:
        """One of the predictions of `thermodb predict`; colligative has keywords of its own.

        The liquid is `fit`, or `model` with `components` and a mapping `parameters`. The conditions
        are `x`, `temperature`, `pressure` and `vapour`; a number without a unit is in SI.
        """
        if what == "colligative":
            return _frame(solvent_activity(self._space, **options))
        if what == "dew" and "y" in options:
            options["x"] = options.pop("y")
        out, up_to = options.pop("out", None), options.pop("up_to", None)
        where = {key: options.pop(key) for key in Conditions.__dataclass_fields__ if key in options}
        liquid, conditions = _record(LiquidOptions, options), Conditions(**where)
        if what == "diagram":
            return _frame(diagram(self._space, liquid, conditions, out and Path(out), up_to))
        return _frame(predict(self._space, what, liquid, conditions))

    def evaluate(
        self,
        where: str | None = None,
        *,
        source: str | None = None,
        vapour: str | None = None,
        jobs: int | None = None,
        **liquid: Any,
    ) -> pd.DataFrame:
        """Judge a `fit`, or a `model` with `parameters`, on the selected data."""
        return _frame(
            evaluate_selection(
                self._space, _record(LiquidOptions, liquid), where, source, vapour, jobs
            )
        )

    def screen(
        self, solute: str, carrier: str, concentration: float, **options: Any
    ) -> pd.DataFrame:
        """Rank solvents. The keywords are the options of `thermodb screen`."""
        duty = {"solute": solute, "carrier": carrier, "concentration": concentration}
        return _frame(screen(self._space, _record(Duty, duty | options)))

    def report(
        self,
        name: str,
        where: str | None = None,
        out: PathLike | None = None,
        *,
        settings: Mapping[str, object] | None = None,
        jobs: int | None = None,
        **presentation: Any,
    ) -> Path:
        """Write a report, and return the file's path. `settings` is the option --set.

        The other keywords are `title`, `author`, `decimal_comma`, `templates` and `figures`.
        """
        target, look = Path(out) if out else None, _record(Presentation, presentation)
        return write_report(
            self._space, name, where, target, settings=settings, jobs=jobs, look=look
        )

    def export(
        self,
        *what: str | int,
        to: str,
        where: str | None = None,
        out: PathLike | None = None,
        force: bool = False,
        dataset: str | None = None,
    ) -> str | Path:
        """Export a fit by its number, or datasets. Returns the text, or with `out` its path."""
        return export(self._space, what, to, where, Path(out) if out else None, force, dataset)

    def list(self, where: str | None = None) -> pd.DataFrame:
        """One row for each selected dataset."""
        return _frame(browsing.list_datasets(self._space, where))


def _frame(table: Table) -> pd.DataFrame:
    frame = pd.DataFrame(table.rows, columns=table.columns)
    if table.failures:
        raise Failures(table.failures, frame)
    return frame


def _record(kind: type[Record], options: Mapping[str, Any]) -> Record:
    """A record of options, which may also be spelled as on the command line."""
    known = vars(kind)["__dataclass_fields__"]
    given = {
        key if key in known else _AS_OPTIONS.get(key, key): value for key, value in options.items()
    }
    for key in given:
        if key not in known:
            raise UsageError(
                f"unknown keyword '{key}'", f"{did_you_mean(key, known)}Known: {', '.join(known)}."
            )
        if known[key].default_factory is dict and not isinstance(given[key], Mapping):
            raise UsageError(f"'{key}' is no mapping", "Write it as {'name': value}.")
    if isinstance(given.get("solvents"), str):
        given["solvents"] = [given["solvents"]]
    return kind(**given)
