"""Saving a matplotlib figure as PNG, SVG or PDF."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterable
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
    """The format that a file's ending asks for. Any other ending is a usage error."""
    ending = Path(path).suffix.lower().lstrip(".")
    if ending not in FORMATS:
        raise click.UsageError(f"the picture {path!r} must end in .png, .svg or .pdf")
    return ending


def save_picture(
    draw: Callable[[], Figure], path: str, inputs: Iterable[str] = (), kind: str | None = None
) -> None:
    """Draw a figure and write it, in the format of the file's ending unless `kind` names one."""
    import matplotlib

    kind = kind or picture_format(path)
    picture = io.BytesIO()
    fonts: Any = {key: matplotlib.rcParams[key] for key in ("font.family", "font.sans-serif")}
    with matplotlib.rc_context():
        # Of a matplotlibrc only the fonts are kept, for names in other scripts. It may ask for TeX.
        matplotlib.rcdefaults()
        # Fixed ids and no date make the same file every time; publishers want TrueType in a PDF.
        matplotlib.rcParams.update({**fonts, "svg.hashsalt": "chipline", "pdf.fonttype": 42})
        figure = draw()
        width, height = figure.get_size_inches()
        resolution = min(_PRINT_DOTS_PER_INCH, (_MOST_PIXELS / (width * height)) ** 0.5)
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always", UserWarning)
            figure.savefig(picture, format=kind, dpi=resolution, metadata=_NO_DATE[kind])
    if any("missing from" in str(complaint.message) for complaint in complaints):
        say(f"{path}: warning: the font lacks some characters of a name, which show as boxes")
    save(path, picture.getvalue(), inputs)
