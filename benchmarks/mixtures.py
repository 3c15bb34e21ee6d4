"""The derived properties, the series and the report of the bundled mixtures."""

import tempfile
from pathlib import Path

from measure import thermodb

with tempfile.TemporaryDirectory() as folder:
    db = ["--db", Path(folder, "a.duckdb")]
    thermodb("import", "--literature", "soldatovic-2019", *db)
    query = thermodb("sql", "select 1", *db)
    steps = {
        "derived": ["sql", "from excess_properties join thermal_properties using (dataset, point)"],
        "series": ["fit", "--model", "redlich-kister", "--where", "kind = 'mixture'"],
        "report": ["report", "mixtures", "--out", Path(folder, "a.pdf")],
    }
    for label, arguments in steps.items():
        cost = thermodb(*arguments, *db)
        print(f"{label:10}{cost}  {cost.wall / query.wall:.1f} times a bare query")
