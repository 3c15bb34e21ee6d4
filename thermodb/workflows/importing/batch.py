"""Storing drafts, so that a second import changes nothing."""

from collections.abc import Sequence

from thermodb.errors import ThermodbError
from thermodb.records import Draft
from thermodb.store import datasets
from thermodb.workflows.workspace import Workspace


class Batch:
    """Drafts that wait to be stored in one transaction."""

    def __init__(self, space: Workspace, replace: bool) -> None:
        self.space, self.replace = space, replace
        self.rows: list[list[object]] = []
        self._waiting: dict[str, Draft] = {}
        self._known: dict[str, str] = {}
        if space.store.exists:
            with space.store.reading() as session:
                self._known = datasets.fingerprints(session)

    def add(self, drafts: Sequence[Draft], place: str) -> None:
        """Take all datasets of one file, or none."""
        prints = [datasets.fingerprint(draft) for draft in drafts]
        for draft, new in zip(drafts, prints, strict=True):
            differs = self._known.get(draft.name, new) != new
            if differs and (not self.replace or draft.name in self._waiting):
                cause = f"a dataset '{draft.name}' with other content exists"
                remedy = "Give this one another --name, or use --replace."
                raise ThermodbError(cause, remedy).at(place)
        for draft, new in zip(drafts, prints, strict=True):
            old = self._known.get(draft.name)
            if old != new:
                self._waiting[draft.name], self._known[draft.name] = draft, new
            status = "unchanged" if old == new else "replaced" if old else "imported"
            system = " + ".join(component.name for component in draft.components)
            self.rows.append([draft.name, draft.kind, system, len(draft.rows), status])

    def store(self) -> None:
        """Write what is waiting."""
        if self._waiting:
            with self.space.store.writing() as session:
                # Another process may have imported the same in the meantime.
                stored = datasets.fingerprints(session)
                new = [
                    d for name, d in self._waiting.items() if stored.get(name) != self._known[name]
                ]
                datasets.remove(session, [draft.name for draft in new])
                datasets.save(session, new)
            self._waiting = {}
