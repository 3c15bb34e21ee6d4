"""The constants that thermodb knows, and reading them from text."""

import math
import shlex
from collections.abc import Mapping
from dataclasses import dataclass

from thermodb.errors import ThermodbError, UsageError, did_you_mean
from thermodb.records import Constant, Rank


@dataclass(frozen=True)
class Scalar:
    """A constant that is one number."""

    meaning: str
    unit: str | None = None
    positive: bool = True


SCALARS = {
    "molar_mass": Scalar("molar mass", "g/mol"),
    "r": Scalar("UNIQUAC volume parameter r"),
    "q": Scalar("UNIQUAC area parameter q"),
}
_SYNONYMS = {"M": "molar_mass", "MW": "molar_mass"}


def parse_constants(given: Mapping[str, object], origin: str, rank: Rank) -> list[Constant]:
    """The constants that `name=value` settings describe."""
    constants = []
    for written, value in given.items():
        name = _SYNONYMS.get(written, written)
        if name not in SCALARS:
            remedy = f"{did_you_mean(name, SCALARS)}Known: cas, alias, {', '.join(SCALARS)}."
            raise UsageError(f"unknown constant '{name}'", remedy)
        scalar = SCALARS[name]
        number = _number(name, value)
        if scalar.positive and number <= 0:
            raise ThermodbError(f"{name}={value} is not positive", "Check its sign.")
        constants.append(Constant(name, origin, rank, number, scalar.unit))
    return constants


def missing(compound: str, name: str) -> ThermodbError:
    """The error for a constant that is needed and nowhere to be found."""
    scalar = SCALARS[name]
    unit = f" in {scalar.unit}" if scalar.unit else ""
    remedy = f"Set it{unit} with `thermodb compound set {shlex.quote(compound)} {name}=VALUE`."
    return ThermodbError(f"{compound} has no {scalar.meaning}", remedy)


def _number(name: str, value: object) -> float:
    try:
        number = float(str(value).replace(",", ".").replace("−", "-"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ThermodbError(f"{name}={value} is not a number", "Give the digits without a unit.")
    return number
