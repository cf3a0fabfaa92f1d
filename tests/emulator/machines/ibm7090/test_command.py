"""What fortran7090 adds to IBM's results, which golden/7090 holds."""

from pathlib import Path

import pytest
from click.testing import CliRunner

import emulator
from emulator import limits
from emulator.ui.cli import fortran7090
from tests.emulator.sample_decks import deck, places

SHOW = ("PRINT 1,I", "1 FORMAT(I4)")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*words, text=None):
    return CliRunner().invoke(fortran7090, words, text, catch_exceptions=False)


def run(*statements, **options):
    return emulator.run(deck(*statements, "END"), machine="7090", **options)


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        (["I=12345", *SHOW], "does not fit"),
        (["J=5", "I=J*4/2"], "gives 8; from left to right it is 10"),
        (["X=1.E30", "X=X*X"], "too large"),
        (["J=400", "I=J*500"], "wraps around"),
        (["X=0.", "X=1./X"], "divided by zero"),
    ],
)
def test_where_the_machine_was_silent_there_is_one_warning(statements, words):
    (warning,) = run("DO 9 N=1,3", *statements, "9 CONTINUE").warnings
    assert (warning.line, words in warning.message) == (3, True)


def test_a_reordering_that_changes_nothing_gets_none():
    assert run("J=6", "I=J*4/2").warnings == []


@pytest.mark.parametrize(
    ("card", "name"),
    [
        (">D     X=1.", "double"),
        (">I     X=(1.,2.)", "complex"),
        ("*      FAP", "FAP"),
        ("*      CHAIN(1,4)", "CHAIN"),
        ("CALL CHAIN(1,4)", "CHAIN"),
        ("READ DRUM 1,2,X", "drum"),
        ("CALL DUMP(X,X,1)", "DUMP"),
        ("I=XLOCF(X)", "XLOCF"),
    ],
)
def test_what_is_not_there_is_refused_by_name(card, name):
    found = emulator.check(deck(card, "STOP", "END"), machine="7090")
    assert any(error.severity == "error" and name in error.message for error in found)


def test_all_errors_come_in_one_pass():
    found = emulator.check(deck("X=A**B**C", "Y=I+1.", "GO TO 7", "END"), machine="7090")
    assert [line for line, _ in places(found)] == [1, 2, 3]


def test_end_is_supplied_and_data_may_be_apart():
    text = deck("READ 1,I", "I=I&1", *SHOW, "STOP")
    result = emulator.run(text, "  41", machine="7090")
    assert (result.printer, "END" in result.warnings[0].message) == (" 42\n", True)


@pytest.mark.parametrize("text", [deck("||JOB", "||FORX", "END"), deck("TYPE 1", "1 FORMAT(1HA)")])
def test_a_deck_for_the_1620_is_sent_to_its_command(text):
    result = command("run", "-", text=text)
    assert (result.exit_code, "fortran1620" in result.stderr) == (1, True)


@pytest.mark.parametrize("option", ["--time", "--digits=9", "--plotter=a.svg"])
def test_the_1620s_options_are_not_taken(option):
    assert command("run", "heron", option).exit_code == 2


def test_a_tape_is_what_the_decks_own_site_made_it():
    text = deck("READ INPUT TAPE 2,1,I", "WRITE OUTPUT TAPE 9,1,I", SHOW[1], "END") + "  42\n"
    assert command("run", "-", "--unit=2=reader", "--unit=9=printer", text=text).output == " 42\n"
    assert "--unit 9=printer" in command("run", "-", "--unit=2=reader", text=text).stderr
    Path("in.txt").write_text("  17\n")
    command("run", "-", "--unit=2=in.txt", "--unit=9=out.txt", text=text)
    assert [Path(name).read_text() for name in ("in.txt", "out.txt")] == ["  17\n"] * 2


def test_a_tape_may_not_be_the_deck():
    Path("a.f").write_text(text := deck("WRITE OUTPUT TAPE 9,1,I", SHOW[1], "END"))
    assert command("run", "a.f", "--unit=9=a.f").exit_code == 1
    assert Path("a.f").read_text() == text


def test_scratch_tapes_are_bounded(monkeypatch):
    monkeypatch.setattr(limits, "TAPE_WORDS", 1000)
    assert "limit of 1,000 words" in run("2 WRITE TAPE 3,X", "GO TO 2").fault.message


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        (["I=3", "GO TO (1,1),I", "1 STOP"], "run wild"),
        (["END FILE 2", "REWIND 2", "READ TAPE 2,X"], "file mark"),
        (["READ TAPE 2,X"], "no records"),
    ],
)
def test_what_was_undefined_stops_with_the_cause(statements, cause):
    assert cause in run(*statements).fault.message


def test_explain_shows_the_compilers_order_and_the_bits_that_fall_off():
    assert "works it out as (I/K)*J" in command("explain", "I*J/K", "I=5", "J=4", "K=2").output
    assert ".110011001100110011001100110|0110" in command("explain", ".1").output


def test_an_empty_last_line_is_not_read_as_data_in_silence():
    result = run("2 READ 1,I", *SHOW, "GO TO 2", data="  42\n\n")
    assert (result.printer, places(result.warnings)) == (" 42\n -0\n", [(2, 1)])


def test_an_example_of_the_1620s_is_sent_to_its_command():
    assert "fortran1620" in command("run", "primes").stderr
