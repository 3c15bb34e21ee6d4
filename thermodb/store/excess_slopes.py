"""The recomputed values of printed derived columns, and what they depend on."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from thermodb.store.session import Session


@dataclass(frozen=True, slots=True)
class Recomputed:
    """One derived cell in SI units, with its slopes; molar masses are in g/mol."""

    quantity: str
    point: int
    value: float
    by_x1: float
    by_M1: float
    by_M2: float
    by_measured: float
    least: float
    """The difference from the printed value that needs no explanation."""


def load(session: Session) -> dict[str, list[Recomputed]]:
    """The cells that were printed and can be recomputed, by dataset."""
    query = Path(__file__).with_suffix(".sql").read_text(encoding="utf-8")
    found = defaultdict(list)
    for dataset, *cell in session.table(query).rows:
        found[dataset].append(Recomputed(*cell))
    return found
