"""CSV with comment lines."""

import re
from collections.abc import Sequence

from thermodb.exporters import columns
from thermodb.records import Draft
from thermodb.table import Table


def commented(comments: Sequence[str], table: Table) -> str:
    """A comment with a delimiter is quoted, or a spreadsheet might run what follows that."""
    lines = [f"# {comment}" for comment in comments]
    quoted = ['"' + t.replace('"', '""') + '"' if re.search('[,;"]', t) else t for t in lines]
    return "\n".join([*quoted, table.as_csv()])


def write(draft: Draft) -> str:
    """One dataset."""
    return commented(columns.heading(draft), columns.table(draft))
