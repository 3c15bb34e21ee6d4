"""The whole pipeline on the bundled literature."""

from pathlib import Path

from thermodb.errors import ThermodbError
from thermodb.feedback import Feedback
from thermodb.rendering import pdf
from thermodb.table import Table
from thermodb.workflows.auditing import audit_selection
from thermodb.workflows.checking import CheckOptions, check_selection
from thermodb.workflows.fitting.batch import fit_requests
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.importing import import_literature
from thermodb.workflows.parallel import run_all
from thermodb.workflows.reporting import write_report
from thermodb.workflows.workspace import Workspace

_LLE = "collection = 'ljubic-2018'"
_SERIES = f"""{_LLE} and (source, solvent) in (
    select (source, solvent) from datasets group by source, solvent having count(distinct T_K) >= 3)"""
_VLE = "collection = 'miklecic-2023'"
_LECTURE = "collection = 'activity-models-lecture'"
_MIXTURES = "collection = 'soldatovic-2019'"
_CEHRELI = "collection = 'cehreli-2002'"
_TIE_LINES = f"({_CEHRELI} or source = 'cehreli-1999')"
_BOILING = f"({_LECTURE} or source = 'verhoeve-1973')"
_PREDICTED = f"{_TIE_LINES} or {_BOILING}"
_ISOTHERMS = "dataset in ('beare-1930-298K', 'ramalho-1971-348K')"

# Each work's own choices, so that our figures can stand beside the published ones.
_CHECKS = [
    (_VLE, CheckOptions("ideal")),
    (_VLE, CheckOptions("virial")),
    (_ISOTHERMS, CheckOptions("ideal", model="wilson", objective="gibbs")),
    (f"{_LECTURE} and source not in ('broul', 'bernatova')", CheckOptions("poynting")),
    ("source = 'broul'", CheckOptions("ideal")),
    ("source = 'bernatova'", CheckOptions("poynting", "end-points")),
]
_FITS = [
    ("nrtl", _LLE, FitOptions(share=("water", "propionic acid"))),
    ("nrtl,uniquac", _LLE, FitOptions(cross_validate=True)),
    ("nrtl,uniquac", _SERIES, FitOptions(joint=True, bootstrap=100)),
    ("wilson,nrtl,uniquac", _ISOTHERMS, FitOptions(joint=True, vapour="ideal", bootstrap=100)),
    ("all", f"{_LECTURE} and source <> 'bernatova'", FitOptions(vapour="poynting")),
    ("all", "source = 'bernatova'", FitOptions(vapour="poynting", vapour_pressure="end-points")),
    ("margules,van-laar", "source = 'washburn'", FitOptions(objective="linear", vapour="poynting")),
    ("margules,van-laar", "source = 'smith'", FitOptions(objective="gibbs", vapour="poynting")),
    (
        "flory-huggins,flory-huggins-linear",
        "source = 'olsen'",
        FitOptions(objective="gibbs", vapour="poynting"),
    ),
    ("redlich-kister", f"{_MIXTURES} and kind = 'mixture'", FitOptions()),
    (
        "redlich-kister",
        f"{_MIXTURES} and component1 = 'nicotine'",
        FitOptions(joint=True, property="VE"),
    ),
    (
        "mcallister3,mcallister4,unifac-visco,asog-visco",
        f"{_MIXTURES} and component1 = 'PPG 425'",
        FitOptions(),
    ),
    ("nrtl", f"{_MIXTURES} and kind = 'sle'", FitOptions()),
    ("nrtl", f"{_CEHRELI} or source = 'verhoeve-1973'", FitOptions()),
    ("unifac,unifac-lle,unifac-dortmund", _TIE_LINES, FitOptions()),
    ("unifac,unifac-dortmund,asog", _BOILING, FitOptions(vapour="poynting")),
]
# The longest first, so that the cores finish together.
_REPORTS = {
    "mixtures": _MIXTURES,
    "audit": "",
    "vle": _VLE,
    "lle": _LLE,
    "models": _LECTURE,
    "prediction": _PREDICTED,
    "solubility": _MIXTURES,
}


def run_demo(out: Path, feedback: Feedback, jobs: int | None = None) -> Table:
    """Write `out`/thermodb.duckdb and every report. Fits of an earlier run are kept."""
    space = Workspace(out / "thermodb.duckdb", feedback)
    feedback.step("Importing, auditing and checking the literature")
    failures: list[ThermodbError] = [*import_literature(space).failures]
    failures += audit_selection(space, None, jobs).failures
    for where, tests in _CHECKS:
        failures += check_selection(space, where, tests, jobs).failures
    failures += fit_requests(
        space, [([models], where, how) for models, where, how in _FITS], jobs
    ).failures
    suffix = "pdf" if pdf.can_write_pdf() else "html"
    if suffix == "html":
        feedback.warn(f"Pango is missing, so the reports are HTML. {pdf.PANGO_REMEDY}")
    written = [{"what": "database", "file": str(space.store.path)}]
    reports = [(space.store.path, name, out / f"{name}.{suffix}") for name in _REPORTS]
    feedback.step("Writing the reports")
    results = feedback.track(run_all(_report, reports, jobs), "Reports", len(reports))
    for result, name in zip(results, _REPORTS, strict=True):
        if isinstance(result, ThermodbError):
            failures.append(result.at(f"the {name} report"))
        else:
            written.append({"what": f"{name} report", "file": str(result)})
    return Table.of(written, failures)


def _report(job: tuple[Path, str, Path]) -> Path:
    database, name, out = job
    return write_report(Workspace(database), name, _REPORTS[name], out, jobs=1)
