import csv
from pathlib import Path

import pytest

from emulator.diagnostics import DeckError
from emulator.marking import mark
from emulator.marking.marker import Marker
from emulator.marking.runs import Conditions
from tests.emulator.marking.marking import ENDLESS, invoke, rows, save, thirds, verdict, writes
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN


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
    assert lines[7:] == ["         fix: write 3. with a point", "1 of 3 submissions passed."]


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
        ("  .000", " -.001", "0.001", False),
        ("  .000", " -.001", "1", True),
        (" .0050", "-.0040", "1%", False),
        (" .0050", " .0049", "1%", False),
        (" .5000", " .4950", "1%", True),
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


def mean(first="S=0.", answer="S/3."):
    loop = ("DO 5 I=1,3", "READ 1,X", "5 S=S+X")
    formats = ("1 FORMAT(F10.2)", "2 FORMAT(6H MEAN=,F10.4)")
    cards = deck(first, *loop, f"A={answer}", "PRINT 2,A", *formats, "CALL EXIT", "END")
    return cards + "      1.00\n      2.00\n      4.00\n"


def prints_k(*statements):
    return deck(*statements, "9 PRINT 8,K", "8 FORMAT(I5)", "END")


def test_a_sum_that_was_never_begun_does_not_pass():
    [row] = rows("model", "a", model=mean(), a=mean(first="T=0."))
    assert (row["passed"], row["result"]) == (False, "error")
    assert row["message"].startswith("line 4: S is used before it is set")
    assert row["fix"] == "give it a value before this statement runs"


@pytest.mark.parametrize(
    "submission",
    [
        prints_k("K=K+1"),
        prints_k("DIMENSION L(3)", "L(1)=1", "K=L(1)+L(2)"),
        prints_k("K=1+I-J"),
        prints_k("K=1.+(ABSF(X)-X)"),
        prints_k("K=1.+X*1.E-6"),
        prints_k("K=1", "IF(LAST-4321) 9,7,9", "7 K=2"),
        prints_k("COMMON N", "K=N+1"),
        prints_k("DIMENSION L(3)", "I=900", "K=L(I)+1"),
        prints_k("K=1", "J=LAST", "IF(LAST-4321) 9,7,9", "7 K=2"),
        prints_k("K=1", "J=LAST", "IF(J-4321) 9,7,9", "7 K=2"),
        prints_k("DIMENSION L(2)", "K=1", "L(K)=(LAST-4321)", "IF(L(K)) 9,7,9", "7 K=2"),
        prints_k("K=1", "IF(LAST(K)-4321) 9,7,9", "7 K=2")
        + deck("FUNCTION LAST(N)", "LAST=M", "RETURN", "END"),
        prints_k("DEFINE DISK(1,9)", "I=1", "FETCH(I) J", "K=J+1"),
        prints_k("CALL COUNT(K)") + deck("SUBROUTINE COUNT(N)", "M=M+1", "N=M", "RETURN", "END"),
    ],
)
def test_nor_does_other_output_that_depends_on_leftover_digits(submission):
    assert verdict(prints_k("K=1"), submission).startswith("error line ")


def test_an_unset_value_that_reaches_no_output_is_only_a_warning():
    [row] = rows("model", "a", model=prints_k("K=1"), a=prints_k("OLD=X", "X=2.", "K=1"))
    assert row["passed"]
    assert [each["line"] for each in row["warnings"]] == [1]


def test_an_if_may_test_a_copy_once_it_has_been_set():
    loop = ("DO 7 I=1,3", "LAST=NOW", "NOW=I", "IF(I-1) 7,7,6", "6 IF(LAST-NOW) 7,9,7", "7 K=1")
    assert verdict(prints_k("K=1"), prints_k(*loop)) == "pass"


@pytest.mark.parametrize("machine", ["1620", "7090"])
@pytest.mark.parametrize("model", ["model", "page"])
def test_a_stop_that_the_program_prints_is_part_of_its_answer(machine, model):
    def light(words, last):
        return deck("PRINT 1", f"1 FORMAT(6H LIGHT{words})", last, "END")

    save(model=light("/5H STOP", "CALL EXIT"), page="LIGHT\nSTOP\n")
    save(stops=light("/5H STOP", "STOP"), silent=light("", "CALL EXIT"))
    marks = mark(model, ["model", "stops", "silent"], machine=machine)
    # A page cannot say whether its last STOP is the program's or the system's.
    assert [each.passed for each in marks] == [True, True, model == "page"]


@pytest.mark.parametrize("machine", ["1620", "7090"])
def test_spare_data_cards_are_a_warning_unless_the_model_read_blanks_in_their_place(machine):
    save(model=prints_k("READ 7,K,J", "7 FORMAT(2I2)"), spare="10 0\n20\n", short="10\n20\n")
    assert mark("model", "model", "spare", machine=machine)[0].passed
    assert "never read" in invoke("mark", "model", "model", "--data=spare").stderr
    with pytest.raises(DeckError, match="misreads its data"):
        mark("model", "model", "short", machine=machine)


def test_the_7090_began_with_its_core_cleared():
    save(model=prints_k("K=1"), a=prints_k("K=K+1"))
    assert [each.passed for each in mark("model", "a", machine="7090")] == [True]
    assert [each.passed for each in mark("model", "a")] == [False]


@pytest.mark.parametrize(
    ("model", "data", "cause"),
    [
        (mean(), "1,5\n2,5\n4,5\n", "ER F7"),
        (mean(), "\t1.\n2.\n4.\n", "misreads its data"),
        (mean(), "        1.25\n2.\n4.\n", "straddles"),
        (prints_k("READ 7,K,J", "7 FORMAT(2I2)"), "10\n20\n", "card 2 is not read"),
        (mean(), "9000000.\n2.\n4.\n", "does not fit its field"),
        (prints_k("READ 8,K"), "3\n", "not at the right"),
        (mean(first="T=0."), "1.\n2.\n4.\n", "S is used before it is set"),
        (prints_k("PRINT 7", "7 FORMAT(2H K)", "READ 8,J", "READ 8,K"), "    3\n", "any answer"),
    ],
)
def test_a_model_whose_output_cannot_be_trusted_is_refused(model, data, cause):
    save(model=model, wrong=mean(answer="S*99."), data=data)
    result = invoke("mark", "model", "wrong", "--data=data")
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


def test_the_teacher_sees_the_models_own_warnings():
    save(model=prints_k("K=9999", "K=K+2"))
    assert "warning: in the model, line 2: " in invoke("mark", "model", "model").stderr


def test_every_form_of_a_row_carries_the_warnings_and_fixes():
    save(model=prints_k("K=1"), a=prints_k("K=9999", "K=K+2"), b=prints_k("K=1.+2"))
    text = invoke("mark", "model", "a", "b", "--csv=marks.csv").stdout
    sheet = list(csv.DictReader(Path("marks.csv").read_text().splitlines()))
    passed, failed = rows("model", "a", "b")
    [warning] = passed["warnings"]
    assert (passed["passed"], warning["line"]) == (True, 2)
    for words in (warning["message"], warning["fix"]):
        assert words in text and words in sheet[0]["warnings"]
    assert f"fix: {failed['fix']}" in text
    assert sheet[1]["fix"] == failed["fix"]


def test_a_model_need_not_have_a_format():
    def plots(x):
        return deck("CALL PLOT(1,0.,10.,5.,1.,0.,10.,5.,1.)", f"CALL PLOT(90,{x},10.)", "END")

    assert verdict(plots("10."), plots("10.")) == "pass"
    assert verdict(plots("10."), plots("9.")).startswith("differs plotter line")
    save(model=deck("X=1.", "END"))
    assert "the model writes nothing" in invoke("mark", "model", "model").stderr


def test_the_marks_never_replace_a_students_deck():
    save(**{"k/a.f": thirds(), "k/b.f": thirds()})
    result = invoke("mark", "model", "k", "--data=six", "--csv=k/a.f")
    assert "is an input too" in result.stderr
    assert Path("k/a.f").read_text() == thirds()


def test_the_old_marks_outlast_an_interruption(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    save(**{"marks.csv": "old"})
    monkeypatch.setattr(Marker, "mark", interrupt)
    assert invoke("mark", "model", "model", "--data=six", "--csv=marks.csv").exit_code != 0
    assert Path("marks.csv").read_text() == "old"


def test_an_answer_that_is_left_on_a_tape_is_compared():
    def tapes(k):
        return prints_k(f"N={k}", "WRITE OUTPUT TAPE 3,8,N", "K=1")

    save(model=tapes(5), right=tapes("2+3"), wrong=tapes(6))
    right, wrong = mark("model", ["right", "wrong"], machine="7090")
    assert (right.passed, wrong.message) == (True, "tape 3 line 1: differs at column 5")


def test_a_very_long_line_is_cut_to_where_it_differs():
    def zigzag(last):
        scales = "CALL PLOT(201,0.,10.,1.,1.,0.,10.,1.,1.)"
        loop = ("DO 5 I=1,20", "CALL PLOT(90,10.,7.)", "5 CALL PLOT(90,0.,0.)")
        return deck(scales, *loop, f"CALL PLOT(90,{last},0.)", "END")

    [row] = rows("model", "a", model=zigzag("5."), a=zigzag("6."))
    assert (row["expected"][-5:], row["found"][-5:]) == (" 50,0", " 60,0")
    assert len(row["found"]) < 144
