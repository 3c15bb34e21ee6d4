"""Numbers as they are printed."""

import math
import re
import unicodedata
from dataclasses import dataclass

_NUMBER = re.compile(r"([-+]?)(\d*)(?:[.,](\d*))?(?:[eE]([-+]?\d{1,3}))?")
_MISSING = {"", "-", "–", "—", "na", "n/a", "nan", "null", "none", "#n/a"}


@dataclass(frozen=True)
class Number:
    """A printed number, and the value of one unit in its last digit."""

    value: float
    resolution: float


def is_missing(text: str) -> bool:
    """Whether a cell says that there is no value."""
    return text.strip().lower() in _MISSING


def parse_number(text: str) -> Number | None:
    """The number that a cell holds, with a decimal point or comma; None if it holds none.

    >>> parse_number("−0,250")
    Number(value=-0.25, resolution=0.001)
    """
    plain = unicodedata.normalize("NFKC", text).strip().lstrip("'").replace("−", "-")
    match = _NUMBER.fullmatch(plain)
    if not match or not (match[2] or match[3]):
        return None
    sign, whole, decimals, exponent = match[1], match[2], match[3] or "", int(match[4] or 0)
    value = float(f"{sign}{whole or 0}.{decimals}e{exponent}")
    if not math.isfinite(value):
        return None
    return Number(value + 0.0, float(f"1e{exponent - len(decimals)}"))
