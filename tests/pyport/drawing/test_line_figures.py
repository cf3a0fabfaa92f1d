import numpy as np
import pytest

from pyport.drawing.line_figures import draw_cost_curves, draw_derivatives, draw_surface
from pyport.exact import optimize
from pyport.line_study import LineStudy
from pyport.network import Line, Network
from pyport.network_file import load_network
from pyport.objective import Polynomial

TABLE_I = LineStudy(load_network("table-i"))
POLYNOMIAL = Polynomial.of(TABLE_I.network.rates, TABLE_I.duty)


def single(tons, miles, rise=0, diameter=None):
    line = Line(
        name="a", supply_tpd=tons, length_miles=miles, rise_feet=rise, diameter_inches=diameter
    )
    return Network((line,))


def curve(axes, label):
    (line,) = (line for line in axes.lines if line.get_label().startswith(label))
    return line


def test_table_i_has_the_shape_that_the_thesis_describes():
    assert TABLE_I.sizes_around(1) == ([8], [10])
    assert TABLE_I.cheapest_in(8).concentration == 0.3
    assert TABLE_I.optimum == pytest.approx((10, 0.2791, 0.05356), rel=3e-4)
    dt = TABLE_I.theoretical.diameter_inches
    assert POLYNOMIAL.size_slope(0.3, dt) == pytest.approx(0, abs=1e-5)


def test_the_slopes_drawn_are_appendix_cs():
    expected = POLYNOMIAL.slope(0.2, 8), POLYNOMIAL.size_slope(0.2, 8)
    assert TABLE_I.slopes(np.array(8.0), np.array(0.2)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    "network",
    [single(41, 53.8, -420), single(1329, 10.9, -4946), single(9e4, 5), single(500, 9, 0, 13)],
    ids=["tiny", "steep", "huge", "existing"],
)
def test_the_optimum_marked_is_the_exact_methods(network):
    marked = LineStudy(network).optimum.cost_per_ton_mile
    assert marked == pytest.approx(optimize(network).cost_per_ton_mile, rel=1e-6)
    for draw in (draw_derivatives, draw_surface, draw_cost_curves):
        assert np.isfinite(draw(LineStudy(network)).axes[0].get_ylim()).all()


def test_figure_1_crosses_zero_at_the_optimum():
    concentration, slope = curve(draw_derivatives(TABLE_I).axes[0], "10 in").get_data()
    assert np.interp(0, slope, concentration) == pytest.approx(0.2791, abs=2e-4)


def test_figure_2_cuts_the_surface_at_d2_d3_and_cmax():
    (axes,) = draw_surface(TABLE_I).axes
    assert set(curve(axes, "plane D = 8").get_data_3d()[0]) == {8}
    assert set(curve(axes, "plane C").get_data_3d()[1]) == {0.3}
    assert min(curve(axes, "plane D = 10").get_data_3d()[2]) == pytest.approx(0.05356, abs=1e-5)


def test_figure_3_is_lowest_at_table_is_cost():
    (axes,) = draw_cost_curves(TABLE_I).axes
    assert min(curve(axes, "10 in (D3)").get_ydata()) == pytest.approx(0.05356, abs=1e-5)
    assert "dollars per ton-mile" in axes.get_ylabel()
