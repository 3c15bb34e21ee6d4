"""What was printed for the values in use."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from thermodb.store.session import Session


@dataclass(frozen=True, slots=True)
class Printed:
    """One column of a dataset, by point. A corrected cell has no digits."""

    points: list[int]
    digits: list[str | None]
    resolutions: list[float]
    unit: str | None


def load(session: Session) -> dict[str, dict[str, Printed]]:
    """The columns that have printed digits, by dataset and quantity."""
    query = """
        SELECT dataset, quantity, list(point), list(if(corrected, NULL, printed)),
               list(coalesce(resolution, 0)), min(printed_unit)
        FROM measurements WHERE NOT excluded GROUP BY ALL HAVING count(printed) > 0"""
    found: dict[str, dict[str, Printed]] = defaultdict(dict)
    for dataset, quantity, *column in session.table(query).rows:
        found[dataset][quantity] = Printed(*column)
    return found


def seniority(session: Session) -> dict[str, tuple[Any, ...]]:
    """For each dataset with points, a key that sorts an original before its copies.

    A table from a compilation is second-hand; after that come the year, a DOI, and the import.
    """
    query = r"""
        SELECT dataset, coalesce(d.collection IN (SELECT collection FROM stored.collections), false),
               coalesce(year, nullif(regexp_extract(source, '(18|19|20)\d\d'), ''), '9999'),
               doi IS NULL, dataset_id
        FROM stored.current_datasets d LEFT JOIN stored.sources USING (source_id)
        WHERE n_points > 0 ORDER BY dataset_id"""
    return {name: tuple(key) for name, *key in session.table(query).rows}
