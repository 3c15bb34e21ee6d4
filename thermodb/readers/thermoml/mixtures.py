"""Properties of mixtures: when to part them into isotherms, and their pure ends."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from thermodb.readers.series import SAME_PRESSURE, in_series
from thermodb.readers.thermoml.pieces import PROPERTIES, Piece
from thermodb.records import Cell, Draft, Row

_AMBIENT = 101325.0
_SEVERAL = 3


def isotherms(draft: Draft) -> list[Draft]:
    """The isotherms at each pressure, if most hold several compositions."""
    parts = in_series(draft)
    whole = sum(_has_several(part) and _one_pressure(part.rows) for part in parts)
    return parts if 2 * whole > len(parts) else [draft]


def _pressure(row: Row) -> float:
    return row.cells["p"].value if "p" in row.cells else _AMBIENT


def _one_pressure(rows: Sequence[Row]) -> bool:
    pressures = list(map(_pressure, rows))
    return max(pressures) <= SAME_PRESSURE * min(pressures)


def _has_several(draft: Draft) -> bool:
    distinct = {tuple(c.value for q, c in row.cells.items() if q[0] == "x") for row in draft.rows}
    return len(distinct) >= _SEVERAL


class PureLiquids:
    """An article's properties of pure liquids, by compound, property and temperature."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._rows: dict[tuple[int, str, float], list[tuple[str, Row]]] = defaultdict(list)
        for piece in pieces:
            for cells in piece.rows:
                row = Row({q: cell for q, cell in cells.items() if isinstance(q, str)})
                for quantity in PROPERTIES:
                    if quantity in cells and "T" in cells:
                        key = piece.topic.components[0], quantity, cells["T"].value
                        self._rows[key].append((piece.block, row))

    def with_ends(
        self, draft: Draft, compounds: Sequence[int]
    ) -> tuple[Draft, list[str], list[str]]:
        """A binary isotherm with the ends that it lacks, the blocks that gave them, and a note.

        A value is taken only if it is the article's only one at that temperature and pressure.
        """
        rows, first = list(draft.rows), draft.rows[0]
        isothermal = len({row.cells["T"].value for row in rows}) == 1
        if len(compounds) != 2 or not (isothermal and _one_pressure(rows) and _has_several(draft)):
            return draft, [], []
        blocks, notes = [], []
        measured = [q for q in PROPERTIES if any(q in row.cells for row in rows)]
        for compound, x1 in zip(compounds, (1.0, 0.0), strict=True):
            at_end = [k for k, row in enumerate(rows) if row.cells["x1"].value == x1]
            for quantity in measured:
                offered = self._rows.get((compound, quantity, first.cells["T"].value), [])
                offered = [(block, row) for block, row in offered if _one_pressure([row, first])]
                values = {row.cells[quantity].value for _, row in offered}
                if len(values) != 1 or any(quantity in rows[k].cells for k in at_end):
                    continue
                if not at_end:
                    conditions = {q: first.cells[q] for q in ("T", "p") if q in first.cells}
                    at_end = [len(rows)]
                    rows.append(Row(conditions | {"x1": Cell(x1)}))
                (block, pure), k = offered[0], at_end[0]
                rows[k] = Row({**rows[k].cells, quantity: pure.cells[quantity]})
                blocks.append(block)
                notes.append(
                    f"The {quantity} of point {k + 1} is from the pure liquid's block {block}."
                )
        return replace(draft, rows=tuple(rows)), list(dict.fromkeys(blocks)), notes
