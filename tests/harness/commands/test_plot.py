from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.harness.chipline_command import chipline

PNG = b"\x89PNG"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def svg(*words):
    """The picture as text, in which matplotlib leaves each label as a comment."""
    result = chipline("plot", *words, "--format", "svg", "-o", "-")
    assert result.exit_code == 0, result.stderr
    ElementTree.fromstring(result.stdout_bytes)
    return result.stdout


@pytest.mark.parametrize(
    ("figure", "label"),
    [
        (1, "dollars per ton-mile per inch"),
        (2, "Dt = 8.93 in"),
        (3, "optimum: 10 in, C = 0.279, X = 0.05356"),
        (4, "0.0531"),
        (5, "0.0459"),
        (6, "a reconstruction"),
    ],
)
def test_each_figure_shows_its_own_table(figure, label):
    assert label in svg(figure)


@pytest.mark.parametrize(
    ("words", "name", "start"),
    [([], "figure-3.png", PNG), (["-o", "a.PDF"], "a.PDF", b"%PDF-")],
)
def test_the_ending_picks_the_format(words, name, start):
    assert chipline("plot", 3, *words).exit_code == 0
    assert Path(name).read_bytes().startswith(start)


def test_a_line_from_the_command_line():
    picture = svg(3, "--tons", 403, "--miles", 90.6, "--rise", 365)
    assert "optimum: 6 in, C = 0.300, X = 0.07004" in picture  # Table IX


def test_a_lines_name_is_not_taken_for_mathematics():
    Path("n.csv").write_text("name,to,length_miles,supply_tpd\n$\\oops$<,b,5,500\nb,,9,\n")
    assert "Line $\\oops$&lt;, taken by itself" in svg(3, "n.csv", "--line", "$\\oops$<")


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ([1, "table-x"], 2, "give --line and one of DCB, EB and BA"),
        ([1, "table-x", "--line", "Q"], 1, "no line is named 'Q'"),
        ([1, "table-x", "--tons", 5], 2, "alter a single line"),
        ([4, "--line", "1"], 2, "are for Figures 1 to 3"),
        ([1, "--miles", -5], 1, "length_miles of line '1' must be more than zero"),
        ([6, "table-x"], 2, "Figure 5 draws any NETWORK"),
        ([3, "--ignore", "year"], 2, "for a NETWORK that is a sheet"),
        ([1, "--tons", 0], 1, "--tons must be more than zero"),
        ([1, "-o", "a.gif"], 2, "must end in .png, .svg or .pdf"),
        ([3, "-o", "nowhere/a.svg"], 1, "nowhere/a.svg: error: cannot write it"),
    ],
)
def test_a_bad_request_is_named_and_leaves_no_file(words, status, message):
    result = chipline("plot", *words)
    assert result.exit_code == status
    assert message in result.stderr
    assert not list(Path().iterdir())


def test_the_picture_is_not_saved_over_the_network():
    Path("n.svg").write_text("name,length_miles,supply_tpd\na,5,500\n")
    result = chipline("plot", 3, "n.svg", "-o", "n.svg")
    assert "an input too" in result.stderr
    assert Path("n.svg").read_text().startswith("name,")


def test_a_column_can_be_named():
    Path("n.csv").write_text("name,length_miles,supply_tpd,Head (ft)\na,90.6,403,365\n")
    assert "rise = 365 feet" in svg(3, "n.csv", "--column", "Head (ft)=rise_feet")
