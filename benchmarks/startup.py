"""`--help` and `sql` against a bare `import duckdb`; with --demo, the demo too."""

import sys
import tempfile
from pathlib import Path

from measure import measure, thermodb

with tempfile.TemporaryDirectory() as folder:
    db = ["--db", Path(folder, "a.duckdb")]
    thermodb("import", "--literature", "cehreli-2002", *db)
    commands = {
        "import duckdb": lambda: measure(sys.executable, "-c", "import duckdb"),
        "--help": lambda: thermodb("--help"),
        "sql": lambda: thermodb("sql", "from datasets", *db),
    }
    rounds = [{label: run().wall for label, run in commands.items()} for _ in range(9)]
    best = {label: min(times[label] for times in rounds) for label in commands}
    for label, wall in best.items():
        print(f"{label:15}{wall:5.2f} s  {wall / best['import duckdb']:.1f} times")
    if "--demo" in sys.argv:
        print(f"{'demo':15}{thermodb('demo', '--out', Path(folder, 'demo'))}")
