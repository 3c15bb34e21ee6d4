"""The errors that users see: where, what and how to mend it, on one line."""

import os
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any, Self

MOST_SHOWN = 5


class ThermodbError(Exception):
    """Some input cannot be used."""

    def __init__(self, cause: str, remedy: str = "", place: str = "") -> None:
        super().__init__(cause, remedy, place)
        self.cause, self.remedy, self.place = cause, remedy, place

    def __str__(self) -> str:
        place = f"{self.place}: " if self.place else ""
        return " ".join(f"{place}{self.cause.rstrip('.')}. {self.remedy}".split())

    def at(self, place: object, line: int | None = None) -> Self:
        """The same error with its place, unless it has one."""
        if not self.place:
            self.place = f"{place}, line {line}" if line else str(place)
            self.args = (self.cause, self.remedy, self.place)
        return self


class UsageError(ThermodbError):
    """An option has a value that it can never have."""


class StorageError(ThermodbError):
    """The database cannot be opened or written, which ends a whole batch."""


class Failures(ThermodbError):
    """Several errors, one a line. `results` holds whatever succeeded beside them."""

    def __init__(self, errors: Sequence[ThermodbError], results: Any = None) -> None:
        super().__init__(errors[0].cause, errors[0].remedy, errors[0].place)
        self.errors, self.results = list(errors), results
        self.args = (self.errors,)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


def raise_any(errors: Sequence[ThermodbError], place: object) -> None:
    """Raise the first few errors of one file, and say how many more there are."""
    shown = list(errors[:MOST_SHOWN])
    if len(errors) > MOST_SHOWN:
        shown.append(ThermodbError(f"{len(errors) - MOST_SHOWN} more errors").at(place))
    if shown:
        raise shown[0] if len(shown) == 1 else Failures(shown)


def unexpected(error: Exception) -> ThermodbError:
    """The error for an exception that no input should cause. THERMODB_DEBUG raises it instead."""
    if os.environ.get("THERMODB_DEBUG"):
        raise error
    remedy = "This is a fault of thermodb: please report it. THERMODB_DEBUG=1 shows where."
    return ThermodbError(f"{type(error).__name__}: {error}", remedy)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A question naming the closest known word, with a space after it; or nothing."""
    close = get_close_matches(word, list(known), n=1, cutoff=0.75)
    return f"Did you mean '{close[0]}'? " if close else ""


def one_of(value: str, known: Iterable[str], what: str) -> str:
    """The known word that `value` spells, in any case and with any dashes."""
    words = {_plain(word): word for word in known}
    if _plain(value) not in words:
        raise UsageError(f"unknown {what} '{value}'", f"Choose from {', '.join(words.values())}.")
    return words[_plain(value)]


def _plain(word: str) -> str:
    return word.lower().replace("-", "").replace("_", "").replace(" ", "")
