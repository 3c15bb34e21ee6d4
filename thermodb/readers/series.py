"""Splitting a table into the isotherms that it holds."""

from dataclasses import replace
from itertools import pairwise

from thermodb.records import Draft, Row

_SAME_T = 0.5  # K: thermostats drift by less, and isotherms lie further apart


def in_series(draft: Draft) -> list[Draft]:
    """One draft for each isotherm; the draft itself if it is one, or if T is its variable."""
    if len(draft.components) < 3 or any("T" not in row.cells for row in draft.rows):
        return [draft]
    groups = _groups(draft.rows, "T", _SAME_T)
    if len(groups) == 1 or 2 * len(groups) > len(draft.rows):
        return [draft]
    levels = [rows[0].cells["T"].value for rows in groups]
    labels = [f"{level:.0f}K" for level in levels]
    if len(set(labels)) < len(labels):
        labels = [f"{level:g}K" for level in levels]
    return [
        replace(draft, name=f"{draft.name}-{label}", rows=tuple(rows))
        for label, rows in zip(labels, groups, strict=True)
    ]


def _groups(rows: tuple[Row, ...], quantity: str, gap: float) -> list[list[Row]]:
    """The rows, parted wherever their sorted values leave a gap; each part in source order."""
    values = sorted({row.cells[quantity].value for row in rows})
    level = {values[0]: values[0]}
    for lower, upper in pairwise(values):
        level[upper] = level[lower] if upper - lower <= gap else upper
    groups: dict[float, list[Row]] = {}
    for row in rows:
        groups.setdefault(level[row.cells[quantity].value], []).append(row)
    return list(groups.values())
