"""The whole pipeline on the bundled literature."""

from pathlib import Path

from thermodb.errors import ThermodbError
from thermodb.feedback import Feedback
from thermodb.table import Table
from thermodb.workflows.fitting.batch import fit_selection
from thermodb.workflows.fitting.task import FitOptions
from thermodb.workflows.importing import import_literature
from thermodb.workflows.reporting import write_report
from thermodb.workflows.workspace import Workspace

_LLE = "collection = 'ljubic-2018'"
_FITS = [("nrtl,uniquac", _LLE, FitOptions())]
_REPORTS = {"lle": _LLE}


def run_demo(out: Path, feedback: Feedback, jobs: int | None = None) -> Table:
    """Write `out`/thermodb.duckdb and every report. Work done by an earlier run is kept."""
    space = Workspace(out / "thermodb.duckdb", feedback)
    failures: list[ThermodbError] = [*import_literature(space).failures]
    for models, where, options in _FITS:
        failures += fit_selection(space, models, where, options, jobs).failures
    written = [{"what": "database", "file": str(space.store.path)}]
    for name, where in _REPORTS.items():
        path = write_report(space, name, where, out / f"{name}.pdf", jobs=jobs)
        written.append({"what": f"{name} report", "file": str(path)})
    return Table.of(written, failures)
