import subprocess
import sys

FRESH_KERNEL = """
from IPython.core.formatters import DisplayFormatter
from pyport import draw_network, draw_sweep, optimize, sweep

for figure in draw_network(optimize("table-x")), draw_sweep(sweep("table-i", "R1", [0.007, 0.01])):
    print(*sorted(DisplayFormatter().format(figure)[0]))
"""


def test_ipython_shows_a_drawing_as_a_picture_before_pyplot_is_used():
    shown = subprocess.run([sys.executable, "-c", FRESH_KERNEL], capture_output=True, text=True)
    assert shown.stdout == "image/png text/plain\n" * 2, shown.stderr
