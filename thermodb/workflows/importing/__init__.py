"""Importing files and the bundled literature."""

from thermodb.workflows.importing.files import import_files
from thermodb.workflows.importing.literature import import_literature

__all__ = ["import_files", "import_literature"]
