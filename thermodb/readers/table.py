"""From a table of measurements to drafts of datasets."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from thermodb.errors import ThermodbError, raise_any
from thermodb.feedback import Feedback
from thermodb.readers.decoding import decode
from thermodb.readers.description import Description, described_by
from thermodb.readers.grid import Line, split_text
from thermodb.readers.headers import Column, is_counter, understand
from thermodb.readers.numbers import is_missing, parse_number
from thermodb.readers.series import in_series
from thermodb.records import Cell, Draft, Identity, Row
from thermodb.units import split_quantity

_HEADERS = "Head the columns x1_I,x2_I,x3_I,x1_II,x2_II,x3_II or T/K,p/Pa,x1,y1, or give --columns."


def read_table(data: bytes, file: str, options: Description, feedback: Feedback) -> list[Draft]:
    """The datasets in one file. Options win over the file's own `# key: value` lines."""
    sheet = split_text(decode(data, file, options.encoding, feedback))
    told = options.over(described_by(sheet.metadata, file, feedback))
    first = next((k for k, line in enumerate(sheet.lines) if _is_data(line)), None)
    if first is None:
        raise ThermodbError("holds no rows of numbers", "Check that it is the right file.").at(file)
    columns = _columns(sheet.lines[:first], told, file, feedback)
    rows = _rows(sheet.lines[first:], columns, told, file)
    if not told.components:
        remedy = "Give -c NAME once for each, or add a line '# components: water; ethanol; hexane'."
        raise ThermodbError("the components are not named", remedy).at(file)
    bases = {c.unit.symbol.split()[0] for c in columns.values() if c.is_fraction}
    if len(bases) > 1:
        raise ThermodbError("mixes mole and mass fractions", "Keep one kind.").at(file)
    draft = Draft(
        name=told.name or re.sub(r"\s+", "-", PurePath(file).stem.strip()),
        kind=told.kind or _kind({c.quantity for c in columns.values()}, told, file, feedback),
        components=tuple(Identity(name) for name in told.components),
        rows=tuple(rows),
        file=PurePath(file).name,
        basis=bases.pop() if bases else "mole",
        source=told.reference,
        collection=told.collection,
        data_origin=told.data_origin or "measured",
        note=told.note,
        splits=told.splits,
        roles=told.roles,
    )
    return in_series(draft)


def _kind(quantities: set[str], told: Description, file: str, feedback: Feedback) -> str:
    if any(quantity.endswith("_I") or quantity.endswith("_II") for quantity in quantities):
        return "lle"
    if len(told.components) == 1:
        return "pure"
    if quantities & {"density", "viscosity", "refractive_index"}:
        return "mixture"
    if "p" in quantities or any(quantity[0] == "y" for quantity in quantities):
        return "vle"
    if not told.pressure:
        remedy = "Give --kind vle with --pressure, or --kind sle, or --kind cloud."
        raise ThermodbError("temperatures and compositions alone do not tell the kind", remedy).at(
            file
        )
    feedback.note(
        f"{file} is taken as boiling points, since it has a pressure; --kind overrides that"
    )
    return "vle"


def _is_data(line: Line) -> bool:
    return sum(parse_number(cell) is not None for cell in line.cells) >= 2


def _columns(
    above: Sequence[Line], told: Description, file: str, feedback: Feedback
) -> dict[int, Column]:
    """The columns that hold measurements, by position."""
    if told.columns:
        header = Line(0, tuple(name.strip() for name in told.columns.split(",")))
    elif above:
        header = above[-1]
    else:
        raise ThermodbError("has no header row", _HEADERS).at(file)
    columns: dict[int, Column] = {}
    for position, text in enumerate(header.cells):
        try:
            column = understand(text, told.basis)
        except ThermodbError as error:
            raise error.at(file, header.number) from None
        same = [other for other in columns.values() if column and column.quantity == other.quantity]
        if column and same and column.unit != same[0].unit and not column.is_fraction:
            column = replace(column, quantity=f"{column.quantity}_again")
        elif same:
            remedy = "Remove one, or skip it with '-' in --columns."
            raise ThermodbError(f"two columns hold '{text}'", remedy).at(file, header.number)
        if column:
            columns[position] = column
    if not any(column.is_fraction for column in columns.values()) and len(told.components) != 1:
        raise ThermodbError("no column is a composition", _HEADERS).at(file, header.number)
    for position, text in enumerate(header.cells):
        if text and position not in columns and not is_counter(text):
            feedback.warn(f"{file}: column '{text}' is not understood and was left out")
    return columns


def _rows(
    lines: Sequence[Line], columns: dict[int, Column], told: Description, file: str
) -> list[Row]:
    stated = {}
    for quantity, text in told.conditions.items():
        digits, unit = split_quantity(quantity, text)
        stated[quantity] = Cell(unit.to_si(float(digits)), digits, unit.symbol)
    rows, errors = [], []
    for line in lines:
        try:
            rows.append(Row(stated | _cells(line, columns), line.number))
        except ThermodbError as error:
            errors.append(error.at(file, line.number))
    raise_any(errors, file)
    return rows


def _cells(line: Line, columns: dict[int, Column]) -> dict[str, Cell]:
    cells = {}
    for position, column in columns.items():
        text = line.cells[position] if position < len(line.cells) else ""
        if is_missing(text):
            continue
        number = parse_number(text)
        if number is None:
            raise ThermodbError(f"{column.header} is '{text}', which is no number", "Correct it.")
        unit = column.unit
        resolution = number.resolution * unit.factor
        cells[column.quantity] = Cell(unit.to_si(number.value), text, unit.symbol, None, resolution)
    return cells
