"""The units in which measurements are printed."""

import math
import re
import unicodedata
from dataclasses import dataclass

from thermodb.errors import UsageError


@dataclass(frozen=True)
class Unit:
    """SI value = printed value × factor + offset."""

    symbol: str
    factor: float = 1.0
    offset: float = 0.0

    def to_si(self, value: float) -> float:
        """The value in SI, rounded so that 25 °C and 298.15 K are the same number."""
        return float(f"{value * self.factor + self.offset:.13g}")

    def from_si(self, value: float) -> float:
        """The value in this unit."""
        return (value - self.offset) / self.factor

    def times(self, factor: float) -> "Unit":
        """A multiple of this unit."""
        if factor == 1:
            return self
        number = f"{factor:g}" if factor > 1 else f"1/{1 / factor:.0f}"
        symbol = number if self.symbol == "1" else f"{number} {self.symbol}"
        return Unit(symbol, self.factor * factor, self.offset)


_TORR = 101325 / 760
_UNITS: dict[str, list[tuple[Unit, str]]] = {
    "T": [
        (Unit("K"), "k kelvin"),
        (Unit("°C", 1, 273.15), "c °c oc degc deg_c celsius"),
        (Unit("°F", 5 / 9, 459.67 * 5 / 9), "f °f of degf fahrenheit"),
    ],
    "p": [
        (Unit("Pa"), "pa"),
        (Unit("hPa", 1e2), "hpa"),
        (Unit("kPa", 1e3), "kpa"),
        (Unit("MPa", 1e6), "mpa"),
        (Unit("mbar", 1e2), "mbar"),
        (Unit("bar", 1e5), "bar bara"),
        (Unit("atm", 101325), "atm"),
        (Unit("mmHg", _TORR), "mmhg"),
        (Unit("Torr", _TORR), "torr"),
        (Unit("psi", 6894.757293168), "psi psia"),
    ],
    "density": [
        (Unit("kg/m3"), "kg/m3 kgm-3"),
        (Unit("g/cm3", 1e3), "g/cm3 gcm-3 g/cc g/ml gml-1 kg/l kg/dm3 kgdm-3"),
    ],
    "viscosity": [
        (Unit("Pa s"), "pas ns/m2 nsm-2 kg/ms kgm-1s-1"),
        (Unit("mPa s", 1e-3), "mpas cp cps centipoise"),
        (Unit("µPa s", 1e-6), "μpas upas"),
        (Unit("P", 0.1), "poise"),
    ],
    "VE": [
        (Unit("m3/mol"), "m3/mol m3mol-1"),
        (Unit("cm3/mol", 1e-6), "cm3/mol cm3mol-1 ml/mol mlmol-1"),
    ],
    "Hfus": [
        (Unit("J/mol"), "j/mol jmol-1 kj/kmol kjkmol-1"),
        (Unit("kJ/mol", 1e3), "kj/mol kjmol-1"),
        (Unit("cal/mol", 4.184), "cal/mol calmol-1"),
        (Unit("kcal/mol", 4184), "kcal/mol kcalmol-1"),
    ],
}
_UNITS |= {"Tm": _UNITS["T"], "delta_eta": _UNITS["viscosity"], "dGE_act": _UNITS["Hfus"]}
_SPELLINGS = {
    quantity: {spelling: unit for unit, spellings in units for spelling in spellings.split()}
    for quantity, units in _UNITS.items()
}
_NAMES = {"T": "temperature", "p": "pressure"}
_WITH_UNIT = re.compile(r"\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


def find_unit(quantity: str, text: str) -> Unit | None:
    """The unit of a quantity that `text` spells, if any."""
    if quantity == "p" and text.strip() == "mPa":  # the one spelling in which case decides
        return None
    plain = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
    return _SPELLINGS.get(quantity, {}).get(re.sub(r"[\s.·⋅*^]", "", plain))


def is_unit(text: str) -> bool:
    """Whether `text` spells a unit of any quantity."""
    return any(find_unit(quantity, text) for quantity in _UNITS)


def symbols(quantity: str) -> str:
    """The known units of a quantity, for a message."""
    return ", ".join(unit.symbol for unit, _ in _UNITS[quantity])


def split_quantity(quantity: str, text: str) -> tuple[str, Unit]:
    """The digits and the unit of a text such as '25C' or '760 mmHg'."""
    name = _NAMES.get(quantity, quantity)
    match = _WITH_UNIT.fullmatch(text.replace("−", "-"))
    unit = find_unit(quantity, match[2]) if match else None
    if not match or not unit:
        problem = "has no unit" if match and not match[2] else "is not a number with a known unit"
        raise UsageError(f"{name} '{text}' {problem}", f"Write it with one of {symbols(quantity)}.")
    digits = match[1].replace(",", ".")
    if not 0 < unit.to_si(float(digits)) < float("inf"):
        raise UsageError(f"{name} '{text}' is not above absolute zero", "Check its sign and unit.")
    return digits, unit


def typed_number(value: object) -> float:
    """A number as a user typed it, perhaps with a decimal comma; NaN if it is none."""
    try:
        return float(str(value).replace(",", ".").replace("−", "-"))
    except ValueError:
        return math.nan


def as_number(name: str, value: object, remedy: str = "Give the digits without a unit.") -> float:
    """The same for the setting `name`, which must be finite."""
    if not math.isfinite(number := typed_number(value)):
        raise UsageError(f"{name}={value} is not a number", remedy)
    return number


def parse_quantity(quantity: str, given: str | float) -> float:
    """The SI value of a text with its unit; a number is taken as SI.

    >>> parse_quantity("T", "25C"), parse_quantity("p", "760 mmHg")
    (298.15, 101325.0)
    """
    digits, unit = split_quantity(quantity, with_unit(quantity, given))
    return unit.to_si(float(digits))


def with_unit(quantity: str, given: str | float) -> str:
    """A text as it is; a number with the SI unit."""
    return given if isinstance(given, str) else f"{given} {_UNITS[quantity][0][0].symbol}"
