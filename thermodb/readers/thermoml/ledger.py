"""The account of what became of each block."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from thermodb.records import BlockAccount


class Skip(Exception):
    """Some values cannot be imported. The reason is a fixed phrase, so that it can be counted."""

    def __init__(self, reason: str, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason, self.detail = reason, detail


@dataclass
class _Entry:
    description: str = ""
    n_rows: int = 0
    datasets: list[str] = field(default_factory=list)
    skipped: Counter[tuple[str, str]] = field(default_factory=Counter)


class Ledger:
    """The blocks of one file."""

    def __init__(self) -> None:
        self._entries: dict[str, _Entry] = defaultdict(_Entry)

    def __contains__(self, block: str) -> bool:
        return block in self._entries

    def open(self, block: str, description: str, n_rows: int) -> None:
        """Enter a block."""
        self._entries[block] = _Entry(description, n_rows)

    def skip(self, block: str, why: Skip, n_rows: int = 0) -> None:
        """Some rows were left out; without a number, the block or one of its columns."""
        self._entries[block].skipped[why.reason, why.detail] += n_rows

    def used(self, blocks: Iterable[str], dataset: str) -> None:
        """A dataset holds values of these blocks."""
        for block in blocks:
            self._entries[block].datasets.append(dataset)

    def accounts(self, file: str, doi: str | None) -> list[BlockAccount]:
        """One row for each block. Its reason is the one that cost the most rows."""
        rows = []
        for block, entry in self._entries.items():
            skipped = entry.skipped.most_common()
            reason = skipped[0][0][0] if skipped else None
            parts = []
            for (why, text), n in skipped:
                words = [f"{n} of {entry.n_rows} rows" if n else "", why * (why != reason), text]
                parts.append(": ".join(filter(None, words)))
            detail = "; ".join(filter(None, parts))[:500] or None
            head = (file, doi, block, entry.description, entry.n_rows)
            rows.append(BlockAccount(*head, tuple(entry.datasets), reason, detail))
        return rows
