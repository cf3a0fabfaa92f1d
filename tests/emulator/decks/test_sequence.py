"""Sorting a dropped deck, without disturbing its data."""

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import emulator
from emulator.ui.cli import main
from tests.emulator.sample_decks import deck

PROGRAM = deck(
    ">C READS", "1 READ 2,I,", ">     1J", "GO TO 1", "2 FORMAT(10I8)", "END"
).splitlines()


def numbered(cards, label):
    return [card.ljust(72) + label.format(10 * n) for n, card in enumerate(cards, 1)]


def sort(cards):
    return CliRunner().invoke(main, ["list", "--sort", "-"], "".join(c + "\n" for c in cards))


LABELS = ["PROG{:04}", "{:08}", "{:8}"]
DATA = [
    [f"{1:8}" * 9 + f"{n:8}" for n in (30, 10, 20)],
    [f"{1:08}" * 9 + f"{n:08}" for n in (35, 15, 25)],
    [" " * 72 + f"{n:8}" for n in (5, 5, 1)],
    [f"{1:8.2f}" * 9 + f"{n:8.2f}" for n in (1.5, 1.25, 0.5)],
    [" " * 72 + field for field in ("  1.0E05", "  1.0E02")],
    [" " * 72 + field for field in ("JAN 1965", "FEB 1965", "JAN 1964")],
    [" " * 72 + field for field in ("  10,030", "  10,010")],
    [" " * 72 + field for field in ("      A3", "      A1", "     $30", "     $10")],
    [f"{1:6}" * 12 + f"{n:8}" for n in (30, 15, 10)],
    ["   3", "", "   1", ""],
]


@pytest.mark.parametrize("label", LABELS)
@pytest.mark.parametrize("data", DATA)
def test_data_that_is_no_part_of_the_sequence_keeps_its_order(label, data):
    cards = numbered(PROGRAM, label)
    dropped = [cards[n] for n in (2, 0, 5, 4, 1, 3)]
    assert sort([*dropped, *data]).stdout.splitlines() == [*cards, *data]


def test_a_blank_card_among_numbered_ones_keeps_its_place():
    first, second = numbered(["  1.00", "  2.00"], "DATA{:04}")
    assert sort([second, "", first]).stdout.splitlines() == [first, "", second]


def test_control_cards_between_sequences_keep_their_places():
    source, data = numbered(PROGRAM, "PROG{:04}"), numbered(["  1", "  2"], "DATA{:04}")
    dropped = ["*      XEQ", *source[::-1], "*      DATA", *data[::-1]]
    assert sort(dropped).stdout.splitlines() == ["*      XEQ", *source, "*      DATA", *data]


def test_an_unnumbered_card_in_the_midst_of_a_dropped_deck_is_asked_about():
    cards = numbered(PROGRAM, "PROG{:04}")
    result = sort([cards[1], "      X=1.", cards[0]])
    assert (result.exit_code, result.stdout) == (1, "")
    assert "<stdin>:2:73: error: this card has no sequence number" in result.stderr


@given(st.permutations(numbered(PROGRAM, "PROG{:04}") + numbered(["  1", "  2"], "DATA{:04}")))
def test_a_program_and_its_numbered_data_are_put_together_again(dropped):
    result = sort(dropped).stdout.splitlines()
    source, data = numbered(PROGRAM, "PROG{:04}"), numbered(["  1", "  2"], "DATA{:04}")
    data_lay_first = {*dropped[:2]} == {*data}
    assert result == (data + source if data_lay_first else source + data)


def test_a_last_field_of_data_that_mostly_rises_draws_no_warning():
    data = "".join(f"{1:8}" * 9 + f"{n:8}\n" for n in (10, 20, 30, 50, 40))
    assert emulator.check("\n".join(PROGRAM) + "\n" + data) == []


LESS_USUAL = numbered(
    deck(">C SUMS", "SENSE LIGHT 1", "S=1.+", ">     1 2.", "END FILE 3", "END").splitlines(),
    "{:8}",
)


@pytest.mark.parametrize("order", [(5, 3, 1, 0, 4, 2), (2, 3, 5, 0, 1, 4)])
def test_every_kind_of_source_card_is_sorted_by_a_bare_number(order):
    assert sort([LESS_USUAL[n] for n in order]).stdout.splitlines() == LESS_USUAL


def test_a_last_card_that_could_be_data_or_a_missing_continuation_is_asked_about():
    result = sort([LESS_USUAL[n] for n in (0, 1, 2, 4, 5, 3)])
    assert (result.exit_code, result.stdout) == (1, "")
    assert "<stdin>:6:73: error: this card may be data, or a continuation" in result.stderr


def test_an_empty_file_is_named():
    assert sort([]).stderr.startswith("<stdin>: error: no card has a sequence number")


def test_a_sorted_deck_is_not_added_to_its_own_file(tmp_path, monkeypatch):
    path = tmp_path / "a.deck"
    path.write_text(text := "\n".join(numbered(PROGRAM, "PROG{:04}")))
    with path.open("a") as appended, monkeypatch.context() as patch:
        patch.setattr("sys.stdout", appended)
        with pytest.raises(SystemExit, match="1"):
            main.main(["list", "--sort", str(path)])
    assert path.read_text() == text
