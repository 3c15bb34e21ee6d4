"""A report's tables as the rows of spreadsheets, with the numbers unrounded."""

import math
import re
from collections.abc import Sequence
from typing import Any

from thermodb.rendering.tables import Column, DataTable, Record, is_number


def rows_of(table: DataTable) -> list[Sequence[Any]]:
    """Caption, heads, rows and notes. Sub-headings, errors and marks get columns of their own."""
    fields: list[tuple[str, str, list[Any]]] = []
    if table.by and any(row.get(table.by) for row in table.rows):
        fields.append(("", "Group", [str(row.get(table.by) or "") for row in table.rows]))
    for column in table.columns:
        group, head = str(column.group or ""), str(column.head)
        fields.append((group, head, [_value(column, row) for row in table.rows]))
        for key, label in ((column.error, "standard error"), (column.mark, "mark")):
            values = [row.get(key or "") for row in table.rows]
            if any(values):
                plain = [v if v is None or is_number(v) else str(v) for v in values]
                fields.append((group, f"{head}, {label}", plain))
    groups, heads, cells = zip(*fields, strict=True)
    return [
        [f"Table {table.number}. {table.caption}"],
        *([groups] if any(groups) else []),
        heads,
        *zip(*cells, strict=True),
        *([str(note)] for note in table.notes),
    ]


def _value(column: Column, row: Record) -> Any:
    """Text, or a number with the decimals that the report shows."""
    value, shown = row.get(column.key), str(column.shown(row))
    if value is None or not is_number(value):
        return shown or None
    places = re.fullmatch(r"−?\d+\.(\d+)(?:\(.*)?", shown)
    return (value, len(places[1]) if places else 0) if math.isfinite(value) else None
