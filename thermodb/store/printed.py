"""What was printed for the values in use."""

from collections import defaultdict
from dataclasses import dataclass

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


def seniority(session: Session) -> dict[str, tuple[bool, str, int]]:
    """For each dataset with points, a key that sorts an original before its copies."""
    query = r"""
        SELECT dataset, d.collection IS NOT NULL,
               coalesce(year, nullif(regexp_extract(source, '(18|19|20)\d\d'), ''), '9999'), dataset_id
        FROM stored.current_datasets d LEFT JOIN stored.sources USING (source_id)
        WHERE n_points > 0 ORDER BY dataset_id"""
    return {name: (compiled, year, key) for name, compiled, year, key in session.table(query).rows}
