import csv
import io
import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from emulator.ui.spreadsheet import as_csv
from harness.commands import main
from harness.reporting import progress
from pyport import exact

HEADER = "name,to,length_miles,rise_feet,supply_tpd,diameter_inches\n"
STEEP = HEADER + "fall,,10.9,-4946,1329,\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def optimize(*words, stdin=None):
    return CliRunner().invoke(main, ["optimize", *words], input=stdin, catch_exceptions=False)


def as_json(*words, stdin=None):
    return json.loads(optimize(*words, "--json", stdin=stdin).stdout)


def test_json_is_table_xi_with_pump_stations_priced_on_the_power_taken_in():
    report = as_json("table-xi")
    assert [(line["name"], line["diameter_inches"]) for line in report["lines"]] == [
        ("DC", 6),
        ("FC", 8),
        ("EB", 8),
        ("CB", 10),
        ("BA", 12),
    ]
    assert {line["concentration"] for line in report["lines"]} == {0.3}
    assert 0.05128 < report["lower_bound"] <= report["cost_per_ton_mile"] < 0.05129
    assert report["gap"] <= 1e-6
    assert report["pipe_first_cost"] == pytest.approx(4040872, abs=2)
    assert report["annual_expense"] == pytest.approx(1994017, abs=2)
    assert report["pump_first_cost"] == pytest.approx(1692181 / 0.65, abs=2)
    groups = [value for key, value in report.items() if key.endswith("_per_ton_mile")]
    assert len(groups) == 8
    assert sum(groups) == pytest.approx(2 * report["cost_per_ton_mile"])


def test_tables_fit_a_terminal_and_give_the_gap():
    shown = optimize("table-xi").stdout
    assert max(map(len, shown.splitlines())) <= 80
    assert "The cheapest design costs $0.05128" in shown
    assert "the gap is" in shown


def test_the_bound_shown_is_never_above_the_bound_proved():
    shown = optimize("table-xi").stdout.partition("less than $")[2].split()[0]
    assert 0 <= as_json("table-xi")["lower_bound"] - float(shown) < 1e-8


def test_junction_supply_and_existing_pipe_are_shown():
    shown = optimize("-", stdin=HEADER + "[b]a,main,9,0,400,7\nmain,,9,0,300,\n").stdout
    assert "main: 300 short tons a day join at its head, at 0.3000" in shown
    assert "Sizes given, not chosen: [b]a" in shown


def test_options_set_rates_and_sizes():
    report = as_json("table-ix", "--rate", "max_concentration=0.2", "--sizes", "7,19")
    assert report["rates"]["station_wages_per_year"] == 7100
    assert (report["lines"][0]["diameter_inches"], report["lines"][0]["concentration"]) == (7, 0.2)


def test_1967_report_says_what_the_exact_method_saves():
    old, new = as_json("-", "--method", "1967", stdin=STEEP), as_json("-", stdin=STEEP)
    saving = old["cost_per_ton_mile"] - new["cost_per_ton_mile"]
    assert old["exact"]["saving_per_year"] == pytest.approx(saving * 1329 * 10.9 * 365)
    assert old["lower_bound"] == new["lower_bound"]
    assert "It makes fall 8 inches, not 10." in optimize("-", "--method=1967", stdin=STEEP).stdout
    assert "saves nothing" in optimize("table-x", "--method", "1967").stdout


def test_1967_refuses_a_large_tree_and_owns_up_to_a_collapse():
    large = HEADER + "".join(f"s{n},,9,0,500,\n" for n in range(40))
    for network, cause in ((large, "doubles with"), (HEADER + "a,,53.8,-420,41,", "collapsed")):
        result = optimize("-", "--method", "1967", stdin=network)
        assert (result.exit_code, result.stdout) == (1, "")
        assert cause in result.stderr


def test_rates_beyond_the_proof_are_placed_in_the_file_and_1967_still_runs():
    network = "[rates]\nmoisture_content = 0\nmax_concentration = 0.6\n"
    network += "[[line]]\nname = 'a'\nlength_miles = 9\nsupply_tpd = 900\n"
    assert optimize("-", stdin=network).stderr.startswith("<stdin>:3:1: error: soaked chips")
    report = as_json("-", "--method", "1967", stdin=network)
    assert report["lower_bound"] == 0
    assert any(note.startswith("no exact answer") for note in report["notes"])


def test_a_swept_rate_beyond_the_proof_is_not_blamed_on_the_file():
    result = optimize("table-i", "--rate=moisture_content=0", "--sweep=max_concentration=0.6:0.7")
    assert result.stderr.startswith("chipline: error: soaked chips")


def test_a_gap_not_reached_is_a_warning(monkeypatch):
    monkeypatch.setattr(exact, "_MOST_PIECES", 10)
    result = optimize("-", stdin=HEADER + "a,b,50,0,30,\nb,,50,0,900,\n")
    assert result.exit_code == 0
    assert "short of 1e-06" in result.stderr
    assert "The best design found costs" in result.stdout


def test_a_gap_of_zero_is_reached_as_nearly_as_floats_allow():
    assert as_json("table-i", "--gap", "0")["notes"] == []


def test_a_loose_gap_does_not_claim_that_nothing_can_be_saved():
    network = HEADER + "a,c,15.7,-95,403,8\nb,c,20,0,600,\nc,,40.4,260,,\n"
    shown = optimize("-", "--method", "1967", "--gap", "0.2", stdin=network).stdout
    assert shown.endswith("found nothing cheaper, but a smaller --gap might.\n")


def test_the_report_names_the_rates_that_are_not_those_of_1967():
    assert "Rates are those of 1967 (Table VIII).\n" in optimize("-", stdin=STEEP).stdout
    shown = optimize("-", "--rate", "energy_per_kwh=0.12", stdin=STEEP).stdout
    assert "(Table VIII), except energy_per_kwh=0.12.\n" in shown


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("a,,15,0,50000,\n", "line 'a' runs at 70.9 ft/s, and"),
        ("a,,15,0,20000,\nb,,15,0,50000,\n", "line 'b' runs at 70.9 ft/s (2 lines are outside"),
        ("a,,15,0,95,403\n", "line 'a' runs at 0.0"),
    ],
)
def test_a_velocity_that_no_pipeline_has_is_a_warning(rows, warning):
    result = optimize("-", stdin=HEADER + rows)
    assert result.exit_code == 0
    assert warning in result.stderr


def test_the_network_shown_in_the_help_runs():
    shown = optimize("--help").stdout
    network = shown[shown.index("name,to,") :].partition("\n\n")[0]
    assert [line["name"] for line in as_json("-", stdin=network)["lines"]] == ["north", "trunk"]
    assert "separator_cost" in shown


@pytest.mark.parametrize("words", ["optimize - --csv net.csv", "deck - -o net.csv"])
def test_a_file_on_standard_input_is_not_overwritten(tmp_path, words):
    (tmp_path / "net.csv").write_text(STEEP)
    command = [sys.executable, "-c", "from harness.commands import main; main()", *words.split()]
    with open("net.csv") as stdin:
        result = subprocess.run(command, stdin=stdin, capture_output=True, text=True, check=False)
    assert "an input too" in result.stderr
    assert (tmp_path / "net.csv").read_text() == STEEP


def test_csv_holds_the_lines_of_the_json(tmp_path):
    report = as_json("table-ii", "--csv", "out.csv", "--plot", "out.svg")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text())))
    assert list(rows[0]) == [*report["lines"][0], "station_head_feet", "station_wages_per_year"]
    assert [(row["name"], float(row["first_cost"])) for row in rows] == [
        (line["name"], line["first_cost"]) for line in report["lines"]
    ]
    assert "<svg" in (tmp_path / "out.svg").read_text()
    assert optimize("table-ii", "--csv", "-").stdout == (tmp_path / "out.csv").read_text()


@pytest.mark.parametrize(
    "name", ["=1+1", "+a", "-a", "@SUM(A1)", "007", "1-2", "1E5", "1.50", "MAR1", "TRUE", "'a"]
)
def test_a_name_that_a_spreadsheet_would_alter_is_marked_as_text(name):
    assert as_csv([{name: name, "rise": -9.0}]) == f'"\'{name}","rise"\n"\'{name}",-9.0\n'


@pytest.mark.parametrize("name", ["north", "3", "E1", "a;b", "mill 2"])
def test_other_names_are_only_quoted(name):
    assert as_csv([{"name": name}]) == f'"name"\n"{name}"\n'


def test_sweep_in_every_form(tmp_path):
    words = ("table-i", "--sweep", "supply_tpd=800:1200:3")
    report = as_json(*words, "--csv", "out.csv", "--plot", "out.pdf")
    assert [point["value"] for point in report["points"]] == [800, 1000, 1200]
    assert report["points"][1]["cost_per_ton_mile"] == pytest.approx(0.05356, abs=1e-5)
    [change] = report["changes"]
    assert (change["line"], change["from_inches"], change["to_inches"]) == ("1", 8, 10)
    rows = csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text()))
    assert [row["1.diameter_inches"] for row in rows] == ["8.0", "10.0", "10.0"]
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")
    shown = map(str.split, optimize(*words).stdout.splitlines())
    assert [f"{change['value']:.1f}", "1", "8", "10"] in shown


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--sweep R1=1:2 --sweep R2=1:2", "one quantity is swept at a time"),
        ("--sweep R7=1:2 --rate station_wages_per_year=1", "both set by --rate"),
        ("--csv a --xlsx a", "name the same file"),
        ("--sizes 6,8ton", "not a size"),
        ("--gap nan", "not a share of the cost"),
        ("--gap 1", "not a share of the cost"),
        ("--rate energy=1", "did you mean 'energy_per_kwh'?"),
        ("--rate pump_efficiency=65", "for 65 percent write 0.65"),
        ("--rate pumps_per_hp", "should be like"),
        ("--sizes 6,x", "'x' is not a number"),
        ("--sizes 6,-8", "must be more than zero"),
        ("--sweep supply_tpd=5", "should be like"),
        ("--sweep supply_tpd=5:inf", "must be finite"),
        ("--sweep supply_tpd=5:6:1", "POINTS must be"),
        ("--sweep suply_tpd=5:6", "did you mean 'supply_tpd'?"),
        ("--sweep max_concentration=0.2:3", "is a fraction"),
        ("--sweep supply_tpd=5:6 --method 1967", "uses the exact method"),
        ("--json --csv -", "would both print"),
        ("--report out.pdf", "print the page from a browser"),
        ("--report - --json", "would both print"),
        ("--report a.html --csv a.html", "the same file"),
        ("--sweep 1.length_miles=0:5", "must be more than zero"),
        ("--plot out.bmp", "must end in"),
        ("--plot out.png --csv out.png", "the same file"),
    ],
)
def test_usage_errors(words, cause):
    result = optimize("table-i", *words.split())
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_failure_leaves_every_file_as_it_was(tmp_path):
    (tmp_path / "net.csv").write_text(STEEP)
    (tmp_path / "old.png").write_text("old")
    for words, cause in (
        ("net.csv --csv ./net.csv", "an input too"),
        ("net.csv --report nowhere/out.html", "no such folder"),
        ("net.csv --csv nowhere/out.csv", "no such folder"),
        ("lost.csv", "no such file"),
    ):
        result = optimize(*words.split(), "--plot", "old.png")
        assert result.exit_code == 1
        assert cause in result.stderr
    assert (tmp_path / "net.csv").read_text() == STEEP
    assert (tmp_path / "old.png").read_text() == "old"


@pytest.mark.parametrize(("terminal", "delay"), [(True, 0), (True, 60), (False, 0)])
def test_progress_bar_is_for_long_work_on_a_terminal(monkeypatch, terminal, delay):
    stderr = io.StringIO()
    stderr.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stderr)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "DELAY_SECONDS", delay)
    with progress.progress_bar("Optimising") as advance:
        advance(0.5, "gap 1e-03")
    assert ("gap 1e-03" in stderr.getvalue()) == (terminal and not delay)
