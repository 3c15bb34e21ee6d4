"""What every workflow works with."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from thermodb.feedback import Feedback
from thermodb.store import Store

if TYPE_CHECKING:
    from thermodb.compounds import Registry
    from thermodb.records import Dataset


class Workspace:
    """A database, the channel for progress and warnings, and perhaps a Dask scheduler's address."""

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        feedback: Feedback | None = None,
        scheduler: str | None = None,
    ) -> None:
        self.store = Store(path)
        self.feedback = feedback or Feedback()
        self.scheduler = scheduler

    def registry(self) -> "Registry":
        """The compounds as they are stored now."""
        from thermodb.compounds import Registry
        from thermodb.store import compounds

        if not self.store.exists:
            return Registry([], self.feedback)
        with self.store.reading() as session:
            return Registry(compounds.load(session).values(), self.feedback)

    def datasets(self, where: str | None, kinds: Sequence[str] = ()) -> "list[Dataset]":
        """The datasets of these kinds that a predicate selects; never none."""
        from thermodb.store import datasets

        with self.store.reading() as session:
            return datasets.load(session, session.select(where, kinds))
