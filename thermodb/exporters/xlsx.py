"""Workbooks in which numbers are numbers and no text is a formula."""

import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from thermodb.exporters import columns
from thermodb.records import Draft

Rows = Iterable[Sequence[Any]]
"""A cell is text, a number, None, or a number with the decimals to show."""

_LONGEST_TITLE = 31


def write(drafts: Iterable[Draft]) -> bytes:
    """A sheet for each dataset."""

    def rows(draft: Draft) -> Rows:
        table = columns.table(draft)
        return [*([f"# {line}"] for line in columns.heading(draft)), table.columns, *table.rows]

    return workbook((draft.name, rows(draft)) for draft in drafts)


def workbook(sheets: Iterable[tuple[str, Rows]]) -> bytes:
    """The file, from titles and rows."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(_title(title, book.sheetnames))
        widths: dict[str, int] = {}
        for i, row in enumerate(rows, 1):
            for j, value in enumerate(row, 1):
                cell = sheet.cell(i, j)
                _fill(cell, value)
                if len(row) > 1 and isinstance(value, str):
                    widths[cell.column_letter] = max(widths.get(cell.column_letter, 10), len(value))
        for letter, width in widths.items():
            sheet.column_dimensions[letter].width = min(width, 50) + 2
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(cell: Any, value: Any) -> None:
    if isinstance(value, Decimal):
        value = value, -int(value.as_tuple().exponent)
    if isinstance(value, tuple):
        cell.value = float(value[0])
        cell.number_format = "0." + "0" * value[1] if 0 < value[1] <= 10 else "General"
    elif isinstance(value, str):
        cell.value = re.sub(r"[\x00-\x08\x0b-\x1f]", " ", value)
        # The type keeps it from being a formula now, the prefix after someone edits the cell.
        cell.data_type, cell.quotePrefix = "s", value.startswith(tuple("=+-@"))
    else:
        cell.value = value


def _title(wanted: str, taken: Sequence[str]) -> str:
    title = stem = re.sub(r"[^\w.]+", "-", wanted).strip("-")[:_LONGEST_TITLE] or "sheet"
    used, count = {name.lower() for name in taken}, 1
    while title.lower() in used:
        count += 1
        title = f"{stem[: _LONGEST_TITLE - 5]}~{count}"
    return title
