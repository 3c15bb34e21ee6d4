"""A report being put together: its numbered sections, tables, figures and references."""

import base64
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from thermodb.rendering import plots
from thermodb.rendering.plots import Figure, Panel
from thermodb.rendering.tables import Column, DataTable, Record, column, listing, number, table_html
from thermodb.rendering.text import Text, html, shown_as, symbol, text

_PAGE = 9.0  # inches of panels that leave room for a heading and a caption


class Document:
    """What a template calls. Forward references are comments, which no escaped text can forge."""

    def __init__(self) -> None:
        self.tables: list[DataTable] = []
        self.figures: list[Figure] = []
        self.references: list[Record] = []
        self.warnings: list[str] = []
        self._sections: list[tuple[str, Text]] = []
        self._labels: dict[str, str] = {}
        self._body = ""

    def compose(self, folders: Sequence[Path], template: str, context: Mapping[str, Any]) -> None:
        """Run a template. Figures are only described, so this is quick."""
        environment = Environment(
            loader=FileSystemLoader(folders),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            extensions=["jinja2.ext.do"],
        )
        verbs = (self.section, self.table, self.figure, self.ref, self.cite, self.warn)
        helpers: tuple[Callable[..., Any], ...] = (
            column,
            plots.series,
            plots.panel,
            text,
            symbol,
            listing,
            shown_as,
        )
        environment.globals.update({f.__name__: f for f in (*verbs, *helpers)}, **context)
        environment.filters.update(
            number=number, blocks=_blocks, having=_having, count=_count, without=_without
        )
        self._body = environment.get_template(template).render()

    def section(self, title: str | Text, level: int = 1) -> Markup:
        """A numbered heading, which the table of contents lists."""
        last = [int(n) for n in self._sections[-1][0].split(".")] if self._sections else [0]
        numbers = [*last, 0][:level]
        label = ".".join(map(str, [*numbers[:-1], numbers[-1] + 1]))
        self._sections.append((label, text(title)))
        heading = f'<span class="number">{label}</span> {html(text(title))}'
        return Markup(f'<h{level + 1} id="section-{label}">{heading}</h{level + 1}>')

    def table(
        self,
        name: str,
        caption: str | Text,
        rows: Sequence[Record],
        columns: Sequence[Column],
        notes: Sequence[str | Text] = (),
        by: str | None = None,
        small: bool = False,
    ) -> Markup:
        """A numbered table, without the columns that are empty; nothing if there are no rows."""
        if not rows:
            return Markup()
        rows = [{**row, **(row.get("marks") or {})} for row in rows]
        if any(row.get(c.mark or "") == "c" for row in rows for c in columns):
            notes = [
                *notes,
                r"$^{\mathrm{c}}$ Corrected; the list of corrections gives the printed value.",
            ]
        kept = [c for c in columns if any(row.get(c.key) is not None for row in rows)]
        name = self._label(name, f"Table {len(self.tables) + 1}")
        remarks = [text(note) for note in notes if note]
        table = DataTable(name, len(self.tables) + 1, text(caption), kept, rows, remarks, by, small)
        self.tables.append(table)
        return table_html(table)

    def figure(
        self, name: str, caption: str | Text, panels: Sequence[Panel], across: int = 2
    ) -> Markup:
        """The panels that show anything, as numbered figures of at most a page each."""
        panels = [panel for panel in panels if panel.series]
        parts = []
        for page in _pages(panels, across):
            count = len(self.figures) + 1
            label = self._label(name, f"Figure {count}")
            figure = Figure(label, count, text(caption), page, across)
            self.figures.append(figure)
            parts.append(_figure_html(figure))
        return Markup("".join(parts))

    def ref(self, name: str) -> Markup:
        """'Table 3' or 'Figure 2', as a link to the first of that name."""
        return Markup(f"<!--ref {_slug(name)}-->")

    def cite(self, source: Record | None) -> str:
        """'[4]' for a row with a `citation` and perhaps a `doi`, which joins the references."""
        if not source or not source.get("citation"):
            return ""
        citations = [reference["citation"] for reference in self.references]
        if source["citation"] not in citations:
            self.references.append(source)
            citations.append(source["citation"])
        return f"[{citations.index(source['citation']) + 1}]"

    def warn(self, message: str) -> str:
        """Tell the person who asked for the report, as well as its reader."""
        self.warnings.append(message)
        return message

    def panels(self) -> list[tuple[Panel, int, str]]:
        """What there is to draw, in the order that `finish` expects."""
        return [(panel, f.across, "svg") for f in self.figures for panel in f.panels]

    def finish(self, images: Iterable[bytes]) -> str:
        """The whole HTML page, which needs no other file."""
        encoded = (base64.b64encode(image).decode() for image in images)

        def resolved(match: re.Match[str]) -> str:
            kind, name = match[1], match[2]
            if kind == "ref":
                return f'<a href="#{name}">{self._labels[name]}</a>'
            if kind == "panel":
                return f'<img alt="" src="data:image/svg+xml;base64,{next(encoded)}">'
            return self._contents() if kind == "contents" else self._reference_list()

        return re.sub(r"<!--(references|ref|panel|contents) ?([\w-]*)-->", resolved, self._body)

    def _label(self, name: str, label: str) -> str:
        name = unique = _slug(name)
        repeats = 1
        while unique in self._labels:
            repeats += 1
            unique = f"{name}-{repeats}"
        self._labels[unique] = label
        return unique

    def _contents(self) -> str:
        return "".join(
            f'<li class="level{label.count(".") + 1}"><a href="#section-{label}">'
            f'<span class="number">{label}</span> {html(title)}</a></li>'
            for label, title in self._sections
        )

    def _reference_list(self) -> str:
        return "".join(
            f"<li>{escape(r['citation'].rstrip('.'))}."
            + (f" doi:{escape(r['doi'])}" if r.get("doi") and r["doi"] != r["citation"] else "")
            + "</li>"
            for r in self.references
        )


def _pages(panels: Sequence[Panel], across: int) -> list[list[Panel]]:
    pages: list[list[Panel]] = []
    room = 0.0
    for first in range(0, len(panels), across):
        row = panels[first : first + across]
        height = max(size.height + size.legend for size in (p.layout(across) for p in row)) + 0.2
        if height > room:
            pages.append([])
            room = _PAGE
        pages[-1] += row
        room -= height
    return pages


def _figure_html(figure: Figure) -> str:
    cells = []
    for letter, panel in zip(ascii_lowercase, figure.panels, strict=False):
        prefix = (
            f"({letter}) " if len(figure.panels) > 1 and panel.options.get("lettered", True) else ""
        )
        title = f"<p>{prefix}{html(panel.title)}</p>" if prefix or panel.title else ""
        cells.append(f'<div class="panel">{title}<!--panel--></div>')
    caption = f'<p class="caption"><b>Figure {figure.number}.</b> {html(figure.caption)}</p>'
    return f'<figure class="across{figure.across}" id="{figure.name}">{"".join(cells)}{caption}</figure>'


def _slug(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-")


def _blocks(rows: Sequence[Record], *keys: str) -> list[list[Record]]:
    """Runs of rows that agree in the given fields, in the order of the query."""
    return [list(run) for _, run in groupby(rows, lambda row: [row[key] for key in keys])]


def _having(rows: Sequence[Record], **wanted: Any) -> list[Record]:
    """The rows whose fields have the given values."""
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def _without(row: Record, key: str) -> Record:
    """A row without one of its fields."""
    return {name: value for name, value in row.items() if name != key}


def _count(how_many: int, noun: str, plural: str = "") -> str:
    """'1 set', '2 sets'."""
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"
