"""The slips of the pen that turn one printed number into another."""

import re
from itertools import pairwise

_NUMBER = re.compile(r"([-+]?)(\d*\.?\d+)\.?((?:[eE][-+]?\d+)?)")


def plain(printed: str | None) -> str | None:
    """A printed number as Python writes it, without its uncertainty; None if it is not that simple."""
    text = re.sub(r"\(.*|±.*|\s", "", printed or "").replace(",", ".").replace("−", "-")
    return text if _NUMBER.fullmatch(text) else None


def slips(printed: str | None) -> dict[str, str]:
    """The numbers that one slip would have turned into this one, each with the slip's name.

    >>> found = slips("0.851")
    >>> found["0.951"], found["0.581"], found["0.0851"]
    ('one wrong digit', 'two transposed digits', 'a misplaced decimal point')
    """
    match = _NUMBER.fullmatch(plain(printed) or "")
    if not match:
        return {}
    sign, body, exponent = match.groups()
    places = [k for k, character in enumerate(body) if character != "."]
    found = {}
    decimals = len(body.partition(".")[2])
    for shift in (1, -1):
        moved = f"{float(body) * 10.0**shift:.{max(decimals - shift, 0)}f}"
        found[moved] = "a misplaced decimal point"
    for k in places:
        found |= {f"{body[:k]}{digit}{body[k + 1 :]}": "one wrong digit" for digit in "0123456789"}
    for i, j in pairwise(places):
        found[f"{body[:i]}{body[j]}{body[i + 1 : j]}{body[i]}{body[j + 1 :]}"] = (
            "two transposed digits"
        )
    return {sign + text + exponent: name for text, name in found.items() if text != body}
