"""The options that several commands share."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from thermodb.errors import UsageError

if TYPE_CHECKING:
    from thermodb.workflows.workspace import Workspace


class Style(StrEnum):
    """How rows are printed."""

    table = "table"
    csv = "csv"
    json = "json"


def option(text: str, *names: str, metavar: str | None = None) -> Any:
    """An option with its help."""
    return typer.Option(*names, help=text, metavar=metavar, show_default=False)


Db = Annotated[
    Path | None,
    option("The database; default $THERMODB_DB, else thermodb.duckdb.", "--db", metavar="FILE"),
]
Where = Annotated[str | None, option("A SQL predicate over the view `datasets`.", metavar="SQL")]
Format = Annotated[Style, option("How to print the rows; default table.", "--format")]
Jobs = Annotated[int | None, option("Processes to use; default one for each core.", metavar="N")]

shared: dict[str, Path | None] = {}
"""What was given before the command's name."""


def workspace(db: Path | None) -> "Workspace":
    """The database that the options choose, with feedback on stderr."""
    from thermodb.cli.terminal import TerminalFeedback
    from thermodb.workflows.workspace import Workspace

    return Workspace(db or shared.get("db"), TerminalFeedback())


def settings(pairs: Sequence[str] | None) -> dict[str, str]:
    """The mapping that arguments such as r=3.39 spell."""
    found = {}
    for pair in pairs or ():
        key, sign, value = pair.partition("=")
        if not sign or not key.strip():
            raise UsageError(f"'{pair}' is not a setting", "Write NAME=VALUE, without spaces.")
        found[key.strip()] = value.strip()
    return found
