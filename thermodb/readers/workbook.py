"""From xlsx, ods and xls files to rows of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from thermodb.errors import ThermodbError, did_you_mean
from thermodb.feedback import Feedback
from thermodb.readers.grid import Sheet, check_size, sheet_of

MOST_UNPACKED = 100 * 2**20
MOST_CELLS = 5_000_000
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """By content, since names mislead and stdin has none."""
    return data.startswith((_ZIP, _OLE))


def read_workbook(
    data: bytes, file: str, only: str | None, wanted: range, feedback: Feedback
) -> list[Sheet]:
    """Every sheet that is not empty, or the one named."""
    from python_calamine import CalamineWorkbook

    with _unreadable():
        if data.startswith(_ZIP):
            _survey(data, file, feedback)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if only and only not in book.sheet_names:
            remedy = f"{did_you_mean(only, book.sheet_names)}It has {', '.join(book.sheet_names)}."
            raise ThermodbError(f"has no sheet '{only}'", remedy)
        tables = {}
        for name in [only] if only else book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            _check_extent(*(sheet.end or (0, 0)))
            tables[name] = sheet.to_python(skip_empty_area=False)
    sheets = [
        sheet_of(([_text(value) for value in row] for row in rows), name, wanted)
        for name, rows in tables.items()
    ]
    return [sheet for sheet in sheets if sheet.lines]


@contextmanager
def _unreadable() -> Iterator[None]:
    try:
        yield
    except (ThermodbError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic of the library's Rust core is no Exception
        remedy = "Save it again as xlsx, ods or CSV, without a password."
        raise ThermodbError("is not a workbook that can be read", remedy) from None


def _text(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split())


def _survey(data: bytes, file: str, feedback: Feedback) -> None:
    """Look before the library does: it fills in every cell up to the last, and hides errors."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            cause = f"unpacks to more than {MOST_UNPACKED >> 20} MB"
            raise ThermodbError(cause, "Save the sheets with data alone.")
        for name in archive.namelist():
            if name == "content.xml":
                _survey_ods(archive.read(name))
            elif re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                _survey_xlsx(xml)
                if error := re.search(rb'<c r="(\w+)"[^<>]* t="e"', xml):
                    what = f"formula errors, the first in {error[1].decode()}"
                    feedback.warn(f"{file}: cells with {what}, are read as empty")


def _survey_xlsx(xml: bytes) -> None:
    rows = columns = 0
    for cell in re.finditer(rb' r="([A-Z]+)(\d+)"[^<>]*(?<!/)>', xml):
        column = sum((letter - 64) * 26**k for k, letter in enumerate(reversed(cell[1][:4])))
        rows, columns = max(rows, int(cell[2])), max(columns, column)
        _check_extent(rows, columns)


def _survey_ods(xml: bytes) -> None:
    row = column = widest = 0
    for tag in re.finditer(rb"<table:(table|table-row|table-cell)\b(?!-)([^<>]*)>", xml):
        repeated = re.search(rb'-repeated="(\d+)"', tag[2])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            row = widest = 0
        elif tag[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in tag[2]:
                widest = max(widest, column)
                _check_extent(row, widest)


def _check_extent(rows: int, columns: int) -> None:
    check_size(rows, columns)
    if rows * columns > MOST_CELLS:
        raise ThermodbError(f"has a sheet of over {MOST_CELLS:,} cells", "Remove stray cells.")
