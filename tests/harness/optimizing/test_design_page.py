import pytest

from tests.harness.chipline_command import chipline
from tests.harness.reporting.pages import read_page

HEADER = "name,to,length_miles,supply_tpd\n"


def page_of(*words, stdin=None):
    result = chipline("optimize", *words, "--report", "-", stdin=stdin)
    assert result.exit_code == 0, result.stderr
    assert result.stdout.endswith("</html>\n")
    return read_page(result.stdout)


def test_the_page_has_the_design_its_drawing_and_what_was_assumed():
    page = page_of("table-xi")
    for words in ("costs $0.05128", "4,040,872", "1,994,018", "sizes on offer", "7,100 7,000"):
        assert words in page.text
    (drawing,) = page.pictures
    assert "BA: 12 in, 40.4 mi" in drawing


def test_the_page_keeps_the_warnings_and_the_units():
    page = page_of("-", "--units", "metric", stdin=HEADER + "a,,15,50000\n")
    assert "Warning: line 'a' runs at 21.6 m/s" in page.text
    assert "ton-mile." not in page.text.partition("What was assumed")[0]


@pytest.mark.parametrize("sweep", [(), ("--sweep", "supply_tpd=400:1200:2")])
def test_a_name_stays_text(sweep):
    name = "</td><script>alert('&amp;')</script>"
    page = page_of("-", *sweep, stdin=f"{HEADER}{name},,9,500\n")
    assert name in page.text
    assert "<script>" not in page.pictures[0]


def test_a_sweeps_page_does_not_state_a_value_for_the_rate_that_varies():
    page = page_of("table-i", "--sweep", "R1=0.007:0.02:2")
    assert "the least cost goes from $0.05356" in page.text
    assert "$/kWh varied" in page.text


def test_a_network_too_large_to_draw_still_has_its_tables():
    page = page_of("-", stdin=HEADER + "".join(f"line {n},,9,500\n" for n in range(61)))
    assert not page.pictures
    assert "too large to draw" in page.text
    assert "line 60" in page.text
