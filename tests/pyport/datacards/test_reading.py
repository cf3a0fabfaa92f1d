import dataclasses
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyport import InputError, Line, Network, Rates, parse_deck, punch_problem, read_deck, run_deck
from pyport.datacards import card_order
from pyport.datacards.cardtext import punch_field
from tests.paths import ROOT
from tests.pyport.samples import TABLE_X, THESIS_RATES, as_text, single_line

CLEAN = as_text(TABLE_X)


def changed(number, card):
    return as_text([*TABLE_X[: number - 1], card, *TABLE_X[number:]])


def refusal(saved):
    with pytest.raises(InputError) as caught:
        parse_deck(saved, "x.deck")
    return caught.value


def test_each_value_reaches_its_place():
    (problem,) = parse_deck(CLEAN).problems
    network = problem.network
    assert (problem.tolerance, network.rates) == (0.005, THESIS_RATES)
    assert network.sizes_inches == tuple(range(4, 21, 2))
    assert network.throughput_tpd == (403, 734, 1137)
    assert [(line.length_miles, line.rise_feet, line.to) for line in network.lines] == [
        (50.2, 105, "3"),
        (44.4, 144, "3"),
        (40.4, 260, None),
    ]
    assert dataclasses.astuple(network.lines[2].stated) == (1137, 0, 15000, 80)


AS_SAVED = {
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "crlf converted twice": CLEAN.replace("\n", "\r\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian, unmarked": CLEAN.encode("utf-16-be"),
    "utf-16 little-endian, unmarked": CLEAN.encode("utf-16-le"),
    "no last newline": CLEAN.rstrip(),
    "ctrl-z": CLEAN + "\x1a",
    "ctrl-z on the last card": CLEAN.rstrip() + "\x1a\x1a",
    "form feeds": "\f" + CLEAN.replace("80.\n", "80.\n\f\n") + "\f",
    "padding": as_text(card.ljust(132) for card in TABLE_X),
    "no-break spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "no-break spaces from windows": CLEAN.replace(" ", "\u00a0").encode("cp1252"),
    "ampersand": CLEAN.replace(" 105.", "&105."),
    "closing card": CLEAN + "||||\n",
    "closing daggers": (CLEAN + "‡‡‡‡\n").encode(),
    "blank cards after": CLEAN + "\n   \n" * 8 + "||||\n\n",
    "sequence numbers": as_text(f"{card:72}{n:08}" for n, card in enumerate(TABLE_X, 1)),
    "labels in lower case": changed(8, f"{TABLE_X[7]}  tons a day, dry"),
    "left-justified": changed(8, "403.    734.    1137."),
    "no points": changed(1, "       3       9    .005      .3"),
    "blanks for zeros": changed(7, "                     80."),
    "full fields": changed(8, "403.0000734.00001137.000"),
    "point in the unread column": changed(8, "    403.    734.    1137."),
}


@pytest.mark.parametrize("saved", AS_SAVED.values(), ids=AS_SAVED)
def test_a_deck_as_saved_is_the_clean_deck(saved):
    deck, (clean,) = parse_deck(saved), parse_deck(CLEAN).problems
    assert [problem.network for problem in deck.problems] == [clean.network]
    assert deck.warnings == ()
    assert set("".join(deck.cards)) <= set("0123456789 .+-")
    assert parse_deck(as_text(deck.cards)).problems[0].network == clean.network


@pytest.mark.parametrize(
    ("number", "card", "column", "words"),
    [
        (8, "403.\t734.\t1137.", 5, "a tab cannot separate fields"),
        (8, "403.,734.,1137.", 5, "a comma cannot separate fields"),
        (9, "    50,2    44,4    40,4", 7, "or stand in a number"),
        (8, "    4O3.    734.   1137.", 6, "W(1) has the letter O"),
        (8, "    403.    734.   l137.", 20, "letter l"),
        (8, "      403.  734.   1137.", 7, "the number 403. straddles two fields: W(1) has"),
        (9, "    50.2    44.4      40.4", 23, "the number 40.4 straddles"),
        (10, "       -105.000     260.", 8, "the number -105.000 straddles"),
        (8, "403     734     1137", 1, "would read its blanks as zeros and get 40300000"),
        (8, "403. 734. 1137.", 6, "straddles"),
        (8, "    403.    734.  1 137.", 19, "W(3) should be one number in columns 17 to 24"),
        (4, "   7.E-3   2585.     90.  45000.   7100.    100.", 6, "R1 has an exponent"),
        (10, "   \u2013105.    144.    260.", 4, "typographic dash"),
        (10, "    105.   \x1b144.    260.", 12, "U+001B"),
        (10, TABLE_X[9].ljust(80) * 3, 81, "a card has 80 columns"),
        (8, "    403.      0.   1137.", 15, "W(2): throughput_tpd of line '2' must be more than"),
        (9, "    50.2    44.4   -40.4", 20, "PL(3): length_miles of line '3' must be more than"),
        (9, "    50.2    44.4", 24, "(its field is blank)"),
        (5, "   7500.  -7500.      0.", 11, "U1(2): injector_cost of line '2' cannot be negative"),
        (1, "      3.      9.    .005     30.", 30, "CMAX: max_concentration is a fraction"),
        (1, "      3.      9.    .005     .05", 30, "CMAX must be more than 0.05"),
        (1, "      3.      9.   -.005      .3", 20, "CDEV cannot be negative"),
        (1, "      4.      9.    .005      .3", 7, "inserts for 1, 3 and 5 lines only"),
        (1, "      3.     21.    .005      .3", 14, "NDIA, the number of pipe sizes"),
        (1, "", 1, "the card is blank"),
        (1, "||JOB", 1, "this is a program"),
        (2, TABLE_X[1].replace("12.", " 0."), 39, "DIAM(5): a pipe size must be more than zero"),
        (2, TABLE_X[1][:24], 32, "the sizes end after 3, and line 3 would go on to take zero"),
        (2, "", 8, "DIAM(1): a pipe size must be more than zero"),
        (3, TABLE_X[2].replace(".65", "65."), 14, "for 65 percent write 0.65"),
    ],
)
def test_a_fault_is_named_by_card_and_column(number, card, column, words):
    error = refusal(changed(number, card))
    assert words in error.cause
    assert (error.path, error.line, error.column) == ("x.deck", number, column)


def test_the_whole_message():
    assert str(refusal(changed(1, "      3.      9.    .005     30."))) == (
        "x.deck:1:30: error: CMAX: max_concentration is a fraction and cannot be 30: "
        "for 30 percent write 0.3\n"
        "      3.      9.    .005     30.\n"
        "                             ^"
    )


@pytest.mark.parametrize("followed", [False, True])
@pytest.mark.parametrize("lost", range(1, 10))
def test_a_missing_card_is_named_and_never_filled_from_the_next_problem(lost, followed):
    error = refusal(as_text(TABLE_X[:lost] + TABLE_X[lost + 1 :] + TABLE_X * followed))
    assert "a card is missing: the problem ends here after 9 of its 10 cards" in error.cause
    assert error.line == 9


@pytest.mark.parametrize("problems_before", [0, 1])
def test_a_missing_first_card_is_named(problems_before):
    error = refusal(CLEAN * problems_before + as_text(TABLE_X[1:]))
    assert error.cause.startswith("a card is missing: a problem begins with LINES")
    assert error.line == 10 * problems_before + 1


@pytest.mark.parametrize("followed", [False, True])
@pytest.mark.parametrize("extra", ["", TABLE_X[4]])
@pytest.mark.parametrize("before", [1, 5, 9])
def test_a_card_too_many_is_named_and_shifts_no_value(before, extra, followed):
    error = refusal(as_text([*TABLE_X[:before], extra, *TABLE_X[before:], *TABLE_X * followed]))
    assert "a card too many" in error.cause
    assert error.line == 11


def test_a_faulty_problem_is_not_taken_for_spare_cards_of_the_one_before():
    error = refusal(CLEAN + changed(1, "      3.      9.    .005     30."))
    assert (error.line, error.cause[:4]) == (11, "CMAX")


@pytest.mark.parametrize(
    ("saved", "place", "words"),
    [
        (changed(10, ""), "10:1", "makes every line level"),
        (changed(8, "    403.    734.   1000."), "8:20", "feed it bring 1137"),
        (changed(1, "      3.      7.    .005      .3"), "2:62", "not read"),
        (changed(1, "      3.      9.      0.      .3"), "1:23", "may never end"),
        (changed(1, "     3.5      9.    .005      .3"), "1:6", "cuts 3.5 to 3"),
        (changed(1, "      3.     9.9    .005      .3"), "1:14", "cuts 9.9 to 9"),
        (changed(2, TABLE_X[1].replace("12.", " 2.")), "2:39", "should ascend, but 2 follows 10"),
        (changed(2, TABLE_X[1][:64]), "2:72", "NDIA is 9, but the sizes end after 8"),
        (CLEAN.replace(".018", "  0."), "3:23", "F is zero"),
        (changed(10, TABLE_X[9].ljust(80) + "7"), "10:81", "the rest of this line is not read"),
        (CLEAN + "||||\n" + CLEAN, "12:1", "closed above"),
    ],
)
def test_what_the_1620_would_run_is_read_with_a_warning(saved, place, words):
    deck = parse_deck(saved, "x.deck")
    (warning,) = deck.warnings
    assert warning.startswith(f"x.deck:{place}: warning: ")
    assert words in warning
    assert len(deck.cards) == 10


def test_stacked_problems_may_need_different_inserts():
    deck = parse_deck(CLEAN + as_text(punch_problem(single_line())) + CLEAN)
    assert [(p.line_count, p.first_card) for p in deck.problems] == [(3, 1), (1, 11), (3, 21)]


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        ("", "no data cards"),
        (b"PK\x03\x04\x14\x00\x06\x00" + bytes(range(256)), "not a text file"),
        ("\n\n||||\n", "no data cards"),
        (CLEAN + "ZZZZ\n", "not a record mark"),
    ],
)
def test_a_file_that_is_no_deck(saved, words):
    assert words in refusal(saved).cause


def test_files_and_standard_input(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode())))
    assert read_deck("-").cards == tuple(TABLE_X)
    with pytest.raises(InputError, match=r"none\.deck: error: there is no such file"):
        read_deck(tmp_path / "none.deck")
    (tmp_path / "large.deck").write_text(CLEAN * 6000)
    with pytest.raises(InputError, match="too large"):
        read_deck(tmp_path / "large.deck")


@given(
    st.lists(
        st.tuples(
            st.integers(0, len(CLEAN)),
            st.integers(0, 3),
            st.text("0123456789.-+ \n\t|Ol\0é", max_size=3),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_a_damaged_deck_gives_a_report_or_a_placed_diagnostic(edits):
    text = CLEAN
    for at, removed, added in edits:
        text = text[:at] + added + text[at + removed :]
    try:
        assert "INVESTIGATED" in run_deck(parse_deck(text.encode(), "x.deck")).printer
    except InputError as error:
        assert str(error).startswith("x.deck:")


@pytest.mark.parametrize("path", sorted(ROOT.glob("cards/thesis/*.deck")), ids=lambda p: p.stem)
def test_punching_gives_back_the_thesis_decks(path):
    (problem,) = read_deck(path).problems
    assert tuple(punch_problem(problem.network, problem.tolerance)) == problem.cards


def test_punching_numbers_the_lines_as_the_insert_does():
    lines = (
        Line(name="trunk", length_miles=40.4, rise_feet=260),
        Line(name="a", to="trunk", length_miles=50.2, rise_feet=105, supply_tpd=403),
        Line(name="b", to="trunk", length_miles=44.4, rise_feet=144, supply_tpd=734),
    )
    assert card_order(Network(lines)) == (1, 2, 0)
    assert punch_problem(Network(lines, THESIS_RATES)) == TABLE_X


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (Network([Line(name=n, length_miles=9, supply_tpd=9) for n in range(10)]), "optimize"),
        (single_line(rates=Rates(gravity_ft_per_s2=32)), "has no card"),
        (single_line(rates=Rates(pipe_per_inch_mile=1e9)), "R2 is 1e.09, which does not fit"),
    ],
)
def test_what_cards_cannot_say_is_not_punched(network, words):
    with pytest.raises(InputError, match=words):
        punch_problem(network)


@given(st.floats(0.01, 9.9e7), st.floats(0.01, 9.9e7), st.floats(-9.9e6, 9.9e7))
def test_punched_numbers_read_back(first, second, rise):
    card = "".join(punch_field(value) or "      0." for value in (first, second, rise))
    rises = [line.rise_feet for line in parse_deck(changed(10, card)).problems[0].network.lines]
    assert rises == pytest.approx([first, second, rise], rel=5e-5, abs=0.01)


@pytest.mark.parametrize(
    ("typed", "fix"),
    [
        ("    4O3.", "type the digit 0"),
        ("    4l3.", "type the digit 1"),
        ("   403  ", "add the point: 403."),
        ("  4.03E2", "write the number in full"),
        ("    4,03", "give each number 8 columns of its own, filled out with blanks"),
    ],
)
def test_the_advice_on_a_mistyped_number_is_its_fix(typed, fix):
    cards = "\n".join(read_deck("table-ix").cards).replace("    403.", typed)
    with pytest.raises(InputError) as refusal:
        parse_deck(cards)
    assert refusal.value.fix == fix
