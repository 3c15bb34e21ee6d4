"""Where the files that ship with thermodb are."""

from pathlib import Path

PACKAGE = Path(__file__).parent
LITERATURE = PACKAGE / "literature"

# An editable install may hold a copy from the day it was made, so a checkout's own files win.
_ROOT = PACKAGE.parent if (PACKAGE.parent / "schema" / "views").is_dir() else PACKAGE / "_bundled"
SCHEMA = _ROOT / "schema"
REPORTS = _ROOT / "reports"
TEMPLATES = _ROOT / "templates"
