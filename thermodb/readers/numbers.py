"""Numbers as they are printed."""

import re
from dataclasses import dataclass
from functools import lru_cache

from thermodb.readers.markup import plain

_LONGEST = 80
_SIMPLE = re.compile(r"[-+]?[0-9]*[.,]?[0-9]*(?:[eE][-+]?[0-9]{1,3})?")
_NUMBER = re.compile(
    r"""(?P<open>\()?(?P<sign>[-+]?)\ ?(?P<digits>[0-9.,](?:[0-9.,]|[ '](?=[0-9]))*)
    (?:\ ?\((?P<last>[0-9]+)\)|\ ?±\ ?(?P<spread>[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]{1,2})?))?
    (?(open)\))
    (?:[eED](?P<e>[-+]?[0-9]{1,3})|\ ?[·*x]\ ?10\ ?(?:\^|(?=-))(?P<power>[-+]?[0-9]{1,3}))?
    (?P<percent>\ ?%)?
    (?P<mark>\ ?(?:[*†‡]+|\^[a-z*†0-9,]+|\[[a-z]\]|\([a-z]\)|[a-d]))?""",
    re.VERBOSE,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_DOUBTFUL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MISSING = {"", "-", "--", "–", "—", "−", "/", "...", "…", "#n/a", "n/a", "n.a.", "n.d."} | {
    *("na", "nan", "nd", "ng", "null", "none")
}


@dataclass(frozen=True)
class Number:
    """A printed number."""

    value: float
    resolution: float
    """The value of one unit in the last digit."""
    digits: str
    """As printed, without markup, uncertainty or footnote mark."""
    uncertainty: float | None = None
    separator: str = ""
    """The point or comma that was read as the decimal sign."""
    doubtful: bool = False
    """Whether that sign could also part thousands, as in 1,013."""
    percent: bool = False
    mark: str = ""


def is_missing(text: str) -> bool:
    """Whether a cell says that there is no value."""
    return text.strip().lower() in _MISSING


@lru_cache(maxsize=1 << 16)
def parse_number(text: str, decimal: str = "") -> Number | None:
    """The number that a cell holds, if any. `decimal` is the decimal sign, where it is known.

    >>> parse_number("−0,250").value, parse_number("2.7·10⁻⁵").value
    (-0.25, 2.7e-05)
    >>> parse_number("0.123(4)").uncertainty, parse_number("1,013", ".").value
    (0.004, 1013.0)
    """
    if len(text) > _LONGEST:
        return None
    if not _SIMPLE.fullmatch(text):
        # A power of ten alone would otherwise pass for ten with a footnote mark.
        text = re.sub(r"^([-+]?)(?=10\^[-+]?\d)", r"\g<1>1·", plain(text).lstrip("'"))
    match = _NUMBER.fullmatch(text)
    if not match or (match["open"] and not match["spread"]):
        return None
    digits = _ungrouped(match["digits"], decimal)
    parts = re.fullmatch(r"(\d*)(?:([.,])(\d*))?", digits)
    if not parts or not (parts[1] or parts[3]):
        return None
    whole, separator, decimals = parts.groups("")
    if match["mark"] and not decimals and match["mark"].strip()[0] not in "*†‡":
        return None  # 2^3 and 1b are no measurements
    power = match["e"] or match["power"]
    exponent = int(power or 0)
    value = float(f"{match['sign']}{whole or 0}.{decimals}e{exponent}")
    resolution = float(f"1e{exponent - len(decimals)}")
    uncertainty = None
    if match["last"]:
        uncertainty = float(f"{match['last']}e{exponent - len(decimals)}")
    elif match["spread"]:
        if match["power"] and not match["open"]:
            return None  # the power may belong to both numbers, or to the second alone
        uncertainty = float(match["spread"].replace(",", ".")) * float(f"1e{exponent}")
    if not all(abs(part) < 1e100 for part in (value, resolution, uncertainty or 0)):
        return None
    return Number(
        value + 0.0,
        resolution,
        text if _SIMPLE.fullmatch(text) and digits == match["digits"] else _bare(match, digits),
        uncertainty,
        separator,
        not power and digits == match["digits"] and bool(_DOUBTFUL.fullmatch(digits)),
        bool(match["percent"]),
        (match["mark"] or "").strip(" ^"),
    )


def _bare(match: re.Match[str], digits: str) -> str:
    power = match["e"] or match["power"]
    return f"{match['sign']}{digits}{f'e{power}' if power else ''}"


def _ungrouped(digits: str, decimal: str) -> str:
    """The digits without the signs that part them into threes."""
    if re.fullmatch(r"\d+[.,](?:\d{3} )+\d{1,3}", digits):
        return digits.replace(" ", "")
    match = _GROUPED.fullmatch(digits)
    if not match or (_DOUBTFUL.fullmatch(digits) and decimal in ("", match[1])):
        return digits
    return digits.replace(match[1], "")
