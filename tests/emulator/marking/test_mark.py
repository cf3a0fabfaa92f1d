import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from emulator.marking.runs import Conditions
from emulator.ui.cli import main
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN

ENDLESS = deck("1 X=1.", "GO TO 1", "END")


def thirds(value="X/3.", form="1X,F10.6", verb="PRINT", last="CALL EXIT"):
    read = ("READ 1,X", "1 FORMAT(F5.0)")
    return deck(*read, f"Y={value}", f"{verb} 2,Y", f"2 FORMAT({form})", last, "END")


def writes(form, verb="PRINT"):
    return deck(f"{verb} 1", f"1 FORMAT({form})", "END")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(model=thirds(), three="3.\n", six="6.\n")


def save(**files):
    for name, content in files.items():
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def invoke(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


def rows(*words, **files):
    save(**files)
    result = invoke("mark", *words, "--json")
    submissions = json.loads(result.stdout)["submissions"]
    assert result.exit_code == (not all(row["passed"] for row in submissions))
    return submissions


def verdict(model, submission, *words):
    [row] = rows("model", "a", *words, model=model, a=submission)
    return f"{row['result']} {row['message']}".strip()


def test_each_submission_has_a_row_with_its_first_difference():
    save(right=thirds(last="STOP"), lucky=thirds("X-2."), broken=thirds("X/3"))
    result = invoke("mark", "model", "right", "lucky", "broken", "--data=three", "--data=six")
    assert result.exit_code == 1
    lines = result.stdout.splitlines()
    assert lines[:6] == [
        "Against the model deck model, on three, six.",
        "pass     right",
        "differs  lucky   1 of 2 right; on six, printer line 1: differs at column 3",
        "         expected|  2.000000",
        "            found|  4.000000",
        "                    ^",
    ]
    assert lines[6].startswith("error    broken  line 3: ")
    assert lines[7:] == ["1 of 3 submissions passed."]


@pytest.mark.parametrize(
    ("content", "words", "cause"),
    [
        (b"\0\1\2\3" * 99, [], "not a text file"),
        ("", [], "no program"),
        (deck("SUBROUTINE S", "RETURN", "END"), [], "no main program"),
        (ENDLESS, ["--max-statements=500"], "limit of 500 statements"),
        (ENDLESS, ["--max-seconds=.01", "--max-statements=999999999"], "limit of 0.01 s"),
        (deck("1 PUNCH 2", "GO TO 1", "2 FORMAT(1HX)", "END"), [], "limit of 1,000 lines"),
        (deck("1 PAUSE", "GO TO 1", "END"), ["--max-statements=500"], "limit of 500"),
        (deck("ACCEPT 1,I", "1 FORMAT(I1)", "END"), [], "no typed line"),
        (thirds(last="GO TO (3,3),I").replace("      END", "    3 STOP\n      END"), [], "line 6"),
    ],
)
def test_a_hopeless_file_spoils_only_its_own_row(content, words, cause):
    bad, missing, good = rows("model", "a", "no.f", "model", "--data=six", *words, a=content)
    assert (bad["result"], missing["result"], good["result"]) == ("error", "error", "pass")
    assert cause in bad["message"]
    assert "cannot read it" in missing["message"]


def test_so_does_one_that_exhausts_the_computer(monkeypatch):
    def compile_or_fail(conditions, cards, name, compile=Conditions.compile):
        if name == "a":
            raise MemoryError
        return compile(conditions, cards, name)

    monkeypatch.setattr(Conditions, "compile", compile_or_fail)
    assert [row["passed"] for row in rows("model", "a", "model", "--data=six", a="")] == [0, 1]


def test_a_submission_cannot_use_a_subprogram_of_another():
    function = deck("FUNCTION THIRD(X)", "THIRD=X/3.", "RETURN", "END")
    marks = rows(
        "model", "a", "b", "--data=six", a=thirds("THIRD(X)") + function, b=thirds("THIRD(X)")
    )
    assert [row["passed"] for row in marks] == [True, False]


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("2H A/2H B,5X", "pass"),
        ("2H A/3H  B", "differs printer line 2: the spacing differs at column 1"),
        ("2H A/2H0B", "differs printer line 3: should follow 0 blank lines, not 1"),
        ("2H A/2H1B", "differs printer line 2: a new page should not begin here"),
        ("2H A", "differs printer line 2: the output ends 1 line too soon"),
        ("2H A/2H B/2H C", "differs printer line 3: the output has 1 line too many"),
        ("2H A/5H STOP/2H B", "differs printer line 2: differs at column 1"),
    ],
)
def test_layout_counts_against_a_model_deck(form, words):
    assert verdict(writes("2H A/2H B"), writes(form)) == words


def test_spacing_can_be_ignored_but_not_what_it_separates():
    model = writes("9H SUM= 1 2")
    assert verdict(model, writes("/13H0SUM =1     2"), "--ignore-spacing") == "pass"
    assert verdict(model, writes("9H SUM=  12"), "--ignore-spacing").startswith("differs")


@pytest.mark.parametrize(
    ("expected", "found", "tolerance", "passes"),
    [
        ("  .333", "  .334", "0", False),
        ("  .333", "  .335", "2", True),
        ("  .333", "  .336", "2", False),
        ("10.000", " 9.999", "1", True),
        ("  .000", " -.001", "0.001", True),
        ("200.00", "200.20", "0.1%", True),
        ("200.00", "200.21", "1e-3", False),
        (".10E-09", ".20E-09", "0.01", False),
        ("0.100E 01", "0.999E 00", "1", True),
        ("   100", "   101", "0.5", False),
        ("A 1.50", "B 1.50", "0.5", False),
        (" 1.50", "  1.50", "0.5", False),
        ("1.5012.50", "1.5013.50", "0.01", False),
    ],
)
def test_tolerance(expected, found, tolerance, passes):
    submission = writes(f"1X,{len(found)}H{found}")
    assert (verdict(expected, submission, "--tolerance", tolerance) == "pass") == passes


@pytest.mark.parametrize(
    "page",
    [
        "\fA\n\n  B\n\fC\n",
        "A  \r\n\r\n  B\r\n\f\r\nC\r\nSTOP\r\n\r\n\x1a",
        "\n\nA\n\n  B\fC",
        "a\n\n\xa0\xa0b\n\n\n\nc\n",
        "A\r\r  B\rC\r".encode("utf-16"),
    ],
)
def test_a_page_as_people_save_or_type_it(page):
    assert verdict(page, writes("2H1A/4H0  B/2H1C")) == "pass"
    assert verdict(page, writes("2H1A/4H   B/2H1C")).startswith("differs")
    assert verdict(page, writes("2H1A/3H0 B/2H1C")).startswith("differs")


def test_carriage_control_is_offered_but_never_guessed():
    page, submission = "1A\n0B\n C\n", writes("2H1A/2H0B/2H C")
    assert verdict(page, submission).endswith("add --carriage-control")
    assert verdict(page, submission, "--carriage-control") == "pass"


def test_a_page_may_look_like_fortran():
    assert verdict("      SUM = 55\n", writes("15H       SUM = 55")) == "pass"
    assert verdict("PRINT 1,X\n", writes("10H PRINT 1,X"), "--page") == "pass"


def test_the_typewriter_and_the_punch():
    typing, punching = writes("1HA", "TYPE"), writes("1HA", "PUNCH")
    assert verdict("A\n", typing) == "pass by its output on the console"
    assert verdict("A\n", typing, "--device=punch").startswith("differs nothing on the punch")
    assert verdict(punching, typing).endswith("the right output is on the console")
    assert verdict(punching, writes("1HB", "PUNCH")) == "differs punch line 1: differs at column 1"
    both = deck("TYPE 1", "PUNCH 1", "1 FORMAT(1HA)", "END")
    assert verdict(punching, both) == "pass its output on the console is not compared"


def test_running_out_of_cards_is_an_ending_like_any_other():
    looping = "    9" + thirds(verb="TYPE", last="GO TO 9")[5:]
    assert verdict(looping, thirds(verb="TYPE"), "--data=six") == "pass"
    assert verdict("1.\n", thirds()).endswith("a READ ran out of cards")


@pytest.mark.parametrize(
    ("case", "page"),
    [("thesis/table-ix", "printer"), ("examples/payroll", "punch"), ("examples/guess", "console")],
)
def test_a_deck_passes_against_ibms_own_output(case, page):
    typed = [f"--typed={path}" for path in (GOLDEN / case).glob("typed.txt")]
    [row] = rows(str(GOLDEN / case / f"{page}.txt"), str(GOLDEN / case / "job.deck"), *typed)
    assert row["passed"], row


@pytest.mark.parametrize(
    ("model", "words", "status", "cause"),
    [
        (thirds("X/3"), [], 1, "the model does not compile"),
        (thirds(), [], 1, "it ran out of cards"),
        (writes("2H A").replace("END", "ACCEPT 1\n      END"), [], 1, "the model fails"),
        ("\n\n", [], 1, "this page is empty"),
        ("A\n", ["--data=six", "--data=three"], 2, "only one --data"),
        ("A\n", ["--device=drum"], 2, "the devices are printer"),
        ("A\n", ["--tolerance=nan"], 2, "is neither"),
        ("A\n", ["--tolerance=1.5"], 2, "is neither"),
        ("A\n", ["--csv=three"], 1, "is an input too"),
    ],
)
def test_nothing_is_marked_on_a_false_footing(model, words, status, cause):
    save(model=model)
    result = invoke("mark", "model", "three", *words)
    assert (result.exit_code, result.stdout) == (status, "")
    assert cause in result.stderr


def test_a_folder_stands_for_its_decks():
    Path("class/bo").mkdir(parents=True)
    save(
        **dict.fromkeys(["class/al.f", "class/bo/a.f", "class/.DS_Store", "class/key.f"], thirds())
    )
    for _ in range(2):
        marks = rows("class/key.f", "class", "--data=six", "--csv=class/marks.csv")
        assert [Path(row["file"]).as_posix() for row in marks] == ["class/al.f", "class/bo/a.f"]


def test_a_students_text_stays_text():
    save(**{"=1+1": writes("5H =2+2"), "\x1b[2J": "\x1b[2J\n", "model": "\x1b[2J\n"})
    result = invoke("mark", "model", "=1+1", "\x1b[2J", "--csv=marks.csv")
    sheet = Path("marks.csv").read_text("utf-8-sig")
    assert "\x1b" not in result.output + sheet
    row = next(csv.DictReader(sheet.splitlines()))
    assert (row["file"], row["found"], row["passed"]) == ("'=1+1", "'=2+2", "false")
