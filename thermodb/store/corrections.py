"""Corrections: rows of their own beside the measurements, which never change."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from thermodb.store import datasets
from thermodb.store.session import Session, now
from thermodb.table import Table


@dataclass(frozen=True)
class Correction:
    """What is done to one point, or to the whole dataset."""

    action: str
    point: int | None = None
    values: Mapping[str, float] = field(default_factory=dict)
    undoes: int | None = None


def save(session: Session, name: str, corrections: Sequence[Correction], reason: str) -> Table:
    """Store corrections, and with them the dataset's new state. Returns their rows."""
    key, first = datasets.key_of(session, name), session.next_id("corrections", "correction_id")
    common = {"dataset_id": key, "reason": reason, "made_at": now()}
    rows = [
        {"correction_id": number, "action": c.action, "point": c.point, "undoes": c.undoes}
        | {"quantity": quantity or None, "value": c.values.get(quantity)}
        | common
        for number, c in enumerate(corrections, first)
        for quantity in list(c.values) or [""]
    ]
    session.insert("corrections", rows)
    values: dict[int, dict[str, float]] = defaultdict(dict)
    in_use = "SELECT point, quantity, value FROM stored.current_values WHERE dataset_id = $key"
    for point, quantity, value in session.table(in_use, key=key).rows:
        values[point][quantity] = value
    (names,) = session.column("SELECT components FROM datasets WHERE dataset_id = $key", key=key)
    datasets.revise(session, [(key, names, values)])
    query = "SELECT * EXCLUDE (active, made_at) FROM corrections WHERE correction_id >= $first"
    return session.table(query, first=first)
