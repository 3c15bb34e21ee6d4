"""Import, check and fit NRTL to an archive of ThermoML files."""

import argparse
import re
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
    where kind in {kinds} and {chosen} group by all order by all"""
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


def step(label: str, *command: object) -> None:
    """Run a command, and print its cost and its failures."""
    cost = thermodb(*command)
    print(f"{label:10}{cost}", flush=True)
    for reason, count in reasons(cost.errors).most_common():
        print(f"{count:14} {reason}")


def fit(db: Path, kinds: tuple[str, ...], sample: int, jobs: int) -> None:
    """Fit kind by kind, and print what came of it."""
    chosen = f"(kind != 'sle' or md5_number(dataset) % {sample} = 0)"
    for kind in kinds:
        options = ["--where", f"kind = '{kind}' and {chosen}", "--jobs", jobs, "--db", db]
        step(f"fit {kind}", "fit", "--model", "nrtl", *options)
    for query in (FITS.format(kinds=kinds, chosen=chosen), FAULTS):
        print(thermodb("sql", query, "--db", db).output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--sample", type=int, default=1, help="fit one solubility set in so many")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder, "archive.duckdb")
        step("import", "import", asked.archive, "--db", db)
        step("check", "check", "--jobs", asked.jobs, "--db", db)
        fit(db, KINDS, asked.sample, asked.jobs)
