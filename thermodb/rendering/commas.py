"""Decimal commas. Queries join names and numbers into one text, so the names must be known."""

import re
from collections.abc import Iterable
from dataclasses import replace

from markupsafe import escape

from thermodb.rendering.plots import Panel
from thermodb.rendering.text import Text

_LABEL = r"10\.\d{4,9}/\S+|\b(?:Table|Figure|Section|Appendix|[Ee]q\.|[Ee]quation)s?\s\d+\.\d+"
# Not part of a word, of a version such as 1.2.3, or of a label such as PEG-1.5 or 2.5-5.
_NUMBER = r"(?<![\w.])(?<![^\W\d]-)\d+\.\d+(?:[eE][-+−]?\d+)?(?!\w|\.\d|-\d+(?![\d.]))"
_MARKUP = re.compile(
    r"(<(?:style|title|code|h1)\b.*?</(?:style|title|code|h1)>|<span class=\"number\">.*?</span>"
    r"|<ol class=\"references\">.*?</ol>|<[^>]*>)",
    re.DOTALL,
)


class DecimalComma:
    """Turns the points of numbers into commas, and the commas between them into semicolons.

    >>> DecimalComma(["oil 1.5"]).plain("oil 1.5 at 298.15 K: 0.5, 0.25 (doi:10.1000/j.2.50)")
    'oil 1.5 at 298,15 K: 0,5; 0,25 (doi:10.1000/j.2.50)'
    """

    def __init__(self, names: Iterable[str]) -> None:
        kept = {name for name in names if re.search(r"\d\.\d", name)}
        kept |= {str(escape(name)) for name in kept}
        spelt = [rf"(?<!\d){re.escape(name)}(?!\d)" for name in sorted(kept, key=len, reverse=True)]
        self._pattern = re.compile(
            "|".join([*spelt, _LABEL, rf"(?P<number>{_NUMBER}(?:,(?= [-−]?\d+\.\d))?)"])
        )

    def plain(self, words: str, comma: str = ",") -> str:
        """Running text."""
        return self._pattern.sub(
            lambda m: m[0].replace(",", ";").replace(".", comma) if m["number"] else m[0], words
        )

    def text(self, words: Text) -> Text:
        """Text with formulas, where a bare comma would be spaced as punctuation."""
        return Text(
            tuple((self.plain(p, "{,}" if math else ","), math) for p, math in words.pieces)
        )

    def html(self, page: str) -> str:
        """A finished page, but for its title, code, section numbers and references."""
        parts = _MARKUP.split(page)
        for k in range(0, len(parts), 2):
            numeric = k and parts[k - 1].startswith('<td class="n"') and parts[k][-1:].isdigit()
            sure = numeric and re.fullmatch(r"−?\d+\.\d+", parts[k])
            parts[k] = parts[k].replace(".", ",") if sure else self.plain(parts[k])
        return "".join(parts)

    def panel(self, panel: Panel) -> Panel:
        """A panel's axes and legend."""
        return replace(
            panel,
            axes=tuple(map(self.text, panel.axes)),
            series=tuple(replace(s, label=s.label and self.text(s.label)) for s in panel.series),
            options=panel.options | {"comma": True},
        )
