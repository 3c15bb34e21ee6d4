"""Rows of results, in a form that needs no heavy import."""

import csv
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from thermodb.errors import ThermodbError


@dataclass(frozen=True)
class Table:
    """What a command returns: its rows, and the inputs that failed beside them."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    failures: Sequence[ThermodbError] = field(default=())

    @classmethod
    def of(
        cls, records: Iterable[Mapping[str, Any]], failures: Sequence[ThermodbError] = ()
    ) -> "Table":
        """A table whose columns are all keys of the records."""
        records = list(records)
        columns = list(dict.fromkeys(key for record in records for key in record))
        return cls(columns, [[r.get(key) for key in columns] for r in records], failures)

    def records(self) -> list[dict[str, Any]]:
        """The rows as dictionaries."""
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def column(self, name: str) -> list[Any]:
        """The values of one column."""
        position = self.columns.index(name)
        return [row[position] for row in self.rows]

    def as_csv(self) -> str:
        """The table as CSV in which no text is a formula and a number that is not finite is empty."""
        text = io.StringIO()
        rows = [[inert(value) for value in row] for row in [self.columns, *self.rows]]
        csv.writer(text, lineterminator="\n").writerows(rows)
        return text.getvalue()

    def without_empty_columns(self) -> "Table":
        """The table without the columns that are null in every row."""
        kept = [k for k in range(len(self.columns)) if any(row[k] is not None for row in self.rows)]
        if not self.rows:
            return self
        rows = [[row[k] for k in kept] for row in self.rows]
        return Table([self.columns[k] for k in kept], rows, self.failures)


def inert(value: Any) -> Any:
    """A value that a spreadsheet will not run: an apostrophe goes before text like a formula."""
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, str) and value[:1] in tuple("=+-@\t\r") and len(value) > 1:
        try:
            float(value)
        except ValueError:
            return f"'{value}"
    return value
