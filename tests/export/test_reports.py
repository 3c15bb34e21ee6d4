import re
import shutil
import subprocess
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from tests.tables import TERNARY
from thermodb.rendering import drawing, pdf, plots
from thermodb.rendering.commas import DecimalComma

ODD = ["=1+1", "<b>x</b>", "50%_a"]
OUTLINE = """{% extends "base.html.j2" %}{% block body %}
{{ section("One") }}{{ section("Two", 2) }}<p>At {{ 298.15 | number }} K.</p>
{% set rows = query("rows") %}
{{ table("mine", "$x_1$ below 1.0.", rows, [column("name", "Name"), column("dataset", "Set"),
                                           column("x", "$x_1$", "Phase I", digits=3)]) }}
{{ figure("line", "A line.", [panel(["$x$", "$x$"], [series(rows, ["x", "x"])])]) }}
{% endblock %}"""
ROWS = """SELECT components[point] AS name, dataset, x1_I AS x
          FROM selection JOIN tie_lines USING (dataset) WHERE point <= 3 ORDER BY point"""


@pytest.fixture
def report(db, write):
    """A user's own report on compounds with odd names."""
    Path("own/brief").mkdir(parents=True)
    write("own/brief/report.toml", 'title = "Brief"')
    write("own/brief/outline.html.j2", OUTLINE)
    write("own/brief/rows.sql", ROWS)
    components = [f"{name} [no CAS number]" for name in ODD]
    db.import_(write("a.csv", TERNARY), components=components, name="run 2.5")
    return lambda out, **more: db.report("brief", out=out, templates="own", **more)


def text_of(path):
    return "".join(page.extract_text() for page in PdfReader(path).pages)


def test_a_workbook_holds_numbers_and_no_formula(report):
    book = load_workbook(report("a.xlsx"))
    rows = list(book["1-mine"].iter_rows(min_row=4))
    assert [(row[0].value, row[0].data_type) for row in rows] == [(name, "s") for name in ODD]
    assert (rows[1][2].value, rows[1][2].number_format) == (0.9705, "0.000")


def test_latex_compiles_and_shows_the_names(report):
    source = report("a.tex", decimal_comma=True, author="A & B").read_text()
    for part in (r"\toprule", r"50\%\_a", "run 2.5", "0,987", "below 1,0."):
        assert part in source
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], check=True, capture_output=True)
        shown = "".join(text_of("a.pdf").split())
        assert all(name in shown for name in [*ODD, "A&B"])


def test_a_page_has_commas_title_author_and_figures(report):
    look = {"title": "Part 1.2", "author": "<A>", "decimal_comma": True, "figures": "svg"}
    page = report("a.html", **look).read_text()
    for part in ("<h1>Part 1.2<", "&lt;A&gt;", "At 298,15 K.", ">0,987<", ">run 2.5<", ">1.1<"):
        assert part in page
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert "<!-- 0,96 -->" in Path("svg/figure-01-line.svg").read_text()
    if pdf.can_write_pdf():
        assert all(name in "".join(text_of(report("a.pdf")).split()) for name in ODD)


def test_a_users_file_is_found_before_ours_and_its_faults_are_one_line(ternary, write, run):
    Path("own/lle").mkdir(parents=True)
    arguments = ("report", "lle", "--templates", "own", "--out", "a.tex")
    write("own/lle/outline.html.j2", "\n{{ nothing }}")
    assert "outline.html.j2, line 2: 'nothing' is undefined" in run(*arguments).error
    write("own/marks.sql", "SELECT FROM WHERE")
    assert "marks.sql" in run(*arguments).error
    assert not Path("a.tex").exists()


@pytest.mark.parametrize("keys", ["ab", "abc"])
def test_every_axis_gets_commas(keys):
    drawn = plots.series([{"a": 0.2, "b": 0.3, "c": 0.5}, {"a": 0.5, "b": 0.01, "c": 0.49}], keys)
    panel = DecimalComma([]).panel(plots.panel(keys, [drawn], ylog=True))
    labels = " ".join(re.findall(r"<!-- (.*?) -->", drawing.draw((panel, 2, "svg")).decode()))
    assert "0,4" in labels
    assert "." not in labels


@pytest.mark.parametrize(
    "label", ["PEG-1.5", "thermo 0.6.1", "set-298.15K", "10.1021/je.2.5", "Table 3.2", "form 2.5-5"]
)
def test_a_label_keeps_its_points(label):
    assert DecimalComma([]).plain(f"{label} has −1.5e-03.") == f"{label} has −1,5e-03."
