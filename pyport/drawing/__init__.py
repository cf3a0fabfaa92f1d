"""The port's drawings. Each function returns a matplotlib figure and opens no window."""

from pyport.drawing.comparisons import draw_comparison_sweep, draw_comparisons
from pyport.drawing.line_figures import draw_line
from pyport.drawing.montana import draw_montana
from pyport.drawing.schematic import MOST_LINES_DRAWN, check_drawable, draw_network
from pyport.drawing.sweeps import draw_sweep

__all__ = [
    "MOST_LINES_DRAWN", "check_drawable", "draw_comparison_sweep", "draw_comparisons", "draw_line",
    "draw_montana", "draw_network", "draw_sweep",
]  # fmt: skip
