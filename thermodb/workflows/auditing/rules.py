"""The table of the rules that look at one dataset."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from thermodb.records import KINDS, Finding
from thermodb.workflows.auditing import cells, liquid, smoothness, tie_lines, vapour
from thermodb.workflows.auditing.outliers import outliers
from thermodb.workflows.auditing.sheet import Sheet

Rule = Callable[[Sheet, Sequence[Finding]], Iterable[Finding]]
"""Takes a sheet and what the earlier rules found."""

RULES: tuple[tuple[Rule, Sequence[str]], ...] = (
    (cells.ranges, KINDS),
    (cells.sums, KINDS),
    (cells.redundant, KINDS),
    (cells.strays, ("vle", "lle", "cloud", "mixture")),
    (vapour.misread, ("vle", "pure")),
    (liquid.temperatures, KINDS),
    (vapour.end_points, ("vle",)),
    (vapour.beyond_boiling, ("vle",)),
    (tie_lines.swapped_phases, ("lle",)),
    (outliers, KINDS),
    (tie_lines.crossing, ("lle",)),
    (cells.replicates, KINDS),
    (smoothness.too_smooth, ("vle", "lle")),
)
"""Each rule with its kinds of data. The surer come first: a cell keeps its first finding,
unless a later one has the value that it lacks."""


def examine(sheet: Sheet) -> list[Finding]:
    """What the rules find in one dataset."""
    found: list[Finding] = []
    with np.errstate(all="ignore"):
        for rule, kinds in RULES:
            if sheet.dataset.kind in kinds:
                for finding in list(rule(sheet, found)):
                    _add(found, finding)
    return found


def _add(found: list[Finding], new: Finding) -> None:
    for k, old in enumerate(found):
        if new.point and (old.point, old.quantity) == (new.point, new.quantity):
            if old.suggested is None and new.suggested is not None:
                found[k] = replace(new, certainty=old.certainty)
            return
    found.append(new)
