"""The three further cards that describe a tree."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pyport import Duty, InputError, Line, Network, parse_deck, punch_problem, read_deck, run_deck
from pyport.datacards import card_order, repunch_problem
from tests.paths import ROOT
from tests.pyport.samples import TABLE_X, as_text, trees

NEXT, WS, DFIX = "      2.      3.      0.", "    403.    331.    403.", "      0.      8.      0."
SERIES = [*TABLE_X, NEXT, WS, DFIX]


def test_tree_cards_take_the_place_of_hoffmans_shape():
    deck = parse_deck(as_text(SERIES + TABLE_X + SERIES))
    assert [problem.has_tree_cards for problem in deck.problems] == [True, False, True]
    assert [problem.first_card for problem in deck.problems] == [1, 14, 24]
    lines = deck.problems[2].network.lines
    assert [(line.to, line.supply_tpd, line.diameter_inches) for line in lines] == [
        ("2", 403, None),
        ("3", 331, 8),
        (None, 403, None),
    ]
    assert deck.warnings == ()


@pytest.mark.parametrize(
    ("tree_cards", "line", "column", "words"),
    [
        (["      2.      4.      0.", WS, DFIX], 11, 15, "NEXT(2) must be the number of a line"),
        (["      2.      1.      0.", WS, DFIX], 11, 15, "there is a loop"),
        (["      1.      3.      0.", WS, DFIX], 11, 7, "there is a loop"),
        ([NEXT, "      0.    331.    403.", DFIX], 12, 7, "WS(1): line '1' carries nothing"),
        ([NEXT, WS, "      0.     -8.      0."], 13, 14, "DFIX(2)"),
        ([NEXT, WS], 12, 1, "a card is missing"),
        ([NEXT, WS, DFIX, DFIX], 14, 1, "a card too many"),
    ],
)
def test_a_fault_in_the_tree_is_placed(tree_cards, line, column, words):
    with pytest.raises(InputError) as caught:
        parse_deck(as_text(TABLE_X + tree_cards))
    assert (caught.value.line, caught.value.column) == (line, column)
    assert words in caught.value.cause


def test_four_short_lines_are_not_taken_for_the_first_card_of_a_problem():
    lengths = (5, 12, 0.4, 0.8)
    lines = [Line(name=n, length_miles=miles, supply_tpd=90) for n, miles in enumerate(lengths)]
    (problem,) = parse_deck(as_text(punch_problem(Network(lines)))).problems
    assert tuple(line.length_miles for line in problem.network.lines) == lengths


def test_a_supply_that_does_not_add_up_to_w_is_warned_of():
    (warning,) = parse_deck(as_text([*TABLE_X, NEXT, WS.replace("331", "330"), DFIX])).warnings
    assert (warning.fault.line, warning.fault.column) == (8, 13)
    assert "bring 733" in warning.fault.cause


@settings(max_examples=40)
@given(trees(most_lines=9))
def test_any_tree_reads_back_with_the_same_shape_and_duty(network):
    assume(network.rates.max_concentration > 0.06)
    assume(all(not 0 < abs(line.rise_feet) < 0.1 for line in network.lines))
    deck = parse_deck(as_text(punch_problem(network) * 2))
    assert (len(deck.problems), deck.warnings) == (2, ())
    read = deck.problems[1].network
    order = list(card_order(network))
    outlets = [None if outlet is None else order[outlet] for outlet in read.downstream]
    assert outlets == [network.downstream[index] for index in order]
    for name, values in vars(Duty.of(network)[order]).items():
        assert getattr(Duty.of(read), name) == pytest.approx(values, rel=1e-4), name


@given(
    st.integers(0, len(as_text(SERIES))), st.integers(0, 9), st.text("0123456789.- \n", max_size=3)
)
def test_damaged_tree_cards_give_a_report_or_a_placed_error(start, removed, added):
    text = as_text(SERIES)
    try:
        output = run_deck(parse_deck(text[:start] + added + text[start + removed :], "x.deck"))
    except InputError as error:
        assert (error.path, bool(error.line)) == ("x.deck", True)
    else:
        assert "INVESTIGATED" in output.printer


def test_new_rates_respell_no_other_field():
    cards = [f"{card:72}{number:08}" for number, card in enumerate(TABLE_X)]
    cards[3] = "00000.01    2585     90.45000.00   7100.    100.  prices"
    (problem,) = parse_deck(as_text(cards)).problems
    new = repunch_problem(problem, {"station_wages_per_year": 7000, "injector_cost": 1})
    cards[3] = cards[3].replace("7100.", "7000.")
    cards[4] = cards[4].replace("7500.", "   1.")
    assert new == cards


@pytest.mark.parametrize("path", sorted(ROOT.glob("cards/thesis/*.deck")), ids=lambda p: p.stem)
def test_a_thesis_deck_is_read_by_its_name(path):
    assert read_deck(path.stem.upper()).cards == read_deck(path).cards


def test_a_file_takes_precedence_over_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table-xi").write_text(as_text(TABLE_X))
    assert read_deck("table-xi").cards == tuple(TABLE_X)
