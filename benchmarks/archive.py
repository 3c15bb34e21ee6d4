"""Import, check and fit an archive of ThermoML files: python archive.py ARCHIVE [JOBS]"""

import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import thermodb

KINDS = ("lle", "vle", "sle", "cloud")
FITS = """
    select kind, 2 + (component3 is not null)::int + (component4 is not null)::int as components,
           count(*) as sets, count(fit_id) as fitted, count(*) filter (valid) as valid,
           round(quantile_cont(deviation, 0.1), 5) as deviation_10,
           round(median(deviation), 5) as median, round(quantile_cont(deviation, 0.9), 5) as deviation_90
    from datasets left join (select dataset, fit_id, valid, deviation from fits) using (dataset)
    where kind not in ('pure', 'mixture') group by all order by all"""
FAULTS = """
    select fits.kind, faults, count(*) as fits
    from fits join (select fit_id, string_agg(distinct kind, ', ' order by kind) as faults
                    from fit_faults group by fit_id) using (fit_id)
    group by all order by 1, 3 desc"""
# What a refusal says once the names and numbers are left out.
REASON = re.compile(r"has no [a-z -]+|usable points cannot determine|a fault of thermodb")


def reasons(errors: str) -> Counter[str]:
    """The failures that a command printed, by their cause."""
    lines = [line for line in errors.splitlines() if line.startswith("error:")]
    return Counter(found[0] if (found := REASON.search(line)) else line for line in lines)


with tempfile.TemporaryDirectory() as folder:
    db = ["--db", Path(folder, "archive.duckdb")]
    jobs = ["--jobs", sys.argv[2] if len(sys.argv) > 2 else 1]
    steps = {"import": ["import", sys.argv[1]], "check": ["check", *jobs]}
    for kind in KINDS:
        steps[f"fit {kind}"] = ["fit", "--model", "nrtl", "--where", f"kind = '{kind}'", *jobs]
    for label, command in steps.items():
        cost = thermodb(*command, *db)
        print(f"{label:10}{cost}", flush=True)
        for reason, count in reasons(cost.errors).most_common():
            print(f"{count:14} {reason}")
    for query in (FITS, FAULTS):
        print(thermodb("sql", query, *db).output)
