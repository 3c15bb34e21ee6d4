"""What a user may choose about a fit."""

import math
from dataclasses import dataclass
from typing import Any

from thermodb.compounds.vapour import LEVELS
from thermodb.errors import UsageError, one_of
from thermodb.numerics.regression.parametrisation import FORMS
from thermodb.numerics.regression.search import DEFAULT_SEED
from thermodb.workflows.vapour import SATURATION_SOURCES

MOST_TERMS = 8


@dataclass(frozen=True)
class FitOptions:
    """What a user may choose about a fit. None leaves the choice to the kind of data."""

    joint: bool = False
    objective: str | None = None
    alpha: float | str | None = None
    """NRTL's non-randomness: a number, or 'fit'."""
    temperature_form: str | None = None
    terms: int | None = None
    """Of a Redlich-Kister series."""
    splits: str | None = None
    """The binaries that split, such as '1-3,2-3', instead of those that the tie lines show."""
    vapour: str | None = None
    vapour_pressure: str | None = None
    miscible: bool = False
    """Search only among the parameters with which a binary mixes in all proportions."""
    property: str | None = None
    """The one excess property to fit, instead of all."""
    fit_melting: bool = False
    heat_capacity: bool = False
    """Use the solid's constant dCp."""
    group_table: Any = None
    """A file, or the number of a fit, with a group model's parameters."""
    regress: str | None = None
    """The group parameters to adjust: 'missing', 'all', or pairs such as 'CH2/OH'."""
    seed: int = DEFAULT_SEED
    given: bool = False
    """The parameters are given, so the data need not be able to determine them."""

    def __post_init__(self) -> None:
        known = {"temperature_form": FORMS, "vapour": LEVELS, "vapour_pressure": SATURATION_SOURCES}
        for key, words in known.items():
            if value := getattr(self, key):
                object.__setattr__(self, key, one_of(value, words, key.replace("_", " ")))
        if self.alpha not in (None, "fit"):
            object.__setattr__(self, "alpha", _alpha(self.alpha))
        if not 0 <= self.seed < 2**31:
            raise UsageError(f"seed {self.seed} is out of range", "Give a small whole number.")
        if self.terms is not None and not 1 <= self.terms <= MOST_TERMS:
            raise UsageError(f"--terms {self.terms} is out of range", f"Give 1 to {MOST_TERMS}.")


def _alpha(given: object) -> float:
    try:
        alpha = float(str(given).replace(",", "."))
    except ValueError:
        alpha = math.nan
    if not 0 < alpha <= 1:
        raise UsageError(f"alpha '{given}' is not between 0 and 1", "Give 0.2, 0.3 or 'fit'.")
    return alpha
