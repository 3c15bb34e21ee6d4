"""Regress the bundled ASOG table from the bundled data, and measure it on the sets left out.

With --write, the table replaces thermodb/literature/group-tables/asog.csv.
"""

import sys
import tempfile
from pathlib import Path

from thermodb import Database, resources

USED = """collection = 'activity-models-lecture' and source <> 'olsen'
          or source in ('beare-1930', 'kojima-1975', 'verhoeve-1973')"""
ERRORS = """
    select system, count(*) as sets, median(100 * deviation) as dp_percent, median(r.value) as dy
    from fits f join fit_results r using (fit_id, dataset)
    where model = '{}' and origin = 'predicted' and name = 'mean_abs_dy' group by system order by system"""

with tempfile.TemporaryDirectory() as folder:
    db = Database(Path(folder, "a.duckdb"))
    for collection in ("activity-models-lecture", "miklecic-2023"):
        db.import_(literature=collection)
    fit = db.fit("asog", USED, regress="all", vapour="virial").iloc[0]
    print(f"fitted sets: {100 * fit.deviation:.2f} % in pressure; {fit.verdict}")
    db.fit("asog", f"not ({USED})", group_table=fit.fit_id, vapour="virial")
    db.fit("unifac", f"not ({USED})", vapour="virial")
    for model in ("asog", "unifac"):
        print(f"\n{model} on the sets left out\n{db.sql(ERRORS.format(model))}")
    if "--write" in sys.argv:
        values = db.sql(f"from fit_parameters where fit_id = {fit.fit_id}").set_index("name").value
        rows = [f"{name[2:-1]},0,{value:.2f}" for name, value in values.items() if name[0] == "n"]
        head = [
            "# regressed by thermodb from its bundled data, not a published one.",
            "group_k,group_l,m,n",
        ]
        (resources.LITERATURE / "group-tables/asog.csv").write_text(
            "\n".join([*head, *rows]) + "\n"
        )
