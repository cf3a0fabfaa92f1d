"""All that --csv and --xlsx write reads back to the same cost and the same names."""

import json

import pandas as pd
import pytest

from pyport import load_network, network_from_rows
from tests.harness.chipline_command import chipline_json
from tests.pyport.sheet_checks import SHEETS

AWKWARD_NAMES = [
    "1-2", "'1-2", "'s-Hertogenbosch", "=1+1", "a;=b", "007", "1e5", "Mar 3", "true", "Total",
    "Mill", "-", "n/a", "# x", "R1", "energy_per_kwh", "Łódź, \"north\"", "_x0041_", "3.0", "3",
]  # fmt: skip
OPTIONS = "--rate", "R1=0.09", "--rate", "HSA=900", "--sizes", "12,6,250mm"


def essentials(report):
    keys = "name", "to", "from", "to_place", "existing", "diameter_inches"
    lines = [[line.get(key) for key in keys] for line in report["lines"]]
    return lines, report["rates"], report["sizes_inches"], f"{report['cost_per_day']:.6g}"


def rounded(value):
    return json.loads(json.dumps(value), parse_float=lambda text: round(float(text), 8))


def assert_reads_back(source, folder, units):
    saved = folder / "design.csv", folder / "design.xlsx"
    files = "--csv", saved[0], "--xlsx", saved[1], "--units", units
    chipline_json("optimize", source, *OPTIONS, *files)
    first = rounded(essentials(chipline_json("optimize", source, *OPTIONS)))
    for path in saved:
        assert rounded(essentials(chipline_json("optimize", path))) == first


@pytest.mark.parametrize("units", ["us", "metric"])
@pytest.mark.parametrize("name", ["quote.csv", "named-mill.csv", "zt.csv", "with-rates.xlsx"])
def test_a_saved_design_reads_back(tmp_path, name, units):
    assert_reads_back(SHEETS / name, tmp_path, units)


@pytest.mark.parametrize("is_chain", [False, True])
def test_any_name_reads_back(tmp_path, is_chain):
    outlets = [*AWKWARD_NAMES[1:], ""] if is_chain else [""] * len(AWKWARD_NAMES)
    (tmp_path / "net.toml").write_text(
        "".join(
            f"[[line]]\nname = {json.dumps(name)}\nto = {json.dumps(to)}\nlength_miles = 5\n"
            "supply_tpd = 50\ndiameter_inches = 8\n"
            for name, to in zip(AWKWARD_NAMES, outlets, strict=True)
        )
    )
    assert_reads_back(tmp_path / "net.toml", tmp_path, "us")


def test_a_last_line_that_is_the_sum_of_the_others_reads_back(tmp_path):
    typed = "name,to,length_miles,supply_tpd\na,mill,10,400\nb,mill,20,600\nc,mill,30,1000"
    (tmp_path / "net.csv").write_text(typed)
    assert_reads_back(tmp_path / "net.csv", tmp_path, "metric")


def test_a_saved_design_reads_back_with_its_headings_retyped(tmp_path):
    path = tmp_path / "design.csv"
    chipline_json("optimize", SHEETS / "quote.csv", *OPTIONS, "--csv", path)
    saved = load_network(path)
    header, rows = path.read_text().split("\n", 1)
    path.write_text(f"{header.replace('_', ' ').title()}\n{rows}")
    assert load_network(path) == saved


def test_a_saved_design_reads_back_through_pandas(tmp_path):
    chipline_json("optimize", SHEETS / "quote.csv", *OPTIONS, "--csv", tmp_path / "design.csv")
    frame = pd.read_csv(tmp_path / "design.csv")
    assert network_from_rows(frame) == load_network(tmp_path / "design.csv")


@pytest.mark.parametrize(("name", "options"), [("design.xlsx", OPTIONS), ("design.csv", ())])
def test_a_design_that_an_earlier_release_saved_opens_whole(name, options):
    again = chipline_json("optimize", SHEETS / "saved-by-93f5408" / name)
    first = chipline_json("optimize", SHEETS / "quote.csv", *options)
    assert [line["name"] for line in again["lines"]] == ["1-2", "2-3"]
    assert again["rates"] == first["rates"]
    assert sorted(again["sizes_inches"]) == pytest.approx(sorted(first["sizes_inches"]))
    assert again["cost_per_day"] == pytest.approx(first["cost_per_day"])


def test_areas_that_an_earlier_release_saved_open_whole():
    again = chipline_json("supply", SHEETS / "saved-by-93f5408" / "areas.csv")
    assert again["areas"] == chipline_json("supply")["areas"]
