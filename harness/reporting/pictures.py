"""Saves a matplotlib figure as PNG, SVG or PDF."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from emulator.ui.shell.files import save
from emulator.ui.shell.terminal import say

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")

_PRINT_DOTS_PER_INCH = 300
_MOST_PIXELS = 40_000_000
_NO_DATE = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def picture_format(path: str) -> str:
    """Return the format that a file's ending asks for. Any other ending is a usage error."""
    ending = Path(path).suffix.lower().lstrip(".")
    if ending not in FORMATS:
        raise click.UsageError(f"the picture {path!r} must end in .png, .svg or .pdf")
    return ending


def save_picture(draw: Callable[[], Figure], path: str, kind: str | None = None) -> None:
    """Call `draw` and save its picture, in the format `kind` or else that of the path's ending."""
    save(path, render_picture(draw, kind or picture_format(path)))


def render_picture(draw: Callable[[], Figure], kind: str) -> bytes:
    """Call `draw` and return its picture as a file's bytes, in the format `kind` of `FORMATS`.

    A warning is printed if the font lacks a character of a label.
    """
    import matplotlib

    picture = io.BytesIO()
    fonts: Any = {key: matplotlib.rcParams[key] for key in ("font.family", "font.sans-serif")}
    with matplotlib.rc_context():
        # A user's matplotlibrc may ask for TeX, which would take names for markup, so it is set
        # aside. Only its fonts are kept, since they may be needed for names in other scripts.
        matplotlib.rcdefaults()
        # Fixed ids and no date give the same file every time. Publishers want TrueType in a PDF.
        matplotlib.rcParams.update({**fonts, "svg.hashsalt": "chipline", "pdf.fonttype": 42})
        figure = draw()
        width, height = figure.get_size_inches()
        resolution = min(_PRINT_DOTS_PER_INCH, (_MOST_PIXELS / (width * height)) ** 0.5)
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always", UserWarning)
            figure.savefig(picture, format=kind, dpi=resolution, metadata=_NO_DATE[kind])
    if any("missing from" in str(complaint.message) for complaint in complaints):
        say(
            "chipline: warning: the picture's font lacks some characters of a name, and shows boxes"
        )
    return picture.getvalue()
