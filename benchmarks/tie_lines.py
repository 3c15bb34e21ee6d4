"""The 64 fits of the bundled tie lines, on one core and on all."""

import tempfile
from pathlib import Path

from measure import thermodb

QUALITY = """select model, count(*) as fits, count(*) filter (valid) as valid, avg(deviation) as mean_A
             from fits where origin = 'fitted' group by model order by model"""

with tempfile.TemporaryDirectory() as folder:
    costs = []
    for label, jobs in (("one core", ["--jobs", 1]), ("all cores", [])):
        db = ["--db", Path(folder, f"{label}.duckdb")]
        thermodb("import", "--literature", "ljubic-2018", *db)
        costs.append(thermodb("fit", "--model", "nrtl,uniquac", *jobs, *db))
        print(f"{label:10}{costs[-1]}")
    again = thermodb("fit", "--model", "nrtl,uniquac", *db)
    print(f"{'unchanged':10}{again}")
    print(
        f"speed-up {costs[0].wall / costs[1].wall:.2f}; repeat {again.wall / costs[1].wall:.3f} of it"
    )
    print(thermodb("sql", QUALITY, *db).output)
