import csv
import subprocess
import sys

from thermodb import __version__


def test_version(run):
    assert run("--version").out == f"thermodb {__version__}\n"


def test_rows_come_as_table_csv_or_json(ternary, run):
    assert run("show", "mine", "--format", "json").rows[0]["x2_II"] == 0.0672
    rows = list(csv.DictReader(run("list", "--format", "csv").out.splitlines()))
    assert (rows[0]["dataset"], rows[0]["n_points"]) == ("mine", "5")
    assert "water + acetone + toluene" in run("show", "mine").out


def test_json_holds_only_what_json_can(ternary, run):
    query = "select 'nan'::double a, 1.5 b, date '2020-01-02' c, [1, 2] d, 1 e, 2 e"
    expected = {"a": None, "b": 1.5, "c": "2020-01-02", "d": [1, 2], "e": 1, "e_1": 2}
    assert run("sql", query, "--format", "json").rows == [expected]


def test_csv_text_is_no_formula_in_a_spreadsheet(ternary, run):
    assert run("sql", "select '=1+1' a, -1 b", "--format", "csv").out == "a,b\n'=1+1,-1\n"


def test_the_database_is_chosen_by_option_or_environment(ternary, run, monkeypatch):
    ternary.path.rename("other.duckdb")
    assert "mine" in run("list", "--db", "other.duckdb").out
    assert "mine" in run("--db", "other.duckdb", "list").out
    monkeypatch.setenv("THERMODB_DB", "other.duckdb")
    assert "mine" in run("list").out


def test_an_unknown_dataset_gets_a_suggestion(ternary, run):
    assert "Did you mean 'mine'?" in run("show", "mines").error


def test_sql_loads_no_heavy_library(ternary):
    script = (
        "import sys, atexit; from thermodb.cli import main;"
        "atexit.register(lambda: print({'numpy', 'pandas', 'rich'} & set(sys.modules)));"
        "main(['sql', 'from datasets'])"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ran.stdout.endswith("set()\n")
