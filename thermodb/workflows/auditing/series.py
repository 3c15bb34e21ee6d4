"""Cutting a dataset into runs of points along which one thing varies."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.audit.outliers import FEWEST, likelihood
from thermodb.numerics.audit.plots import Plots, plots_of, steadiest
from thermodb.workflows.auditing.sheet import Sheet

PRECISION = {
    "T": (0.05, 0.0),
    "p": (0.0, 0.002),
    "density": (0.0, 5e-5),
    "viscosity": (0.0, 0.002),
    "refractive_index": (7e-5, 0.0),
}
"""The absolute and relative standard error of good work; no scatter is taken to be less."""
_FRACTION, _TIE_LINE = (4e-4, 0.01), (2e-4, 0.02)
_LONGEST = 48  # points smoothed at once, since the cost grows as their cube


@dataclass(frozen=True)
class Series:
    """Some rows and columns of a sheet that should lie on one curve."""

    rows: list[int]
    quantities: list[str]
    table: Array
    plots: Plots


def properties(sheet: Sheet) -> list[str]:
    """The measured quantities other than conditions and compositions."""
    values = sheet.dataset.values
    return [q for q in PRECISION if q in values and q not in ("T", "p")]


def varies(sheet: Sheet, quantity: str) -> bool:
    """Whether a condition changes by more than its control allows, in more than a stray row."""
    values = np.sort(sheet.dataset.values.get(quantity, np.zeros(0)))
    values = values[np.isfinite(values)]
    values = values[1:-1] if len(values) >= FEWEST else values
    return len(values) > 1 and values[-1] - values[0] > (
        0.5 if quantity == "T" else 0.03 * values[0]
    )


def series_of(sheet: Sheet, without: Collection[int] = ()) -> Iterator[Series]:
    """Every run that is long enough to smooth."""
    rows = [row for row in range(len(sheet)) if row not in without]
    if len(rows) < FEWEST:
        return
    for group, quantities in _runs(sheet, rows):
        table = np.array([sheet.column(q)[group] for q in quantities])
        complete = np.isfinite(table).all(0)
        table, kept = table[:, complete], np.array(group)[complete]
        if len(kept) < FEWEST:
            continue
        moving = np.ptp(table, axis=1) > 0
        names, table = [q for q, m in zip(quantities, moving, strict=True) if m], table[moving]
        if len(names) < 2:
            continue
        parts = [np.arange(len(kept))]
        if len(kept) > _LONGEST:
            parts = np.array_split(np.argsort(table[0]), -(-len(kept) // _LONGEST))
        for part in parts:
            plots = _plots(sheet, names, table[:, part])
            yield Series(kept[part].tolist(), names, table[:, part], plots)


def smoothness(sheet: Sheet, row: int, versions: Sequence[Mapping[str, float]]) -> list[float]:
    """The log likelihood of the curves through a row, for each set of changes to its cells."""
    scores = np.zeros(len(versions))
    for series in series_of(sheet):
        if row in series.rows:
            tables, at = np.array([series.table] * len(versions)), series.rows.index(row)
            for table, changes in zip(tables, versions, strict=True):
                table[:, at] = [
                    changes.get(q, table[k, at]) for k, q in enumerate(series.quantities)
                ]
            scores += likelihood(tables, series.plots)
    return [float(score) for score in scores]


def _runs(sheet: Sheet, rows: list[int]) -> Iterator[tuple[list[int], list[str]]]:
    kind, values = sheet.dataset.kind, sheet.dataset.values
    fractions = [q for phase in sheet.phases for q in sheet.independent(phase)]
    moving = [q for q in ("T", "p") if varies(sheet, q)]
    if kind == "vle" and len(moving) < 2:
        yield rows, fractions + moving
        if len(fractions) == 2 and np.isnan(values[fractions[1]]).any():
            yield rows, fractions[:1] + moving
    elif kind == "vle":
        for held, free in ("Tp", "pT"):
            yield from ((group, [*fractions, free]) for group in _groups(sheet, rows, [held]))
    elif kind == "lle" and len(fractions) == 2:
        for along, held in ("Tp", "pT"):
            if along in moving:
                yield from ((g, [along, *fractions]) for g in _groups(sheet, rows, [held]))
    elif kind == "lle":
        # Quaternary tie lines have two degrees of freedom, so no curve joins them.
        if len(fractions) == 4:
            yield from ((group, fractions) for group in _groups(sheet, rows, moving))
    elif kind in ("sle", "cloud") and len(fractions) == 1:
        for group in _groups(sheet, rows, ["p"]):
            branches = _branches(sheet, group, fractions[0]) if kind == "sle" else [group]
            yield from ((branch, [*fractions, "T"]) for branch in branches)
    elif kind in ("sle", "cloud"):
        if len(fractions) == 2:
            yield from ((group, fractions) for group in _groups(sheet, rows, moving))
    else:
        yield from _property_runs(sheet, rows, fractions, moving)


def _property_runs(
    sheet: Sheet, rows: list[int], fractions: list[str], moving: list[str]
) -> Iterator[tuple[list[int], list[str]]]:
    measured = properties(sheet)
    if sheet.dataset.kind == "pure" and len(moving) == 2 and not measured:
        yield rows, moving
        return
    for along in [*(fractions if len(fractions) == 1 else []), *moving]:
        groups = _groups(sheet, rows, [q for q in (*fractions, *moving) if q != along])
        for group in groups:
            # Properties of the same rows go together, since a wrong abscissa shows in them all.
            together = defaultdict(list)
            for q in measured:
                together[np.isnan(sheet.column(q)[group]).tobytes()].append(q)
            yield from ((group, [along, *names]) for names in together.values())
        if groups:
            return


def _groups(sheet: Sheet, rows: list[int], held: Sequence[str]) -> list[list[int]]:
    """The long enough groups of rows in which some quantities are the same."""
    held = [q for q in held if q in sheet.dataset.values and (q not in "Tp" or varies(sheet, q))]
    steps = {"T": lambda T: np.round(T * 5), "p": lambda p: np.round(np.log(p) * 200)}
    keys = [np.nan_to_num(steps.get(q, np.asarray)(sheet.column(q))).tolist() for q in held]
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(key[row] for key in keys)].append(row)
    return [group for group in groups.values() if len(group) >= FEWEST]


def _branches(sheet: Sheet, rows: list[int], fraction: str) -> list[list[int]]:
    """The two sides of a eutectic, whose corner is no outlier."""
    order = sorted(rows, key=lambda row: sheet.column(fraction)[row])
    T = sheet.column("T")[order]
    lowest = int(T.argmin())
    falls, rises = np.diff(T[: lowest + 1]), np.diff(T[lowest:])
    if min(len(falls), len(rises)) >= 2 and (falls[-2:] < 0).all() and (rises[:2] > 0).all():
        return [order[:lowest], order[lowest + 1 :]]
    return [rows]


def _plots(sheet: Sheet, names: list[str], table: Array) -> Plots:
    fraction = [bool(sheet.phase(q)) for q in names]
    analysis = _TIE_LINE if sheet.dataset.kind == "lle" else _FRACTION
    precision = np.array([PRECISION.get(q, analysis) for q in names])
    for k, q in enumerate(names):
        if fraction[k]:
            # Traces are analysed by methods that suit them.
            minor = np.median(np.minimum(table[k], 1 - table[k]))
            least = table[k].min() if sheet.dataset.kind == "sle" else 5 * minor
            precision[k, 0] = min(precision[k, 0], 0.01 * least + 1e-15)
        precision[k, 0] = max(precision[k, 0], sheet.resolution(q) / 2)
    others = range(1, len(names))
    pairs = [(0, k) for k in others]
    volatility = sheet.dataset.kind == "vle" and fraction[:2] == [True, True]
    blend = sheet.dataset.kind == "mixture" and fraction[0]
    if sheet.dataset.kind == "lle" and all(fraction):
        pairs = [(a, b) for a in steadiest(table)[:2].tolist() for b in range(len(names)) if b != a]
    elif volatility:
        pairs += [(1, k) for k in (0, *others[1:])]
    elif all(fraction):
        # A binodal curve is single-valued in the fraction that covers the wider range.
        pairs = [(0, 1)] if np.ptp(table[0]) >= np.ptp(table[1]) else [(1, 0)]
        pairs += [pairs[0][::-1]] if _monotonic(*table[list(pairs[0])]) else []
    elif not blend:
        # The inverse plot shows an abscissa that a slip has thrown beyond the others.
        pairs += [(k, 0) for k in others if _monotonic(table[0], table[k])]
    return plots_of(table, fraction, precision, pairs, volatility, blend)


def _monotonic(u: Array, v: Array) -> bool:
    """Whether v only rises or only falls with u, but for one step."""
    step = np.diff(v[np.unique(u, return_index=True)[1]])
    return bool(min((step <= 0).sum(), (step >= 0).sum()) <= 1)
