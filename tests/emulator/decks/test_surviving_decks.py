"""Decks in the states in which they survive. Those of golden/surviving/ each stand for a kind."""

import random

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import emulator
from emulator.decks.punches import PUNCHES, ROWS
from emulator.ui.cli import fortran7090, main
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN

SURVIVING = GOLDEN / "surviving"
SEVEN = "which the command fortran7090 runs"
FORTY_TWO = deck("K=6*7", "PRINT 1,K", "1 FORMAT(I4)", "STOP", "END")


def run(*words, command=main, **settings):
    return CliRunner().invoke(command, [*map(str, words)], catch_exceptions=False, **settings)


@pytest.mark.parametrize(
    ("name", "printed", "told"),
    [
        ("odd-sequence-field.f", "  1\n", ""),
        ("shuffled.f", "  6\n", ":2:73: warning: DEMO0030 is out of sequence"),
        ("store-only.deck", "", "note: stored HALF, and ran nothing"),
        ("eighty-byte-records.f", " 42\n", ""),
        ("ebcdic.f", " 42\n", ""),
        ("column-binary.crd", " 42\n", ""),
        ("commercial-glyphs.f", "    2.0\n", "note: # % < are read as = ( )"),
        ("scale-factor.f", "    .06\n", "warning: the 1620 read this 2P, but scaled nothing"),
        ("no-carriage-control.f", "OUR MOVE\n", "add --carriage none"),
        ("d-in-column-1.f", " 0.00000000\n", "on a 7090, D in column 1 marked a double-precision"),
        ("job-card-1401.f", "  1\n", "warning: this control card is the IBM 1401's"),
        ("job-card-1130.f", "  1\n", "warning: this control card is the IBM 1130's"),
    ],
)
def test_a_deck_that_can_run_does(name, printed, told):
    result = run("run", SURVIVING / name)
    assert (result.exit_code, result.stdout) == (0, printed)
    assert told in result.stderr if told else not result.stderr


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("scan-ell-for-one.f", ":2:14: error: the letter l stands for a 1"),
        ("scan-zero-in-job-card.f", ":1:4: error: a zero stands for a letter"),
        ("scan-indented-continuation.f", ":3:9: error: this 1 is in column 9"),
        ("bang-comment.f", "fix: move the remark to a card of its own"),
        ("en-dash.f", "fix: this is a word processor's dash"),
        ("no-format.f", "some compilers for the 1620 took a list with no FORMAT"),
        ("common-misaligned-silent.deck", "warning: the COMMON lists do not line up"),
        ("common-misaligned-silent.deck", ":16:16: error: X was destroyed by the store"),
        ("link-through-shorter-common.deck", "error: X was destroyed by the link to D"),
    ],
)
def test_one_that_cannot_is_told_the_true_cause(name, told):
    result = run("run", SURVIVING / name)
    assert result.exit_code == 1
    assert told in result.stderr
    assert "free form" not in result.stderr


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        *((f"{name}.f", SEVEN) for name in ("job-cards-7090", "hollerith-constant", "x-function")),
        ("frequency.f", SEVEN),
        ("fortran-iv.f", "FORTRAN IV, which gfortran runs"),
    ],
)
def test_another_fortran_is_named_last_with_what_runs_it(name, verdict):
    result = run("run", SURVIVING / name)
    assert (result.exit_code, result.stderr.endswith(verdict + "\n")) == (1, True)
    assert run("run", SURVIVING / name, command=fortran7090).exit_code == (verdict != SEVEN)


@pytest.mark.parametrize("name", ["slow-power.f", "endless-array-print.f"])
def test_max_seconds_bounds_a_long_statement(name):
    result = run("run", SURVIVING / name, "--max-seconds", ".1")
    assert (result.exit_code, "its limit of 0.1 s" in result.stderr) == (1, True)


def test_with_no_carriage_control_column_1_prints():
    result = run("run", SURVIVING / "no-carriage-control.f", "--carriage", "none")
    assert result.output == "YOUR MOVE\n"


def test_a_missing_subprogram_comes_in_the_same_pass_as_other_errors():
    found = emulator.check(deck("X=*", "CALL GONE", "END"))
    assert [error.ibm for error in found] == ["ERROR 38", "LOAD GONE"]


def test_a_first_read_that_finds_no_cards_says_so():
    result = emulator.run(deck("READ 1,I", "1 FORMAT(I4)", "END"))
    assert result.console == "TRP ERR\n"
    assert "found no data cards" in result.warnings[0].message


@pytest.mark.parametrize("seed", range(3))
def test_a_dropped_deck_is_put_together_again(seed):
    cards = [f"{card:72}LAB {n:03}0\n" for n, card in enumerate(FORTY_TWO.splitlines(), 1)]
    dropped = random.Random(seed).sample(cards, len(cards))
    assert run("list", "--sort", "-", input="".join(dropped)).stdout == "".join(cards)


def columns(text):
    return "".join(card.ljust(80) for card in text.splitlines())


def column_binary(text):
    holes = (sum(0x800 >> ROWS.index(row) for row in PUNCHES[c]) for c in columns(text))
    return b"".join((each << 4).to_bytes(2, "little") for each in holes)


MEDIA = {
    "records": columns(FORTY_TWO).encode(),
    "ebcdic": columns(FORTY_TWO).encode("cp037"),
    "ebcdic lines": FORTY_TWO.encode("cp037"),
    "column binary": column_binary(FORTY_TWO),
    "commercial": FORTY_TWO.translate(str.maketrans("=()", "#%<")).encode(),
    "commercial ebcdic": columns(FORTY_TWO).translate(str.maketrans("=()", "#%<")).encode("cp037"),
}


@pytest.mark.parametrize("machine", ["1620", "7090"])
@pytest.mark.parametrize("medium", MEDIA)
def test_each_medium_is_told_from_its_bytes(medium, machine):
    assert emulator.run(MEDIA[medium], machine=machine).printer.startswith(" 42\n")


@given(st.sampled_from(list(MEDIA)), st.integers(0, 800), st.integers(0, 90), st.binary(max_size=9))
def test_a_damaged_file_is_read_or_refused_with_a_place(medium, at, lost, damage):
    content = MEDIA[medium][:at] + damage + MEDIA[medium][at + lost :]
    for diagnostic in emulator.check(content, name="damaged"):
        assert str(diagnostic).startswith("damaged:")
        assert all(line.isprintable() for line in str(diagnostic).split("\n"))


def test_a_guess_leaves_a_deck_that_ran_as_it_was():
    text = deck("PRINT 1", "1 FORMAT(6H 5% #1)", "END")
    assert emulator.run(text).printer == "5% #1\n"
