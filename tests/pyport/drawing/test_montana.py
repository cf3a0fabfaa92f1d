import itertools
import math

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from pyport import load_network, optimize
from pyport.drawing.montana import draw_montana, place_points


def test_every_line_is_drawn_in_proportion_to_table_vii():
    network = load_network("table-xi")
    points, winding = place_points(network)
    for line in network.lines:
        drawn = abs(points[line.name[0]] - points[line.name[1]])
        assert winding * drawn == pytest.approx(line.length_miles, rel=1e-3)
    assert 1 < winding < 1.3


def test_the_towns_are_as_far_apart_as_on_the_globe():
    points, _ = place_points(load_network("table-xi"))
    north, south, apart = map(math.radians, (48.69, 47.60, 116.32 - 115.34))
    cosine = math.sin(north) * math.sin(south) + math.cos(north) * math.cos(south) * math.cos(apart)
    assert abs(points["F"] - points["A"]) == pytest.approx(3959 * math.acos(cosine), rel=2e-3)


def test_libby_is_where_it_is_and_no_label_touches_another():
    figure = draw_montana(optimize("table-xi"))
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    (axes,) = figure.axes
    (libby,) = (text for text in axes.texts if text.get_text().startswith("Libby"))
    assert libby.xy == pytest.approx((115.56, 48.39))
    assert axes.xaxis_inverted()  # West is on the left.
    boxes = [text.get_window_extent(canvas.get_renderer()) for text in axes.texts]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    assert all(axes.bbox.contains(*box.p0) and axes.bbox.contains(*box.p1) for box in boxes)
