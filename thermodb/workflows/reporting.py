"""Writing a report: a template, filled by the SQL files beside it."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from thermodb import resources
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.files import replacing
from thermodb.rendering import pdf
from thermodb.rendering.document import Document
from thermodb.version import __version__
from thermodb.workflows.groups import EVERY_MODEL
from thermodb.workflows.parallel import run_all, workers_for
from thermodb.workflows.workspace import Workspace

_OTHER_TITLES = {"mcallister3": "McAllister-3", "mcallister4": "McAllister-4"}


def report_names() -> list[str]:
    """The reports that there are."""
    return sorted(path.parent.name for path in resources.REPORTS.glob("*/report.toml"))


def write_report(
    space: Workspace,
    name: str,
    where: str | None = None,
    out: Path | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    jobs: int | None = None,
) -> Path:
    """Write a report and return its path: an HTML file's, where no PDF can be made."""
    name = one_of(name, report_names(), "report")
    out = out or Path(f"{name}.pdf")
    if out.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise UsageError(f"cannot write a report as '{out.name}'", "End --out in .pdf or .html.")
    document = compose(space, name, where, settings or {})
    page = document.finish(_images(space, document, f"Drawing {name}", jobs))
    if out.suffix.lower() == ".pdf" and not pdf.can_write_pdf():
        out = out.with_suffix(".html")
        space.feedback.warn(f"Pango is missing, so the report is {out}. {pdf.PANGO_REMEDY}")
    if out.suffix.lower() == ".pdf":
        space.feedback.step(f"Typesetting {out}")
    content = pdf.to_pdf(page) if out.suffix.lower() == ".pdf" else page.encode()
    with replacing(out) as scratch:
        scratch.write_bytes(content)
    return out


def compose(
    space: Workspace, name: str, where: str | None, settings: Mapping[str, object]
) -> Document:
    """Run the report's queries and template. The database is open only for this."""
    folders = [resources.REPORTS / name, resources.REPORTS / "common", resources.TEMPLATES]
    about = tomllib.loads((folders[0] / "report.toml").read_text("utf-8"))
    chosen = _settings(about.get("settings", {}), settings, name)
    references = tomllib.loads((folders[1] / "references.toml").read_text("utf-8"))
    document = Document()
    with space.store.reading() as session:

        def query(file: str, **values: Any) -> list[dict[str, Any]]:
            path = next(p for folder in folders if (p := folder / f"{file}.sql").exists())
            return session.records(path.read_text("utf-8"), **chosen | values)

        names = session.select(where, about["kinds"])
        suited = set(
            session.column(f"SELECT dataset FROM datasets WHERE {about.get('only', 'true')}")
        )
        if not suited.intersection(names):
            raise ThermodbError(
                f"the {name} report needs datasets with {about['only']}", "Widen --where."
            )
        query("selection", names=[dataset for dataset in names if dataset in suited])
        query("marks")
        context = {
            "query": query,
            "title": about["title"],
            "where": where,
            "version": __version__,
            "works": references,
            "model_titles": {key: model.title for key, model in EVERY_MODEL.items()}
            | _OTHER_TITLES,
        }
        document.compose(folders, "outline.html.j2", context)
    for warning in document.warnings:
        space.feedback.warn(warning)
    return document


def _settings(known: Mapping[str, str], given: Mapping[str, object], report: str) -> dict[str, Any]:
    """A report's settings are numbers; one that is not given is null, and the report decides."""
    chosen: dict[str, Any] = dict.fromkeys(known)
    for key, value in given.items():
        if key not in known:
            listed = "; ".join(f"{name} ({meaning})" for name, meaning in known.items())
            raise UsageError(
                f"the {report} report has no setting '{key}'", f"It has: {listed or 'none'}."
            )
        try:
            chosen[key] = float(str(value).replace(",", "."))
        except ValueError:
            raise UsageError(f"{key}={value} is not a number", f"It is {known[key]}.") from None
    return chosen


def _images(space: Workspace, document: Document, label: str, jobs: int | None) -> list[bytes]:
    from thermodb.rendering.drawing import draw

    panels = document.panels()
    drawn = run_all(draw, panels, workers_for(panels, jobs, 24))
    images = []
    for image in space.feedback.track(drawn, label, len(panels)):
        if isinstance(image, ThermodbError):
            raise image
        images.append(image)
    return images
