"""Any tree of up to nine lines, through run, program, debug, deck and crosscheck."""

import re
from pathlib import Path

import pytest

import emulator
import pyport
from harness.running.appendix_f import hoffmans_program
from harness.running.shipped_files import deck_bytes
from tests.harness.chipline_command import chipline, chipline_json
from tests.harness.tree_samples import FOUR_LINES, HEADER, OWN_INSERT, SERIES, series
from tests.paths import GOLDEN

TREES = GOLDEN / "trees"
both_engines = pytest.mark.parametrize("engine", ["1620", "python"])


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("four.csv").write_text(FOUR_LINES)
    Path("series.csv").write_text(SERIES)


def recorded(case, device="printer"):
    return (TREES / case / f"{device}.txt").read_text()


def data_of(case):
    return (
        (TREES / case / "job.deck").read_text().partition("      END\n")[2].removesuffix("||||\n")
    )


@pytest.mark.parametrize("case", ["four-lines", "nine-lines", "stacked-trees", "collapsed"])
def test_the_job_and_its_output_are_those_of_ibms_compiler(case):
    job = chipline("program", "-", stdin=data_of(case)).stdout
    assert f"||JOB\n||FORX5\n{job}||||\n" == (TREES / case / "job.deck").read_text()
    result = chipline("run", "-", "--punch", "cards", stdin=data_of(case))
    assert (result.stdout, Path("cards").read_text()) == (recorded(case), recorded(case, "punch"))
    assert ("warning" in result.stderr) == (case == "collapsed")


def test_a_network_file_runs_as_its_cards_do_and_its_lines_are_named():
    result = chipline("run", "four.csv")
    assert (result.exit_code, result.stdout) == (0, recorded("four-lines"))
    assert "The report numbers the lines 1 = trunk, 2 = a, 3 = b, 4 = c\n" in result.stderr
    assert chipline("deck", "four.csv").stdout == data_of("four-lines")
    assert emulator.run(chipline("program", "four.csv").stdout).printer == result.stdout


@pytest.mark.parametrize(
    ("name", "saved"),
    [
        ("-", FOUR_LINES.encode()),
        ("net.txt", FOUR_LINES.replace(",", "\t").encode("utf-16")),
        ("net", f"\n\n{FOUR_LINES}".replace("\n", "\r\n").encode("utf-8-sig")),
        ("net.CSV", f"2027,,,,,\n{FOUR_LINES}".encode()),
        ("cards.csv", data_of("four-lines").encode()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_network_is_told_from_data_cards_by_what_it_holds(name, saved):
    Path(name).write_bytes(saved)
    assert chipline("run", name, stdin=saved).stdout == recorded("four-lines")


def test_a_mistyped_first_card_is_not_taken_for_a_network():
    result = chipline("run", "-", stdin=data_of("four-lines").replace(".005", ".OO5"))
    assert "<stdin>:1:22: error: the letter O stands in a number" in result.stderr
    result = chipline("run", "-", stdin=data_of("four-lines").replace(".005", ".00S"))
    assert "<stdin>:1:24: error: CDEV should be a number" in result.stderr


def test_a_column_is_named_for_one_of_several_files():
    Path("odd.csv").write_text(SERIES.replace("rise_feet", "ZZ"))
    words = ["crosscheck", "odd.csv", "series.csv", "table-i", "--column", "ZZ=rise_feet"]
    odd, plain, _ = chipline_json(*words)["decks"]
    assert odd["cards"] == plain["cards"]


def test_places_are_named_beside_the_lines():
    Path("places.csv").write_text(
        "From,To,length_miles,rise_feet,supply_tpd\nLibby,Troy,9,0,400\nTroy,Mill,9,0,100\n"
    )
    assert "1 = Libby to Troy, 2 = Troy to Mill" in chipline("deck", "places.csv").stderr


def test_a_whole_program_is_sent_to_fortran1620():
    result = chipline("run", "-", stdin=chipline("program", "four.csv").stdout)
    assert "fix: run a program or a whole job with `fortran1620 run`" in result.stderr


def test_hoffmans_shapes_keep_his_inserts():
    Path("x.csv").write_text(HEADER + "BA,,40.4,260,,\nDCB,BA,50.2,105,403,\nEB,BA,44.4,144,734,\n")
    result = chipline("program", "x.csv", "--rate", "R7=7100", "--rate", "HSA=1000")
    assert result.stdout == chipline("program", "table-x").stdout
    assert result.stderr == "The 1620 will number the lines 1 = DCB, 2 = EB, 3 = BA\n"


def test_the_insert_for_any_tree_gives_his_figures_for_his_network():
    tree_cards = "      4.      4.      5.      5.      0.\n    403.    717.    734.\n      0.\n"
    cards = deck_bytes("table-xi").decode() + tree_cards
    assert "ANY TREE" in chipline("program", "-", stdin=cards).stdout
    figures = re.compile(r"\d*\.\d*")
    ours = figures.findall(chipline("run", "-", stdin=cards).stdout)
    his = figures.findall((GOLDEN / "thesis/table-xi/printer.txt").read_text())
    for our, printed in zip(ours, his, strict=True):
        if printed != ".":
            last_place = 10 ** -len(printed.partition(".")[2])
            assert float(our) == pytest.approx(float(printed), abs=last_place * 1.001)


@both_engines
def test_switch_3_ends_the_search_of_a_tree(engine):
    page = chipline("run", "four.csv", "--switch", "3@2", "--engine", engine).stdout
    as_compared = str if engine == "1620" else lambda text: re.sub(r"\d", "9", text)
    assert as_compared(page) == as_compared(recorded("four-lines-switch-3"))


def test_a_supply_at_a_junction_pays_for_its_own_injector_only():
    Path("big.csv").write_text(HEADER + "a,b,5,0,4000,\nb,,5,0,500,\n")
    last_row = chipline("run", "big.csv").stdout.splitlines()[-1].split()
    injectors_and_separators = 7500 * 4000 / 1500 + 7500 + 15000 * 4500 / 1500
    assert float(last_row[2]) == pytest.approx(injectors_and_separators, abs=1.5)
    assert float(last_row[5]) == pytest.approx(pyport.optimize("big.csv").cost_per_ton_mile, 1e-3)


def test_options_apply_to_a_network():
    Path("odd.csv").write_text(SERIES.replace("rise_feet", "ZZ"))
    options = [
        "--column",
        "ZZ=rise_feet",
        "--sizes",
        "5,7",
        "--rate",
        "CDEV=.001",
        "--rate",
        "U1=9",
    ]
    cards = chipline("program", "odd.csv", *options).stdout.splitlines()[-13:]
    assert cards[0:2] == ["      2.      2.    .001      .3", "      5.      7."]
    assert (cards[4], cards[9]) == ("      9.      0.", "     50.    -20.")
    assert "only a network file takes --sizes" in chipline("run", "table-i", "--sizes", 5).stderr


@pytest.mark.parametrize("command", ["run", "program", "debug", "deck", "crosscheck"])
def test_past_nine_lines_the_refusal_points_to_optimize(command):
    Path("ten.csv").write_text(series(10))
    result = chipline(command, "ten.csv")
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith("ten.csv")
    assert "has 10 lines" in result.stderr
    assert "fix: use `chipline optimize`" in result.stderr


def test_both_engines_place_a_collapse_in_the_network_file_and_word_it_alike():
    Path("tiny.csv").write_text(SERIES.replace("150", "2"))
    notes = [
        chipline("run", "tiny.csv", "--engine", engine).stderr.splitlines()[0]
        for engine in ("1620", "python")
    ]
    assert notes[1].startswith("tiny.csv: warning: the 1967 search collapsed in 4 of 4")
    assert notes[0].startswith(notes[1])


def test_both_engines_count_the_same_collapses_in_a_tree():
    stderrs = [
        chipline("run", "-", "--engine", engine, stdin=data_of("collapsed")).stderr
        for engine in ("1620", "python")
    ]
    assert "collapsed in 16 of 32 combinations" in stderrs[0]
    assert stderrs[0] == stderrs[1]


def test_the_debugger_stops_in_the_insert():
    script = ["-c", "break 213", "-c", "continue", "-c", "print NEXT(2)"]
    result = chipline("debug", "four.csv", *script)
    assert "> insert-any-tree.f:" in result.stdout
    assert "NEXT(2) = 1" in result.stdout
    assert "1 = trunk" in result.stderr


def test_crosscheck_takes_networks_and_stacks_of_trees():
    Path("stack.deck").write_text(data_of("stacked-trees"))
    report = chipline_json("crosscheck", "four.csv", "stack.deck")
    assert [deck["runs"] for deck in report["decks"]] == [1 + 8, (1 + 4) + (1 + 1) + (1 + 8)]
    assert (report["passed"], report["counts"]["collapsed"]) == (True, 0)


def copy_with(name, text):
    chipline("program", "--copy", "mine")
    Path("mine", name).write_text(text)
    return "--program", "mine"


def test_crosscheck_catches_a_fault_in_the_insert():
    text = hoffmans_program().texts["insert-any-tree.f"].replace("D2CDC=-2.*", "D2CDC=-1.*")
    result = chipline("crosscheck", "four.csv", *copy_with("insert-any-tree.f", text))
    assert result.exit_code == 1
    assert "four.csv: diverging: at 28 digits, combination 1: C(" in result.stdout


def test_a_users_own_insert_runs_a_network_or_ten_plain_cards():
    program = copy_with("insert-2-line.f", OWN_INSERT)
    from_network = chipline("run", "series.csv", *program)
    assert (from_network.exit_code, from_network.stdout.count("MY INSERT")) == (0, 1)
    assert "warning" not in from_network.stderr
    ten_cards = "".join(chipline("deck", "series.csv").stdout.splitlines(True)[:10])
    assert chipline("run", "-", *program, stdin=ten_cards).stdout == from_network.stdout
    assert chipline("program", "series.csv", *program).stdout.endswith(f"END\n{ten_cards}")
    assert "tree cards" in chipline("crosscheck", "-", *program, stdin=ten_cards).stderr
    repunched = chipline("program", "-", *program, "--rate", "U2=9", stdin=ten_cards).stdout
    assert repunched.splitlines()[-5] == "      0.      9."


@pytest.mark.parametrize(
    ("network", "insert", "words"),
    [
        (
            SERIES,
            OWN_INSERT.replace("C(2)=C(1)", "C(2)=CMAX"),
            "the mixture that comes from line 1",
        ),
        (SERIES.replace("150,", "150,9"), OWN_INSERT, "line 1 is built at 9 inches"),
        (
            SERIES.replace("-20,,", "-20,30,"),
            OWN_INSERT.replace("C(2)=C(1)", "C(2)=C(1)*W(2)/W(1)"),
            "line 2 enough water for its own supply",
        ),
    ],
    ids=["another shape", "a built pipe", "a supply at a junction"],
)
def test_an_own_insert_for_another_network_is_refused(network, insert, words):
    Path("series.csv").write_text(network)
    result = chipline("run", "series.csv", *copy_with("insert-2-line.f", insert))
    assert (result.exit_code, "OPTIMUM" in result.stdout) == (1, False)
    assert "insert-2-line.f: error: this insert is for another network" in result.stderr
    assert words in result.stderr


def test_an_own_insert_may_read_cards_of_its_own():
    program = copy_with("insert-2-line.f", "      READ 2,CUT\n" + OWN_INSERT.replace("-.1", "-CUT"))
    ten_cards = "".join(chipline("deck", "series.csv").stdout.splitlines(True)[:10])
    result = chipline("run", "-", *program, stdin=ten_cards + "     .07\n")
    assert (result.exit_code, ".23000" in result.stdout) == (0, True)
    assert "unchecked" in result.stderr
    assert chipline("run", "series.csv", *program).exit_code == 1


def test_an_own_insert_that_was_saved_under_another_name_is_not_passed_over():
    result = chipline("run", "series.csv", *copy_with("insert-2-line.f.txt", OWN_INSERT))
    assert result.exit_code == 1
    assert "fix: rename" in result.stderr


def test_an_own_insert_is_not_given_random_trees():
    program = copy_with("insert-2-line.f", OWN_INSERT)
    assert chipline_json("crosscheck", "--random", 1, *program)["passed"]


def test_three_deep_is_for_hoffmans_three_lines_only():
    Path("three.csv").write_text(series(3))
    result = chipline("run", "three.csv", "--depth", 3)
    assert result.stderr.startswith("three.csv: error: --depth 3 is for Hoffman's three-line")


@pytest.mark.parametrize("option", ["--printer", "--punch", "--trace"])
def test_no_output_overwrites_the_network_or_the_rates(option):
    Path("rates.toml").write_text("R7 = 7000\n")
    for name in ("four.csv", "rates.toml"):
        before = Path(name).read_text()
        result = chipline("run", "four.csv", "--rates", "rates.toml", option, name)
        assert (result.exit_code, Path(name).read_text()) == (1, before)
        assert "an input too" in result.stderr


def test_an_odd_rate_is_warned_of_once_whether_the_file_or_an_option_gives_it():
    line = '[[line]]\nname = "a"\nlength_miles = 5\nsupply_tpd = 500\n'
    Path("cents.toml").write_text(f"[rates]\nenergy_per_kwh = 9\n{line}")
    Path("plain.toml").write_text(line)
    for words, count in (
        (["cents.toml"], 1),
        (["plain.toml", "--rate", "R1=9"], 1),
        (["cents.toml", "--rate", "R1=.01"], 0),
    ):
        assert chipline("program", *words).stderr.count("is it in cents") == count


@both_engines
def test_a_collapse_is_seen_in_a_supply_that_joins_at_a_junction(engine):
    Path("fall.csv").write_text(HEADER + "a,b,30,0,150,\nb,,20,-9000,10,\n")
    said = chipline("run", "fall.csv", "--engine", engine).stderr
    assert "collapsed in 1 of 4" in said
    assert "fix: for the cheapest design, give a network file to `chipline optimize`" in said


def test_a_line_that_outgrows_the_sizes_is_warned_of():
    said = chipline("program", "four.csv", "--sizes", "4,6,10").stderr
    assert "the cost of 'trunk' is still falling at the largest size on offer, 10 inches" in said
    assert "warning" not in chipline("program", "four.csv").stderr


def test_a_folder_that_has_only_hoffmans_files_runs_a_tree_with_its_edits():
    general = hoffmans_program().texts["general-group.f"].replace("5 LINE NET", "? LINE NET")
    program = copy_with("general-group.f", general)
    whole = chipline("run", "four.csv", *program)
    assert "? LINE NETWORK" in whole.stdout
    Path("mine/insert-any-tree.f").rename("elsewhere.f")
    without = chipline("run", "four.csv", *program)
    assert (without.exit_code, without.stdout, without.stderr) == (0, whole.stdout, whole.stderr)

    Path("elsewhere.f").rename("mine/insert-any-tree.f.txt")
    assert "fix: rename" in chipline("run", "four.csv", *program).stderr


def test_lines_that_are_named_by_numbers_are_told_from_the_reports_numbers():
    Path("numbers.csv").write_text(HEADER + "3,1,10,0,300,\n1,,30,0,,\n2,1,20,0,400,\n")
    said = chipline("deck", "numbers.csv").stderr
    assert "1 = your line 3, 2 = your line 2, 3 = your line 1" in said


@pytest.mark.parametrize("command", ["run", "deck", "crosscheck"])
def test_ten_lines_of_toml_are_pointed_to_optimize_too(command):
    line = '[[line]]\nname = "{}"\nlength_miles = 10\nsupply_tpd = 300\n'
    Path("ten.toml").write_text("".join(map(line.format, range(10))))
    result = chipline(command, "ten.toml")
    assert result.exit_code == 1
    assert "fix: use `chipline optimize`" in result.stderr
