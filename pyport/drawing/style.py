"""What all the drawings share: their colours, and a figure that a notebook can show."""

import io
from typing import Any

from matplotlib.figure import Figure

# These are Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
_COLOURS = (BLUE, RED, GREEN, "#CC79A7", "#E69F00")
_DASHES = ("-", (0, (6, 2)), (0, (6, 2, 1, 2)), (0, (1, 1.5)), (0, (3, 1, 1, 1, 1, 1)))

SUPPLY_MARK: dict[str, Any] = {"marker": "o", "markersize": 8, "color": RED, "linestyle": ""}
JUNCTION_MARK: dict[str, Any] = {"marker": "o", "markersize": 5, "color": "black", "linestyle": ""}
PLANT_MARK: dict[str, Any] = {"marker": "s", "markersize": 12, "color": "0.25"}
RING_MARK: dict[str, Any] = {"marker": "o", "markerfacecolor": "white", "linestyle": ""}

_NOTEBOOK_DOTS_PER_INCH = 100
_MOST_NOTEBOOK_PIXELS_A_SIDE = 4000


def curve_style(number: int) -> dict[str, Any]:
    """Return a curve's colour and dashes. The dashes keep curves apart in black and white."""
    return {"color": _COLOURS[number], "linestyle": _DASHES[number], "linewidth": 1.8}


class NotebookFigure(Figure):
    """A figure that Jupyter shows as a picture. A plain one needs pyplot to have been used."""

    def _repr_png_(self) -> bytes:
        longer_side = max(self.get_size_inches())
        resolution = min(_NOTEBOOK_DOTS_PER_INCH, _MOST_NOTEBOOK_PIXELS_A_SIDE / longer_side)
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=resolution)
        return picture.getvalue()
