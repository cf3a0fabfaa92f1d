"""Sheets that people really brought, and what the answer has to say of itself."""

import csv
import io
import shutil

import openpyxl
import pytest

from pyport import Rates, optimize
from tests.harness.chipline_command import chipline, chipline_json
from tests.paths import ROOT
from tests.pyport.samples import single_line
from tests.pyport.sheet_checks import KM, METRE, SHEETS


def solved(name, *words):
    return chipline_json("optimize", SHEETS / name, *words)


def column(report, key):
    return [line[key] for line in report["lines"]]


def words_shown(*words):
    return " ".join(chipline(*words).stdout.split())


def test_as_typed_is_the_workbook_with_noxon_at_14_inches(tmp_path):
    book = openpyxl.load_workbook(SHEETS / "workbook.xlsx")
    assert solved("workbook.xlsx")["notes"] == []
    headings = [cell.value for cell in book.active[1]]
    at = headings.index("diameter_inches") + 1 if "diameter_inches" in headings else 9
    book.active.cell(1, at, "diameter_inches")
    book.active.cell([cell.value for cell in book.active["A"]].index("Noxon") + 1, at, 14)
    book.save(tmp_path / "noxon.xlsx")
    typed = solved("as-typed.csv")
    assert typed["lines"] == solved(tmp_path / "noxon.xlsx")["lines"]
    columns, total = typed["notes"]
    assert "'Share of supply'" in columns
    assert "'Mill' is taken for the plant" in columns
    assert "'Total' is passed over" in total


def test_metric_in_and_out():
    us, metric = solved("metric.csv"), solved("metric.csv", "--units", "metric")
    assert column(us, "supply_tpd") == pytest.approx([992.08], abs=0.01)
    keys = ("length_km", "rise_m", "supply_tonnes_per_day", "diameter_mm")
    assert [metric["lines"][0][key] for key in keys] == [80, 100, 900, 254]
    assert metric["cost_per_tonne_km"] * 900 * 80 == pytest.approx(us["cost_per_day"])
    assert metric["cost_per_tonne_delivered"] * 900 == pytest.approx(us["cost_per_day"])
    assert metric["lower_bound"] == pytest.approx(metric["cost_per_tonne_km"])
    shown = words_shown("optimize", SHEETS / "metric.csv", "--units", "metric")
    assert not {"miles", "feet", "inches", "ton-mile", "gpm", "hp"} & set(shown.split())


@pytest.mark.parametrize(
    ("name", "key", "values", "note"),
    [
        ("quoted-thousands.csv", "supply_tpd", [403, 1250, 0], "read as 1250, not 1.25"),
        ("german-thousands.csv", "rise_feet", [-95, 1.26], "read as 1.26, not 1260"),
        ("total-row.csv", "name", ["North", "South", "Trunk"], "passed over as a total"),
        (
            "largest-size.csv",
            "diameter_inches",
            [20],
            "at 26 inches the network would cost 31% less",
        ),
    ],
)
def test_a_doubtful_sheet_is_solved_and_the_doubt_told_everywhere(name, key, values, note):
    report = solved(name)
    assert column(report, key) == values
    assert note in report["notes"][0]
    assert note in words_shown("optimize", SHEETS / name)
    assert note in chipline("optimize", SHEETS / name, "--csv", "-").stderr
    assert any(note in sentence for sentence in optimize(SHEETS / name).notes)


def test_the_saving_told_of_a_larger_size_is_there_to_be_had():
    wider = solved("largest-size.csv", "--sizes", "20,660.4mm,30")
    share = wider["cost_per_ton_mile"] / solved("largest-size.csv")["cost_per_ton_mile"]
    assert (round(1 - share, 2), wider["notes"]) == (0.31, [])


def test_a_line_named_total_is_not_dropped_in_silence():
    result = chipline("optimize", SHEETS / "line-named-total.csv")
    assert (result.exit_code, "not the sums" in result.stderr) == (1, True)


def test_throughput_gives_table_xs_supplies():
    assert column(solved("throughput.csv"), "supply_tpd") == [403, 734, 0]


def test_compare_says_what_is_of_1967_and_what_was_assumed(tmp_path):
    shown = words_shown("compare", SHEETS / "modern-prices.toml")
    assert "against rail and truck at 1967 rates" in shown
    assert "Miles by rail are assumed to be the pipeline's: Eureka 117.1" in shown
    copy = shutil.copy(ROOT / "pyport" / "networks" / "table-ix.toml", tmp_path)
    assert "add --rail-miles DCBA=171" in words_shown("compare", copy)
    assert "truck is cheapest" in words_shown("compare", copy, "--rail-miles", "DCBA=171")


def test_compare_and_plot_take_rates(tmp_path):
    def pipeline(*words):
        return chipline_json("compare", "table-x", *words)["networks"][0]["pipeline"]

    assert pipeline("--rate", "R1=$0.09")["cost_per_day"] > 3 * pipeline()["cost_per_day"]
    for figure in (3, 4):
        plain, dear = (
            chipline("plot", figure, "-o", "-", "--format", "svg", *words).stdout
            for words in ((), ("--rate", "E=40%"))
        )
        assert "<svg" in dear
        assert plain != dear


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (single_line(30), "a smaller one would pay"),
        (
            single_line(rates=Rates(max_concentration=0.6, water_per_million_gallons=3e4)),
            "a pipe plugs",
        ),
        (single_line(rates=Rates(energy_per_kwh=8.5)), "is it in cents"),
        (single_line(rates=Rates(moisture_content=0.5)), "wet basis"),
    ],
)
def test_a_design_has_its_doubts(network, words):
    assert any(words in doubt for doubt in optimize(network).doubts())


def test_a_sound_design_has_none_and_says_why_it_differs_from_the_thesis():
    design = optimize("table-ix")
    assert not design.doubts()
    assert not optimize(SHEETS / "modern-prices.toml").doubts()
    assert "4, 6, 8, 10, 12, 14, 16, 18 and 20 inches" in design.notes[0]
    assert "would show $354,34" in design.notes[-1]  # Table IX
    assert design.cost_per_ton_delivered == pytest.approx(0.07004 * 90.6, abs=0.001)
    assert "R7=7100" in " ".join(optimize(single_line(rates=Rates())).notes)


def test_a_sweep_takes_the_thesis_names_and_tells_its_doubts():
    report = chipline_json("optimize", "table-i", "--sweep", "E=50%:80%:2")
    assert (report["quantity"], report["points"][1]["value"]) == ("pump_efficiency", 0.8)
    report = chipline_json("optimize", "table-i", "--sweep", "supply_tpd=1000:13500:2")
    assert report["notes"][-1].startswith("at supply_tpd=13,500, line '1' takes the largest")


@pytest.mark.parametrize(
    ("name", "place", "settled_by"),
    [
        ("star.csv", "4:1", "write 'plant' under a heading 'to'"),
        ("one-ft.csv", "3:5", "--column 'Length=length (miles)'"),
        ("title-km.csv", "2:9", "--column 'Length=length (kilometres)'"),
        ("mtpa.csv", "1:21", "million tonnes a year"),
        ("merged.xlsx", "3:4", "unmerge the cells"),
        ("pct.xlsx", "2:4", "give it in feet or m"),
        ("xlsxwriter.xlsx", "2:4", "recalculate and save"),
    ],
)
def test_a_sheet_with_two_readings_is_refused_with_the_way_to_settle_it(name, place, settled_by):
    result = chipline("optimize", SHEETS / name)
    assert (result.exit_code, result.stdout) == (1, "")
    assert f"{name}:{place}: error" in result.stderr
    assert settled_by in result.stderr


@pytest.mark.parametrize(
    ("name", "key", "values"),
    [
        ("total-mill.csv", "name", ["a", "b", "c"]),
        ("zt.csv", "rise_feet", [-120, -450, 2210]),
        ("ascent.csv", "rise_feet", [250 * METRE, 180 * METRE]),
        ("start-end.csv", "to", ["2", None]),
        ("named-mill.csv", "to", ["5", "5", "6", "6", "7", "7", None]),
        ("general-km.xlsx", "length_miles", [25 * KM, 40 * KM]),
        ("strict.xlsx", "length_miles", [25 * KM, 40 * KM, 65 * KM]),
        ("farstyle.xlsx", "length_miles", [25 * KM, 40 * KM, 65 * KM]),
        ("escapehead.xlsx", "length_miles", [25 * KM, 40 * KM, 65 * KM]),
    ],
)
def test_a_sheet_with_one_reading_is_solved(name, key, values):
    assert column(solved(name), key) == pytest.approx(values)


def test_an_area_near_the_sum_of_the_others_is_read():
    assert len(chipline_json("supply", SHEETS / "areas.csv")["areas"]) == 3


def test_a_trunk_that_may_be_counted_twice_is_warned_of():
    assert "call them throughput_tpd" in chipline("optimize", SHEETS / "carried1.csv").stderr


def test_the_report_names_the_places():
    shown = words_shown("optimize", SHEETS / "named-mill.csv")
    assert all(place in shown for place in ("Eureka", "Noxon Jct", "Thompson Falls mill"))


def test_a_workbooks_rates_are_read_and_options_override_them():
    rates = solved("with-rates.xlsx", "--rate", "R1=0.05")["rates"]
    keys = "energy_per_kwh", "pipe_per_inch_mile", "max_concentration"
    assert [rates[key] for key in keys] == [0.05, 60000, 0.25]


@pytest.mark.parametrize("command", ["optimize", "compare", "deck", "run", "program"])
def test_each_command_takes_the_choices_of_columns(command):
    clean = (SHEETS / "zt.csv").read_text()
    typed = clean.replace("Z_t (ft)", "Head (ft)")

    def figures(sheet, *words):
        result = chipline(command, "-", *words, stdin=sheet)
        return result.exit_code, [line for line in result.stdout.split("\n") if "note:" not in line]

    assert figures(typed)[0] == 1
    assert figures(typed, "--column", "Head (ft)=rise_feet") == figures(clean)
    assert figures(typed, "--ignore", "Head (ft)") == figures(clean, "--ignore", "Z_t (ft)")


def test_a_name_stays_text_in_a_workbook_and_under_semicolons(tmp_path):
    typed = "name,to,length_miles,supply_tpd\n=1+1,mill;=1+1;x,9,400\nmill;=1+1;x,,9,\n"
    result = chipline("optimize", "-", "--csv", "-", "--xlsx", tmp_path / "o.xlsx", stdin=typed)
    for delimiter in ",;":
        rows = csv.reader(io.StringIO(result.stdout), delimiter=delimiter)
        assert not any(cell.startswith("=") for row in rows for cell in row)
    cell = openpyxl.load_workbook(tmp_path / "o.xlsx")["lines"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
