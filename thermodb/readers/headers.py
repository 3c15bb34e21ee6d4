"""What a column's header says it holds."""

import re
import unicodedata
from dataclasses import dataclass

from thermodb.errors import ThermodbError
from thermodb.units import Unit, find_unit, symbols

_FRACTION = re.compile(r"([xwy])_?([1-4])(?:[_ ^]?\(?(ii|i)\)?)?", re.IGNORECASE)
_CONDITION = re.compile(r"([tp])(?:\s*[/_(\[ ]\s*(.+?)[)\]]?)?", re.IGNORECASE)
_PRINTED_RESULTS = ("gamma1", "gamma2", "gE_RT", "refractive_index", "delta_nD")
_COUNTERS = {"-", "no", "row", "point", "note"}


@dataclass(frozen=True)
class Column:
    """A column of a table: its quantity (T, p, x1, w2_I, ...) and unit."""

    header: str
    quantity: str
    unit: Unit

    @property
    def is_fraction(self) -> bool:
        """Whether it holds a composition."""
        return self.quantity[0] in "xwy" and self.quantity[1:2].isdigit()


def understand(header: str, basis: str | None) -> Column | None:
    """The meaning of a header; None for one that names no known quantity."""
    text = unicodedata.normalize("NFKC", header).strip()
    if match := _FRACTION.fullmatch(text):
        letter = match[1].lower()
        if letter == "w" and basis == "mole":
            remedy = "Drop --basis, or name the columns x1, x2, ..."
            raise ThermodbError(f"'{header}' is a mass fraction, but the basis is mole", remedy)
        by_mass = letter == "w" or basis == "mass"
        phase = f"_{match[3].upper()}" if match[3] else ""
        quantity = f"{'y' if letter == 'y' else 'x'}{match[2]}{phase}"
        return Column(header, quantity, Unit("mass fraction" if by_mass else "mole fraction"))
    if text in _PRINTED_RESULTS:
        return Column(header, text, Unit("1"))
    quantity, _, written = text.partition("/")
    if quantity not in ("T", "p") and (known := find_unit(quantity, written.strip("()"))):
        return Column(header, quantity, known)
    if text == "100 gE_RT":
        return Column(header, "gE_RT", Unit("1/100", 0.01))
    if match := _CONDITION.fullmatch(text):
        quantity = "T" if match[1] in "tT" else "p"
        unit = find_unit(quantity, match[2] or "")
        if not unit:
            remedy = f"Write it as {quantity}/UNIT, with one of {symbols(quantity)}."
            raise ThermodbError(f"column '{header}' has no known unit", remedy)
        return Column(header, quantity, unit)
    return None


def is_counter(header: str) -> bool:
    """Whether a column plainly holds no measurement."""
    return header.lower().strip(" .") in _COUNTERS
