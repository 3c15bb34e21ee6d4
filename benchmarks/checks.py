"""The consistency tests on the 28 bundled sets of acetone + water, against a bare query."""

import tempfile
from pathlib import Path

from measure import thermodb

with tempfile.TemporaryDirectory() as folder:
    db = ["--db", Path(folder, "a.duckdb")]
    thermodb("import", "--literature", "miklecic-2023", *db)
    query = thermodb("sql", "select 1", *db)
    for vapour in ("ideal", "poynting", "virial"):
        cost = thermodb("check", "--vapour", vapour, *db)
        print(f"{vapour:10}{cost}  {cost.wall / query.wall:.1f} times a bare query")
