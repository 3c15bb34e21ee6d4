"""From text to rows of cells, and the `# key: value` lines among them."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from thermodb.errors import ThermodbError
from thermodb.readers.numbers import parse_number

MOST_ROWS = 100_000
MOST_COLUMNS = 1_000
_LONGEST_LINE = 20_000
_SAMPLE = 200  # lines from which the delimiter is chosen
_METADATA = re.compile(r"#\s*([A-Za-z][\w ]{0,40}?)\s*[:=][\s,;]*(.*)")
_RULE = re.compile(r"[\s|:+=_─-]*[=_─-]{3}[\s|:+=_─-]*|\s*(?:<hr ?/?>|\\hline|\\[a-z]+rule)\s*")
_LEANS_LEFT = ("(", "[", "/", "±", "·", "×", "%", "°", "^")
_LEANS_RIGHT = ("/", "±", "·", "×", "°")


@dataclass(frozen=True)
class Line:
    """One row of a table, and its number in the file."""

    number: int
    cells: tuple[str, ...]
    text: str
    """The row as a sentence, should it be one."""
    comment: bool = False


@dataclass(frozen=True)
class Sheet:
    """A table's rows that are not empty, and its (line, key, value) metadata."""

    lines: tuple[Line, ...]
    metadata: tuple[tuple[int, str, str], ...]
    delimiter: str = ""
    """Empty for a workbook."""
    name: str = ""


def check_size(rows: int, columns: int) -> None:
    """Refuse a table that is larger than any set of measurements."""
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        cause = f"has more than {MOST_ROWS:,} rows or {MOST_COLUMNS:,} columns"
        raise ThermodbError(cause, "Split it, or remove what is not data.")


def split_text(text: str, wanted: range) -> Sheet:
    """Cut the wanted lines into cells. Comments count wherever they stand."""
    rows = re.split(r"\r\n|\n|\r", text.rstrip(), maxsplit=MOST_ROWS)
    check_size(len(rows), 0)
    if max(map(len, rows)) > _LONGEST_LINE:
        raise ThermodbError(f"has a line of over {_LONGEST_LINE:,} characters", "Is it a table?")
    kept = [
        (number, row)
        for number, row in _unwrapped(rows)
        if (number in wanted or _is_comment(row)) and not _is_rule(row)
    ]
    delimiter = _delimiter([row for _, row in kept if not _is_comment(row)])
    lines = []
    for number, row in kept:
        if _is_comment(row):
            comment = _comment(row, delimiter)
            lines.append(Line(number, _cells(comment[1:], delimiter), comment, True))
        elif any(cells := _cells(row, delimiter)):
            check_size(0, len(cells))
            words = row.strip() if delimiter == " " else _sentence(cells, delimiter)
            lines.append(Line(number, cells, words))
    return _sheet(lines, delimiter, "")


def sheet_of(rows: Iterable[Sequence[str]], name: str, wanted: range) -> Sheet:
    """The same for rows that are cut already."""
    lines = [
        Line(number, tuple(cells), words, _is_comment(words))
        for number, cells in enumerate(rows, 1)
        if (words := _sentence(cells, ""))
    ]
    return _sheet([line for line in lines if line.comment or line.number in wanted], "", name)


def _sheet(lines: Sequence[Line], delimiter: str, name: str) -> Sheet:
    found = [(line.number, _METADATA.fullmatch(line.text)) for line in lines if line.comment]
    metadata = tuple((number, match[1], match[2].strip()) for number, match in found if match)
    return Sheet(tuple(lines), metadata, delimiter, name)


def _sentence(cells: Sequence[str], delimiter: str) -> str:
    return (delimiter if delimiter in (",", ";") else " ").join(filter(None, cells))


def _is_rule(row: str) -> bool:
    return not row.strip() or (not any(map(str.isdigit, row)) and bool(_RULE.fullmatch(row[:300])))


def _unwrapped(rows: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Numbered rows; a quoted cell of two lines, as in a wrapped header, is joined again."""
    held, start = "", 0
    for number, row in enumerate(rows, 1):
        if held and '"' in row and not re.search(r"\d[,;\t]", row.partition('"')[0]):
            row, number = f"{held} {row}", start
        elif held:
            yield start, held
        is_open = row.count('"') % 2 and re.search(r'(?:^|[,;\t])"[^"]*$', row)
        held, start = row if is_open and len(row) < _LONGEST_LINE else "", number
        if not held:
            yield number, row
    if held:
        yield start, held


def _is_comment(row: str) -> bool:
    """A row that starts with a spreadsheet's error value or a run number is data."""
    return bool(re.match(r'[ \t"]*#(?!N/A|DIV/0!|[A-Z]{3,}[!?]|#{2,}[,;\t]\d|\d+[,;\t])', row))


def _comment(row: str, delimiter: str) -> str:
    """A comment as it was before a spreadsheet padded and quoted it."""
    row = row.strip()
    if row.startswith('"') or (re.search(f'{re.escape(delimiter)}"', row) and delimiter != " "):
        row = delimiter.join(next(csv.reader([row], delimiter=delimiter)))
    return row.rstrip(",;\t ")


def _cells(row: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == " ":
        return _words(row)
    if delimiter in "|&":
        row = row.strip().removesuffix("\\\\").removeprefix("|").removesuffix("|")
    cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)


def _words(row: str) -> tuple[str, ...]:
    """Cells parted by spaces, but for those in 'T / K', '100 w1' and '0.12 ± 0.01'."""
    cells: list[str] = []
    for word in row.split():
        last = cells[-1] if cells else ""
        is_open = last.count("(") > last.count(")") or last.count("$") % 2
        scaled = re.fullmatch(r"100|10\^?[-⁻]?[2-6²³⁴⁵⁶]", last) and word[0].isalpha()
        leans = word.startswith(_LEANS_LEFT) or last.endswith(_LEANS_RIGHT)
        if last and (is_open or scaled or leans or (word == "s" and last.endswith("Pa"))):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return tuple(cell.strip('"') if cell.startswith('"') else cell for cell in cells)


def _delimiter(rows: Sequence[str]) -> str:
    """A sign that is in no number, if it parts most rows of numbers; else comma or space."""
    rows = [row[:1000] for row in rows if re.search(r"\d", row)]
    rows = rows[:: len(rows) // _SAMPLE + 1]
    scores = {d: [_score(row, d) for row in rows] for d in "\t;|&, "}
    parted = {d: sum(score > 0 for score in scores[d]) for d in scores}
    for delimiter in "\t;|&":
        if 2 * parted[delimiter] > max(parted.values()):
            return delimiter
    return max(", ", key=lambda d: sum(scores[d]))


def _score(row: str, delimiter: str) -> int:
    """Numbers count for a delimiter; cells that still hold another one count against it."""
    cells = _cells(row, delimiter)
    numbers = [parse_number(cell) is not None for cell in cells]
    quoted = delimiter != "," or '"' in row
    uncut = sum(
        bool(re.fullmatch(r"[-\d.,]+[;\t| ][-\d.,;\t| ]+", cell)) and not (is_number and quoted)
        for cell, is_number in zip(cells, numbers, strict=True)
    )
    return sum(numbers) - 2 * uncut if len(cells) > 1 else 0
