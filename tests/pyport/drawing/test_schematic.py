import io
import itertools

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from bench.trees import large_tree
from pyport import (
    Design,
    InputError,
    Line,
    Network,
    draw_network,
    draw_sweep,
    load_network,
    optimize,
    sweep,
)


def undiluted(network):
    return Design(network, (8,) * len(network.lines), (0.3,) * len(network.sources))


def fan(count, name="line {}"):
    lines = [Line(name=name.format(n), length_miles=5, supply_tpd=50) for n in range(count)]
    return Network(lines)


def test_labels_give_sizes_and_flows():
    labels = [
        text.get_text() for text in draw_network(optimize(load_network("table-x"))).axes[0].texts
    ]
    assert labels[4:] == ["BA: 10 in, 40.4 mi", "1,137 tons/day, C 0.300", "plant"]


@pytest.mark.parametrize(
    "network",
    [
        large_tree("random", 40, 0),
        large_tree("random", 40, 3),
        large_tree("trunk", 40, 0),
        fan(40, "W" * 60 + "{}"),
    ],
    ids=["bushy", "bushy again", "trunk", "long names"],
)
def test_at_forty_lines_no_label_touches_another_or_a_pipe_or_the_edge(network):
    figure = draw_network(undiluted(network))
    renderer = FigureCanvasAgg(figure).get_renderer()
    axes = figure.axes[0]
    boxes = [text.get_window_extent(renderer).padded(-1) for text in axes.texts]
    pipes = [
        Path(axes.transData.transform(line.get_xydata()))
        for line in axes.lines
        if len(line.get_xydata()) > 1
    ]
    assert (len(boxes), len(pipes)) == (81, 41)  # the plant is one of each
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    assert not any(pipe.intersects_bbox(box, filled=False) for pipe in pipes for box in boxes)
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in boxes)


@pytest.mark.parametrize("seed", range(12))
def test_pipes_touch_only_where_they_join(seed):
    network = large_tree("random", 30, seed)
    drawn = [line.get_xydata() for line in draw_network(undiluted(network)).axes[0].lines]
    pipes = [points for points in drawn if len(points) == 3]  # head, foot and junction
    for (one, points), (other, others) in itertools.permutations(enumerate(pipes), 2):
        outlets = network.downstream[one], network.downstream[other]
        if (
            outlets[0] != other
            and outlets[1] != one
            and (outlets[0] is None or len({*outlets}) > 1)
        ):
            near = (Bbox([point - 0.3, point + 0.3]) for point in points)
            assert not any(Path(others).intersects_bbox(box, filled=False) for box in near)


def test_a_sweep_has_units_and_a_key():
    figure = draw_sweep(sweep("table-i", "supply_tpd", [800, 1200]))
    assert figure.axes[1].get_xlabel() == "supply_tpd (short tons/day)"
    assert [text.get_text() for text in figure.legends[0].texts] == ["8 inches", "10 inches"]


def test_a_name_is_never_taken_for_mathematics_or_markup():
    picture = io.StringIO()
    figure = draw_network(undiluted(fan(1, r"$\bad$ <script>--> " + "\x1b")), title=r"$\worse$")
    figure.savefig(picture, format="svg")
    assert "<script>" not in picture.getvalue()
    assert "\x1b" not in picture.getvalue()


def test_the_key_explains_a_supply_at_a_junction():
    upper = Line(name="a", to="b", length_miles=5, supply_tpd=50)
    figure = draw_network(undiluted(Network([upper, Line(name="b", length_miles=5, supply_tpd=9)])))
    assert "59 tons/day (+9), C 0.300" in [text.get_text() for text in figure.axes[0].texts]
    assert "(+ at a" in figure.legends[0].texts[0].get_text()


def test_too_many_lines_to_draw():
    with pytest.raises(InputError, match="at most 500 lines"):
        draw_network(undiluted(fan(501)))


def test_places_are_named_and_the_plants_name_fits():
    lines = [Line(name="1", from_place="Libby", length_miles=5, supply_tpd=50)]
    figure = draw_network(undiluted(Network(lines, plant="$Thompson Falls pulp mill$" + "W" * 6)))
    renderer = FigureCanvasAgg(figure).get_renderer()
    line, _flow, plant = figure.axes[0].texts
    assert line.get_text() == "1 from Libby: 8 in, 5 mi"
    assert plant.get_text().startswith("$Thompson Falls")
    assert figure.bbox.contains(*plant.get_window_extent(renderer).p1)


def test_a_name_is_drawn_as_its_cheapest_design():
    def words(figure):
        return [text.get_text() for text in figure.findobj(lambda part: hasattr(part, "get_text"))]

    assert words(draw_network("table-x")) == words(draw_network(optimize("table-x")))
