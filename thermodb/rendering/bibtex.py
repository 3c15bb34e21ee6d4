"""References as BibTeX."""

import re
import unicodedata
from collections.abc import Iterable

from thermodb.records import Source
from thermodb.rendering.latex import escaped


def bibliography(sources: Iterable[Source]) -> str:
    """An entry for each different source, under a key made of its short name."""
    entries: dict[str, str] = {}
    for source in dict.fromkeys(sources):
        plain = unicodedata.normalize("NFKD", source.source).encode("ascii", "ignore").decode()
        key = stem = "-".join(re.findall(r"[a-z0-9]+", plain.lower())[:6]) or "source"
        count = 1
        while key in entries:
            count += 1
            key = f"{stem}-{count}"
        entries[key] = _entry(key, source)
    return "\n".join(entries.values())


def _entry(key: str, source: Source) -> str:
    is_article = source.authors and source.title and source.journal and source.volume
    authors = [name.strip() for name in (source.authors or "").split(";") if name.strip()]
    fields = {
        "author": " and ".join(map(_text, authors)),
        # The inner braces keep a style from lowering the capitals of formulas and acronyms.
        "title": source.title and f"{{{_text(source.title)}}}",
        "journal" if is_article else "howpublished": _text(source.journal),
        "year": _text(source.year),
        "volume": _text(source.volume),
        "pages": source.pages and _text(re.sub("[-–]+", "--", source.pages)),
        "doi": source.doi and re.sub(r"[{}\\]", "", source.doi),
        "note": None if source.title else _text(source.citation),
        "key": None if authors else key,
    }
    lines = [f"  {name} = {{{value}}}," for name, value in fields.items() if value]
    return "\n".join([f"@{'article' if is_article else 'misc'}{{{key},", *lines, "}\n"])


def _text(words: str | None) -> str:
    """BibTeX counts even escaped braces, and keeps an accent with its letter only inside a pair."""
    braces = {"{": r"\textbraceleft{}", "}": r"\textbraceright{}"}
    return "".join(
        braces.get(sign) or (escaped(sign) if sign.isascii() else f"{{{escaped(sign)}}}")
        for sign in words or ""
    )
