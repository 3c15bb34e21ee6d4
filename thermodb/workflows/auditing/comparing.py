"""Comparing each dataset with the few others that an index picks for it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from thermodb.records import Finding
from thermodb.workflows.auditing import copies, derived, sources
from thermodb.workflows.auditing.columns import ColumnIndex
from thermodb.workflows.auditing.isotherms import across_isotherms
from thermodb.workflows.auditing.profiles import Profile, System, system_of
from thermodb.workflows.auditing.pure import PureIndex
from thermodb.workflows.auditing.rules import examine
from thermodb.workflows.auditing.sheet import Sheet

MOST_PEERS = 10
_UNEVEN = 4  # compositions that are not round, from which two equal columns are no chance
_WINDOW = 40  # neighbours on either side, in the order of conditions, among which peers are sought


class Archive:
    """All stored datasets, indexed by system and conditions, and by the values of their columns."""

    def __init__(self, sheets: Sequence[Sheet], examined: Mapping[str, list[Finding]]) -> None:
        self._examined = dict(examined)
        self._profiles = {sheet.name: Profile.of(sheet) for sheet in sheets}
        self._columns = ColumnIndex(sheets)
        self._pure = PureIndex(sheets)
        self._systems: dict[System, list[tuple[float, float, str]]] = defaultdict(list)
        for profile in self._profiles.values():
            self._systems[system_of(profile.sheet.dataset)].append(_place(profile))
        for places in self._systems.values():
            places.sort()
        self._tables: dict[Hashable, list[Sheet]] = defaultdict(list)
        self._compositions: dict[bytes, list[Sheet]] = defaultdict(list)
        self._revised: dict[str, list[Finding]] = {}
        for sheet in sheets:
            if sheet.dataset.kind == "mixture":
                self._tables[_table_of(sheet)].append(sheet)
                self._compositions[sheet.column("x1").round(6).tobytes()].append(sheet)

    def compare(self, name: str) -> list[Finding]:
        """A dataset's findings, with those from the comparison added."""
        own = self._profiles[name]
        with np.errstate(all="ignore"):
            found, related, peers = list(self._in_table(own.sheet)), set(), []
            for peer in self.peers(own):
                peer = peer.facing(own)
                if twins := copies.twins(own, peer):
                    related.add(peer.sheet.name)
                    found = copies.compared(twins, found, self._findings(peer.sheet))
                elif not own.sheet.same_work(peer.sheet):
                    peers.append(peer)
            against = list(sources.disagreements(own, peers))
            related |= {
                f.other_dataset for f in against if f.kind != "disagreement" and f.other_dataset
            }
            if not any(f.kind in ("duplicate", "near-copy") for f in found):
                found += self._columns.copied(own.sheet, related)
        return found + against + list(self._pure.end_points(own.sheet, found))

    def peers(self, own: Profile) -> list[Profile]:
        """A bounded number of sets of the same system and conditions: likely copies, then the oldest."""
        places = self._systems[system_of(own.sheet.dataset)]
        at = bisect_left(places, _place(own))
        sharing = self._columns.sharing(own.sheet)
        names = {place[-1] for place in places[max(at - _WINDOW, 0) : at + _WINDOW]} | sharing
        near = [self._profiles[name] for name in names - {own.sheet.name}]
        system = system_of(own.sheet.dataset)
        near = [p for p in near if own.matches(p) and system_of(p.sheet.dataset) == system]
        near.sort(key=lambda p: (p.sheet.name not in sharing, p.sheet.seniority, p.sheet.name))
        return near[:MOST_PEERS]

    def _in_table(self, sheet: Sheet) -> list[Finding]:
        """A dataset's findings; a mixture's after all isotherms of its table are seen together."""
        if sheet.dataset.kind != "mixture":
            return self._findings(sheet)
        if sheet.name not in self._revised:
            table = self._tables[_table_of(sheet)]
            found = across_isotherms(table, {s.name: self._findings(s) for s in table})
            for finding in list(derived.mismatches(table, found, self._lender)):
                found[finding.dataset].append(finding)
            self._revised |= found
        return self._revised[sheet.name]

    def _lender(self, sheet: Sheet) -> Sheet | None:
        x1 = sheet.column("x1")
        if (np.abs(x1 - x1.round(2)) > 1e-9).sum() < _UNEVEN:
            return None
        alike, system = self._compositions[x1.round(6).tobytes()], system_of(sheet.dataset)
        return next((other for other in alike if system_of(other.dataset) != system), None)

    def _findings(self, sheet: Sheet) -> list[Finding]:
        if sheet.name not in self._examined:
            self._examined[sheet.name] = examine(sheet)
        return self._examined[sheet.name]


def _table_of(sheet: Sheet) -> Hashable:
    return sheet.dataset.series, tuple(compound.name for compound in sheet.dataset.components)


def _place(profile: Profile) -> tuple[float, float, str]:
    return profile.held.get("T", 0.0), profile.held.get("p", 0.0), profile.sheet.name
