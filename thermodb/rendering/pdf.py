"""From a finished HTML page to a PDF."""

import base64
import contextlib
import gc
import io
import logging
from functools import cache
from pathlib import Path

PANGO_REMEDY = (
    "To get PDF, install Pango: `sudo apt install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0` on Debian or Ubuntu, `brew install pango` on macOS, or "
    "`pacman -S mingw-w64-x86_64-pango` in MSYS2 on Windows."
)
_FACES = {
    "STIXGeneral": ("normal", "normal"),
    "STIXGeneralItalic": ("normal", "italic"),
    "STIXGeneralBol": ("bold", "normal"),
    "STIXGeneralBolIta": ("bold", "italic"),
}


@cache
def can_write_pdf() -> bool:
    """Whether WeasyPrint finds the system libraries that it needs."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints its own advice there
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return False
    return True


def to_pdf(page: str) -> bytes:
    """The PDF of a page. Nothing is fetched, from the network or from other files."""
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    for logger in ("weasyprint", "fontTools"):
        logging.getLogger(logger).setLevel(logging.ERROR)
    fetcher, fonts = URLFetcher(allowed_protocols={"data"}), FontConfiguration()
    faces = CSS(string=_font_faces(), url_fetcher=fetcher, font_config=fonts)
    # Nearly all of the millions of objects live to the end, so looking for garbage among them is waste.
    thresholds = gc.get_threshold()
    gc.set_threshold(thresholds[0] * 50, thresholds[1], thresholds[2] * 10)
    try:
        document = HTML(string=page, url_fetcher=fetcher)
        return bytes(document.write_pdf(stylesheets=[faces], font_config=fonts))
    finally:
        gc.set_threshold(*thresholds)


def _font_faces() -> str:
    """Matplotlib's STIX fonts, so that text matches the figures on every machine."""
    import matplotlib

    rules = []
    for name, (weight, style) in _FACES.items():
        font = Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf").read_bytes()
        rules.append(
            f"@font-face {{ font-family: Report; font-weight: {weight}; font-style: {style}; "
            f"src: url(data:font/ttf;base64,{base64.b64encode(font).decode()}) }}"
        )
    return "\n".join(rules)
