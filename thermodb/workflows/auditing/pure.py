"""The pure liquids of a mixture's table against the stored data on those liquids."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from thermodb.records import Finding
from thermodb.workflows.auditing.series import properties
from thermodb.workflows.auditing.sheet import Sheet
from thermodb.workflows.auditing.tolerance import tolerance

Key = tuple[str, str, int, int]
"""Compound, property, temperature in fifths of a kelvin, and pressure in steps of 5 bar."""


def _key(sheet: Sheet, component: int, quantity: str, row: int) -> Key | None:
    values = sheet.dataset.values
    T, p = (values[q][row] if q in values else np.nan for q in ("T", "p"))
    if not np.isfinite(T + values[quantity][row]):
        return None
    name = sheet.dataset.components[component].name
    return name, quantity, round(T * 5), round(p / 5e5) if np.isfinite(p) else 0


class PureIndex:
    """The properties in datasets of the kind `pure`."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._known: dict[Key, list[tuple[float, str]]] = defaultdict(list)
        for sheet in sheets:
            for q in properties(sheet) if sheet.dataset.kind == "pure" else ():
                for row, value in enumerate(sheet.column(q).tolist()):
                    if key := _key(sheet, 0, q, row):
                        self._known[key].append((value, sheet.name))
        for known in self._known.values():
            known.sort()

    def end_points(self, sheet: Sheet, found: Sequence[Finding]) -> Iterator[Finding]:
        """Pure rows that differ from the median, and lie outside all, of the stored values."""
        if sheet.dataset.kind != "mixture":
            return
        explained = sheet.rows_of(found)
        for k, row in np.argwhere(sheet.dataset.fractions("x{}") == 1).tolist():
            for q in properties(sheet) if row not in explained else ():
                key = _key(sheet, k, q, row)
                if not key or not (known := self._known.get(key)):
                    continue
                value, (middle, other) = sheet.column(q)[row], known[len(known) // 2]
                if (
                    abs(value - middle) > tolerance(q, middle)
                    and not known[0][0] <= value <= known[-1][0]
                ):
                    message = (
                        f"{sheet.said(q, row)} for pure {key[0]}, "
                        f"but {other} has {sheet.show(q, row, middle)}"
                    )
                    yield sheet.finding("end-point", message, row, q, middle, other=other)
