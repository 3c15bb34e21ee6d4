"""From text to rows of cells, and the `# key: value` lines among them."""

import csv
import re
from dataclasses import dataclass

from thermodb.readers.numbers import parse_number

_DELIMITERS = ("\t", ";", "|", ",", " ")
_METADATA = re.compile(r"#\s*([A-Za-z][\w ]*?)\s*[:=]\s*(.*)")


@dataclass(frozen=True)
class Line:
    """One row of a table, and its number in the file."""

    number: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    """A table's rows, without comments and empty rows, and its (line, key, value) metadata."""

    lines: tuple[Line, ...]
    metadata: tuple[tuple[int, str, str], ...]


def split_text(text: str) -> Sheet:
    """Cut text into cells at the delimiter that yields the most numbers."""
    rows = list(enumerate(re.split(r"\r\n|\n|\r", text), 1))
    body = [(number, row) for number, row in rows if not _is_comment(row)]
    delimiter = max(_DELIMITERS, key=lambda d: sum(_score(row, d) for _, row in body[:500]))
    lines = [Line(number, _cells(row, delimiter)) for number, row in body]
    comments = [(number, _comment(row, delimiter)) for number, row in rows if _is_comment(row)]
    matches = [(number, _METADATA.fullmatch(comment)) for number, comment in comments]
    return Sheet(
        tuple(line for line in lines if any(line.cells)),
        tuple((number, match[1], match[2].strip()) for number, match in matches if match),
    )


def _is_comment(row: str) -> bool:
    """A row that starts with a spreadsheet's error value is data, and must not vanish."""
    return bool(re.match(r'[ \t"]*#(?!N/A|DIV/0!|[A-Z]{3,}[!?])', row))


def _comment(row: str, delimiter: str) -> str:
    """A comment as it was before a spreadsheet padded and quoted it."""
    row = row.strip()
    if row.startswith('"') or (re.search(f'{re.escape(delimiter)}"', row) and delimiter != " "):
        row = delimiter.join(next(csv.reader([row], delimiter=delimiter)))
    return row.rstrip(",;\t ")


def _cells(row: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == " ":
        return tuple(row.split())
    try:
        cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = [row]
    return tuple(cell.strip() for cell in cells)


def _score(row: str, delimiter: str) -> int:
    """Numbers count for a delimiter; cells that still hold another one count against it."""
    cells = [cell for cell in _cells(row, delimiter) if cell]
    numbers = sum(parse_number(cell) is not None for cell in cells)
    uncut = sum(bool(re.search(r"\d\s*[;\t| ]\s*-?\d", cell)) for cell in cells)
    return numbers - 2 * uncut if len(cells) > 1 else 0
