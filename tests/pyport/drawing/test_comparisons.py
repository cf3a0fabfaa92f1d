import pytest

from pyport import compare_modes, compare_sweep, draw_comparison_sweep
from pyport.drawing import draw_comparisons


def test_each_bar_is_as_long_as_its_modes_total_in_table_xii():
    (axes,) = draw_comparisons({"$x$": compare_modes("table-x", rounded=True)}).axes
    widths = {bars.get_label(): bars[0].get_width() for bars in axes.containers}
    assert widths == {"rail": 4066, "truck": 5234, "pipeline": 5650}


def test_the_curves_are_in_dollars_a_ton_and_meet_at_the_mark():
    (axes,) = draw_comparison_sweep(compare_sweep("table-i", "length_miles", [50, 100])).axes
    curves = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert curves["pipeline"][0] == pytest.approx([50, 50 * 0.05356], rel=2e-4)  # Table I
    assert curves["rail"][-1] == pytest.approx([100, 3.1])
    assert curves["pipeline"][1] == curves["truck"][1] == curves["break-even"][0]
