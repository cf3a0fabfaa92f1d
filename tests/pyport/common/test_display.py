from xml.etree import ElementTree

import pytest

from pyport import Line, Network, compare_modes, compare_sweep, optimize, sweep


@pytest.mark.parametrize(
    ("make", "figure"),
    [
        (lambda: optimize("table-xi"), "0.05128"),
        (lambda: sweep("table-i", "supply_tpd", [800, 1000]), "0.05356"),
        (lambda: compare_modes("table-xi"), "6,729"),
        (lambda: compare_sweep("table-ix", "supply_tpd", [403, 500]), "2,136"),
    ],
    ids=["Design", "Sweep", "Comparison", "ComparisonSweep"],
)
def test_a_result_shows_as_a_short_table(make, figure):
    result = make()
    assert figure in result._repr_html_()
    assert "<table>" in result._repr_html_()
    assert figure in repr(result)
    assert len(repr(result).splitlines()) < 10


def test_a_long_table_is_cut_and_a_name_stays_text():
    names = [f"<b>{number}&\x1b" for number in range(100)]
    design = optimize(Network([Line(name=n, length_miles=9, supply_tpd=500) for n in names]))
    page = ElementTree.fromstring(design._repr_html_().replace("<br>", " "))
    first_cells = [row[0].text for row in page.findall("table/tbody/tr")]
    assert first_cells[9:12] == ["<b>9&?", "(80 more)", "<b>90&?"]
    assert "\x1b" not in repr(design)


def test_a_design_shows_its_warnings():
    overloaded = Network([Line(name="a", length_miles=15, supply_tpd=50_000)])
    assert "Warning: line 'a' runs at" in repr(optimize(overloaded))
