"""The commands that compute results and write reports."""

from pathlib import Path
from typing import Annotated

import typer

from thermodb.cli.options import Db, Format, Jobs, Style, Where, option, settings, workspace
from thermodb.cli.output import emit

Text = str | None


def demo(
    out: Annotated[Path, option("The folder to write; default demo.", metavar="DIR")] = Path(
        "demo"
    ),
    jobs: Jobs = None,
) -> None:
    """Run the whole pipeline on the bundled literature."""
    from thermodb.cli.terminal import TerminalFeedback
    from thermodb.workflows.demo import run_demo

    emit(run_demo(out, TerminalFeedback(), jobs), Style.table)


def fit(
    models: Annotated[
        list[str] | None,
        option(
            "One model or several, such as nrtl,uniquac; default nrtl.", "--model", metavar="NAME"
        ),
    ] = None,
    where: Where = None,
    alpha: Annotated[Text, option("NRTL's alpha, or 'fit'; default 0.2 for tie lines.")] = None,
    temperature_form: Annotated[
        Text, option("How the energies depend on temperature: isothermal, constant, linear.")
    ] = None,
    splits: Annotated[
        Text, option("The binaries that split, such as 1-3,2-3; else inferred.")
    ] = None,
    seed: Annotated[
        int | None, option("Seed of the global search; default 0.", metavar="N")
    ] = None,
    jobs: Jobs = None,
    db: Db = None,
    style: Format = Style.table,
) -> None:
    """Fit models to the selected datasets, and judge the parameters.

    A fit whose data, constants and options are unchanged is not made again.
    """
    given = locals()
    from thermodb.workflows.fitting.batch import fit_selection
    from thermodb.workflows.fitting.task import FitOptions

    chosen = {k: given[k] for k in FitOptions.__dataclass_fields__ if given.get(k) is not None}
    table = fit_selection(workspace(db), models or ["nrtl"], where, FitOptions(**chosen), jobs)
    emit(table, style, compact=True)


def report(
    name: Annotated[str, typer.Argument(help="The report: lle.")],
    where: Where = None,
    out: Annotated[
        Path | None, option("A .pdf or .html file; default NAME.pdf.", metavar="FILE")
    ] = None,
    values: Annotated[
        list[str] | None,
        option("A setting of the report, such as content=0.1.", "--set", metavar="KEY=VALUE"),
    ] = None,
    jobs: Jobs = None,
    db: Db = None,
) -> None:
    """Write a report on the selected datasets and their stored fits."""
    from thermodb.workflows.reporting import write_report

    print(write_report(workspace(db), name, where, out, settings=settings(values), jobs=jobs))
