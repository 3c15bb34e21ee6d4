"""From one table file to drafts that are fit to store."""

from pathlib import Path

from thermodb.compounds import Registry
from thermodb.readers.decoding import read_bytes
from thermodb.readers.description import Description
from thermodb.readers.table import read_table
from thermodb.records import Draft
from thermodb.workflows.importing.drafts import completed


def drafts_of_table(
    path: str, options: Description, registry: Registry, lenient: bool, explain: bool
) -> list[Draft]:
    """All datasets of the file, or an error."""
    drafts = read_table(read_bytes(Path(path)), path, options, registry.feedback)
    return [completed(draft, registry, path, lenient) for draft in drafts]
