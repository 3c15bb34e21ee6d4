"""Setting, excluding and restoring values, always with a reason."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from thermodb.errors import ThermodbError, UsageError, did_you_mean
from thermodb.store import Session, corrections, datasets
from thermodb.store.corrections import Correction
from thermodb.table import Table
from thermodb.units import parse_quantity, typed_number
from thermodb.workflows.corrected_fractions import FRACTION, Cells, closed
from thermodb.workflows.workspace import Workspace

_VIEW_NAMES = {"T_K": "T", "p_Pa": "p", "density_kg_m3": "density", "viscosity_Pa_s": "viscosity"}
_SYMBOLS = {
    "rho": "density",
    "ρ": "density",
    "eta": "viscosity",
    "η": "viscosity",
    "nD": "refractive_index",
}
_WITH_UNIT = ("T", "p", "density", "viscosity")


@dataclass(frozen=True)
class Change:
    """One of `values`, `exclude`, `accept` and `undo`, for a point or the whole dataset."""

    reason: str = ""
    point: int | None = None
    values: Mapping[str, object] = field(default_factory=dict)
    exclude: bool = False
    accept: bool = False
    undo: bool = False


def correct(space: Workspace, name: str, change: Change) -> Table:
    """Apply a change. Fits and checks of the dataset become stale; undoing it revives them."""
    if sum(map(bool, (change.values, change.exclude, change.accept, change.undo))) != 1:
        raise UsageError("give one thing to do", "Choose --set, --exclude, --accept or --undo.")
    if not change.reason.strip():
        raise UsageError("a correction needs its reason", "Give --reason TEXT.")
    if change.values and change.point is None:
        raise UsageError("--set needs a point", "Give --point N; `thermodb show` lists them.")
    with space.store.reading() as session:
        datasets.key_of(session, name)
        planned = _plan(space, session, name, change)
    with space.store.writing() as session:
        return corrections.save(session, name, planned, change.reason.strip())


def _plan(space: Workspace, session: Session, name: str, change: Change) -> list[Correction]:
    points: dict[int, dict[str, Any]] = defaultdict(dict)
    for row in session.records("FROM measurements WHERE dataset = $name", name=name):
        points[row["point"]][row["quantity"]] = row
    if change.point is not None and change.point not in points:
        raise ThermodbError(f"{name} has no point {change.point}", f"It has 1 to {max(points)}.")
    if change.undo:
        return _undone(session, name, change.point)
    if change.exclude:
        chosen = points.values() if change.point is None else [points[change.point]]
        if all(row["excluded"] for cells in chosen for row in cells.values()):
            raise ThermodbError("that is excluded already", "--undo takes an exclusion back.")
        return [Correction("exclude", change.point)]
    masses = session.column(
        """SELECT molar_mass FROM components JOIN compounds ON name = compound
           WHERE dataset = $name ORDER BY position""",
        name=name,
    )
    wanted: Mapping[int, Mapping[str, float]]
    if change.accept:
        wanted = _suggested(session, name, change.point)
        _mention_partners(space, session, name, change.point)
    else:
        point = change.point or 0
        wanted = {
            point: dict(_parsed(key, value, points[point]) for key, value in change.values.items())
        }
    for point, values in wanted.items():
        for quantity in set(values).intersection(_WITH_UNIT):
            if not 0.01 < (factor := values[quantity] / points[point][quantity]["value"]) < 100:
                space.feedback.warn(f"{quantity} changes {factor:.2g}-fold; is the unit right?")
    return [
        Correction("set", point, closed(values, points[point], masses, space.feedback))
        for point, values in wanted.items()
    ]


def _undone(session: Session, name: str, point: int | None) -> list[Correction]:
    """The newest command that still applies, or its part that concerns the point."""
    query = """
        SELECT DISTINCT correction_id, point FROM corrections
        WHERE dataset = $name AND active AND ($point IS NULL OR point = $point)
        QUALIFY (made_at, reason, action) = arg_max((made_at, reason, action), correction_id) OVER ()
        ORDER BY correction_id"""
    rows = session.table(query, name=name, point=point).rows
    if not rows:
        raise ThermodbError(
            "there is nothing to undo", "The view `corrections` lists what was done."
        )
    return [Correction("undo", row[1], undoes=row[0]) for row in rows]


def _suggested(session: Session, name: str, point: int | None) -> dict[int, dict[str, float]]:
    """For each cell the surest suggestion; a documented one before a detected one."""
    query = """
        SELECT point, quantity, suggested FROM findings JOIN measurements m USING (dataset, point, quantity)
        WHERE dataset = $name AND suggested IS NOT NULL AND NOT (findings.corrected OR excluded)
          AND ($point IS NULL OR point = $point)
        QUALIFY row_number() OVER (PARTITION BY point, quantity ORDER BY certainty, origin DESC, kind) = 1
        ORDER BY point, quantity"""
    wanted: dict[int, dict[str, float]] = defaultdict(dict)
    for number, quantity, value in session.table(query, name=name, point=point).rows:
        wanted[number][quantity] = value
    if not wanted:
        raise ThermodbError(
            "there is no suggestion to accept", "Run `thermodb audit`, or use --set."
        )
    return wanted


def _mention_partners(space: Workspace, session: Session, name: str, point: int | None) -> None:
    """Accepting one of two exchanged cells leaves the same value in both."""
    query = """SELECT DISTINCT point FROM findings
               WHERE dataset = $name AND kind = 'swapped-cells' AND NOT corrected ORDER BY point"""
    swapped = session.column(query, name=name)
    if point in swapped and (others := [str(other) for other in swapped if other != point]):
        space.feedback.warn(
            f"point {', '.join(others)} has an exchanged cell too: accept it as well"
        )


def _parsed(key: str, given: object, cells: Cells) -> tuple[str, float]:
    """A setting's quantity and SI value. A bare number must come with a name that has its unit."""
    key = _SYMBOLS.get(key, key)
    quantity = _VIEW_NAMES.get(key, key)
    if re.sub("^w", "x", quantity) not in cells:
        remedy = f"{did_you_mean(key, cells)}It has {', '.join(sorted(cells))}."
        raise ThermodbError(f"the point has no {key}", remedy)
    if key in _WITH_UNIT:
        return key, parse_quantity(key, given if isinstance(given, int | float) else str(given))
    value = typed_number(given)
    in_range = (
        0 <= value <= 1 if FRACTION.fullmatch(key) else value > 0 or quantity not in _WITH_UNIT
    )
    if not math.isfinite(value) or not in_range:
        raise ThermodbError(
            f"{key}={given} is no possible value", "Give it in SI units, or from 0 to 1."
        )
    return quantity, value
