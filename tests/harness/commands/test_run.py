import re
from pathlib import Path

import pytest

import emulator
from harness.running.appendix_f import hoffmans_program
from harness.running.shipped_files import deck_bytes, deck_path
from tests.harness.chipline_command import chipline
from tests.paths import GOLDEN

UNSET = GOLDEN / "unset-variables"
TABLE_II = deck_bytes("table-ii").decode()
TABLE_IX = deck_bytes("table-ix").decode()
DEVICES = ("printer", "punch", "console")

both_engines = pytest.mark.parametrize("engine", ["1620", "python"])


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(data, *words):
    """Run these cards, or this shipped name. Gives the result and what each device got."""
    if isinstance(data, bytes) or "\n" in data:
        Path("my.deck").write_bytes(data if isinstance(data, bytes) else data.encode())
        data = "my.deck"
    files = [word for device in DEVICES for word in (f"--{device}", device)]
    result = chipline("run", data, *files, *words)
    return result, recorded(Path(), "")


def recorded(folder, ending=".txt"):
    paths = (folder / f"{device}{ending}" for device in DEVICES)
    return tuple(path.read_text() if path.exists() else "" for path in paths)


def data_of(case):
    return (case / "job.deck").read_text().partition("      END\n")[2]


def layout(text):
    return re.sub(r"\d", "9", text)


def altered(deck, old, new):
    assert deck.count(old) == 1
    return deck.replace(old, new)


@pytest.mark.parametrize(
    ("data", "case", "words"),
    [
        *((f"table-{n}", f"thesis/table-{n}", []) for n in ("i", "ii", "iii", "ix", "x", "xi")),
        ("appendix-e", "thesis/appendix-e-27", []),
        ("appendix-e", "thesis/table-ii", ["--depth", 2]),
        ("Table-II", "thesis/appendix-e-27", ["--depth", 3]),
        (deck_path("appendix-e"), "thesis/appendix-e-27", []),
        ("table-xi", "thesis/switch-3-on-from-start", ["--switch", "3"]),
        ("table-ii", "thesis/switch-3-on-at-third-test", ["--switch", "3@2"]),
        (None, "thesis/two-problems-stacked", []),
        (None, "port/twelve-sizes-and-lost-chips", []),
        (None, "port/figures-too-wide", []),
    ],
    ids=lambda value: Path(value).name if isinstance(value, str) else "",
)
def test_the_1620_gives_ibms_output(data, case, words):
    result, output = run(data or data_of(GOLDEN / case), *words)
    assert (result.exit_code, output) == (0, recorded(GOLDEN / case))


@both_engines
@pytest.mark.parametrize(
    ("case", "warnings"),
    [
        ("sizes-out-of-order", ["should ascend, but 8 follows 12"]),
        ("counts-with-fractions-and-blank-sizes", ["3.7 to 3", "11.5 to 11", "end after 7"]),
        ("no-friction", ["F is zero"]),
    ],
)
def test_odd_cards_that_the_real_machine_ran_are_run_with_a_warning(engine, case, warnings):
    result, output = run(data_of(GOLDEN / "port" / case), "--engine", engine)
    as_compared = str if engine == "1620" else layout
    assert [*map(as_compared, output)] == [*map(as_compared, recorded(GOLDEN / "port" / case))]
    assert result.exit_code == 0
    assert result.stderr.count(": warning: ") == len(warnings)
    assert all(words in result.stderr for words in warnings)


@both_engines
def test_a_blank_field_is_no_third_size_though_an_earlier_problem_had_one(engine):
    short = altered(TABLE_II, "     14.     16.     18.     20.", "")
    result, _ = run(TABLE_II + short, "--depth", 3, "--engine", engine)
    assert result.exit_code == 1
    assert "my.deck:11:1: error: to go three deep, line 3 needs a size above 12" in result.stderr
    assert "the next field is blank" in result.stderr


def test_the_port_gives_ibms_layout_and_obeys_the_switch():
    result, output = run("table-ii", "--engine", "python", "--switch", "3@2")
    expected = recorded(GOLDEN / "thesis/switch-3-on-at-third-test")
    assert (result.exit_code, [*map(layout, output)]) == (0, [*map(layout, expected)])


def test_by_default_the_page_is_shown_and_the_cards_are_counted():
    page, cards, console = recorded(GOLDEN / "thesis/table-ix")
    result = chipline("run", "-", stdin=TABLE_IX)
    assert result.stdout == page
    count = len(cards.splitlines())
    assert result.stderr == (
        f"{console}TRP ERR is the normal end: the program reads problems until its cards run out\n"
        f"{count} cards punched; to keep them, add --punch FILE\n"
    )


def test_the_listing_is_appendix_e():
    listing = chipline("run", "appendix-e", "--list").stdout
    assert "3    14.000      .19418        .05321       .05918\n" in listing
    assert listing.startswith("           DESCRIPTION OF")
    assert listing.endswith(".05313\n")


@pytest.mark.parametrize(
    ("case", "words", "warning"),
    [
        ("switch-3-comes-first", ["--depth", 3, "--switch", "3@1"], ""),
        ("twenty-sizes", ["--depth", 3, "--switch", "3@2"], "the program takes W(1)"),
        ("nothing-kept-after-a-good-problem", [], "left from an earlier problem"),
    ],
)
def test_where_the_real_machine_went_on_so_do_we(case, words, warning):
    result, output = run((UNSET / case / "data.deck").read_text(), *words)
    assert (result.exit_code, output) == (0, recorded(UNSET / case))
    assert warning in result.stderr if warning else not result.stderr


def test_a_third_size_left_by_an_earlier_problem_is_used_and_named():
    case = GOLDEN / "port/third-size-left-over"
    result, output = run(data_of(case), "--depth", 3)
    assert output == recorded(case)
    assert "my.deck:11:1: warning: to go three deep" in result.stderr


@both_engines
def test_a_line_that_wants_more_than_the_largest_size_borrows_none(engine):
    short = altered(TABLE_II, "     12.     14.     16.     18.     20.", "")
    short = altered(short, "      9.    .005", "      4.    .005")
    result, _ = run(TABLE_II + short, "--depth", 3, "--engine", engine)
    assert re.findall(r"line (\d) needs a size above 10", result.stderr) == ["2"]


@both_engines
@pytest.mark.parametrize(("line", "largest"), [(3, 12), (2, 10)])
def test_the_reach_past_the_last_size_ends_where_it_stopped_the_machine(engine, line, largest):
    case = UNSET / f"no-third-size-for-line-{line}"
    result, output = run((case / "data.deck").read_text(), "--depth", 3, "--engine", engine)
    page, cards, _ = recorded(case)
    expected = page.removesuffix("\n\nER E3\n"), cards, ""
    as_compared = str if engine == "1620" else layout
    assert [*map(as_compared, output)] == [*map(as_compared, expected)]
    assert result.exit_code == 1
    assert f"line {line} needs a size above {largest} inches" in result.stderr


@both_engines
def test_a_search_that_keeps_nothing_says_so_and_the_next_problem_runs(engine):
    case = UNSET / "nothing-kept"
    result, (page, _, _) = run((case / "data.deck").read_text() + TABLE_IX, "--engine", engine)
    first, second = page.split("\f")[1:]
    assert layout(first.rstrip()) == layout(recorded(case)[0].partition("ER E3")[0].strip("\f\n"))
    assert second.endswith(".07004\n")
    assert result.exit_code == 0
    assert "my.deck:1:1: warning: the 1967 search collapsed in 2 of 2" in result.stderr
    assert "keeps none" in result.stderr


def test_both_engines_word_a_collapsed_winner_alike():
    data = data_of(GOLDEN / "port/collapsed-winner")
    notes = [run(data, "--engine", engine)[0].stderr.split("\n") for engine in ("1620", "python")]
    assert "is not the optimum" in notes[1][0]
    assert notes[1][0] in notes[0]


def test_a_search_without_end_is_given_up(monkeypatch):
    monkeypatch.setattr("harness.running.search_monitor.STATEMENTS_FOR_A_LINE", 700)
    result, (page, _, _) = run(altered(TABLE_II, "    .005", "      0.") + TABLE_II)
    assert "my.deck:1:1: warning: the 1967 search collapsed in 1 of 1" in result.stderr
    assert "given up at combination 1" in result.stderr
    assert page.endswith(recorded(GOLDEN / "thesis/table-ii")[0])


@both_engines
@pytest.mark.parametrize(
    ("data", "words", "message"),
    [
        (altered(TABLE_II, "    100.     50.     50.\n", ""), [], "a card is missing"),
        (altered(TABLE_II, "      3.", "      2."), [], ":1:7: error: LINES is 2"),
        (TABLE_II + TABLE_IX, [], ":11:1: error: this problem needs insert-1-line.f and the first"),
        (TABLE_IX, ["--depth", 3], "--depth 3 is for three lines only"),
        (altered(TABLE_IX, "    403.", "      0."), [], ":8:7: error: W(1)"),
        (altered(TABLE_IX, "    90.6", "   -90.6"), [], ":9:4: error: PL(1)"),
        (altered(TABLE_IX, "      .3", "     30."), [], "for 30 percent write 0.3"),
        ("table-xii", [], "the decks that run by name are table-i,"),
        (b"\x00\x01\x02\x03PK" * 9, [], "not a text file"),
    ],
    ids=range(9),
)
def test_a_bad_deck_is_named_and_old_output_is_kept(engine, data, words, message):
    Path("punch").write_text("old")
    result, output = run(data, "--engine", engine, *words)
    assert (result.exit_code, output) == (1, ("", "old", ""))
    assert message in result.stderr


@both_engines
@pytest.mark.parametrize(
    "card",
    ["500.\t1000.\t1500.", "500.,1000.,1500.", "      500.  1000.  1500.", "    5O0.   l000."],
    ids=["tab", "comma", "straddle", "letter"],
)
def test_mistyping_is_refused_in_the_words_of_fortran1620s_warning(engine, card):
    data = TABLE_II + altered(TABLE_II, "    500.   1000.   1500.", card)
    advice = emulator.run(
        "\n".join(card.text for card in hoffmans_program().cards("insert-3-line.f")),
        data,
        switches={3: 0},
        max_statements=2000,
    ).warnings
    warning = next(d for d in advice if d.path == "<data>" and not d.ibm)
    result = chipline("run", "-", "--engine", engine, stdin=data)
    assert (result.exit_code, result.stdout) == (1, "")
    expected = str(warning).replace("<data>", "<stdin>").replace("warning:", "error:")
    assert result.stderr == expected + "\n"


SAVED = {
    "crlf": TABLE_IX.replace("\n", "\r\n").encode(),
    "cr": TABLE_IX.replace("\n", "\r").encode(),
    "bom": TABLE_IX.encode("utf-8-sig"),
    "utf-16": TABLE_IX.encode("utf-16"),
    "no-last-newline": TABLE_IX.rstrip(),
    "ctrl-z": TABLE_IX + "\x1a",
    "form-feeds": "\f" + TABLE_IX.replace("\n", "\n\f\n", 1),
    "padded": "".join(f"{card:100}\n" for card in TABLE_IX.splitlines()),
    "no-break-spaces": TABLE_IX.replace(" ", "\xa0"),
    "ampersand": altered(TABLE_IX, " 365.", "&365."),
    "sequence-numbers": "".join(f"{c:72}{n:08}\n" for n, c in enumerate(TABLE_IX.splitlines())),
    "blank-cards-after": TABLE_IX + "\n   \n\n",
    "record-marks": TABLE_IX + "‡‡‡‡\n",
}


@both_engines
@pytest.mark.parametrize("form", SAVED)
def test_a_deck_as_saved_gives_the_clean_decks_output(engine, form):
    result, output = run(SAVED[form], "--engine", engine)
    assert (result.exit_code, result.stderr) == (0, "")
    assert output == run("table-ix", "--engine", engine)[1]


def test_the_deck_is_not_overwritten():
    Path("my.deck").write_text(TABLE_IX)
    result = chipline("run", "my.deck", "--punch", "./my.deck")
    assert (result.exit_code, Path("my.deck").read_text()) == (1, TABLE_IX)
    assert "an input too" in result.stderr


@pytest.mark.parametrize(
    "words", [["--switch", 2], ["--switch", "3@x"], ["--pace", "nan"], ["--depth", 4]]
)
def test_a_bad_option_is_a_usage_error(words):
    assert chipline("run", "table-i", *words).exit_code == 2


@both_engines
def test_ctrl_c_names_the_problem_and_keeps_the_output(engine, monkeypatch):
    answers = [False, False]

    def press_ctrl_c_in_the_second_problem(_):
        if not answers:
            raise KeyboardInterrupt
        return answers.pop()

    monkeypatch.setattr(
        "harness.running.switch_3.Switch3.__call__", press_ctrl_c_in_the_second_problem
    )
    result, (page, _, _) = run(TABLE_IX * 2, "--engine", engine)
    assert result.exit_code == 130
    assert result.stderr.startswith("my.deck:11: error: interrupted")
    assert ".07004" in page
    assert page.endswith(".07673\n")
