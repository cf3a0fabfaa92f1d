import pytest

from emulator import restore
from tests.emulator.restoring.scans import restored, scan_of

DECK = scan_of(
    "C     SUM OF SQUARES",
    "      DIMENSION C(3)",
    "      DO 11 I=1,3",
    "      C(I)=I*",
    "     1I",
    "   11 CONTINUE",
    "      CALL SHOW(C(1),",
    "     1C(2))",
    "      CALL EXIT",
    "      END",
    "      SUBROUTINE SHOW(C,D)",
    "      C =C+D",
    "      PRINT 1,C",
    "    1 FORMAT(1X,",
    "     1F5.1)",
    "      RETURN",
    "      END",
)
FLUSH = [" ".join(card.split()) for card in DECK.splitlines()]


def test_lost_columns_are_put_back_with_nothing_to_log():
    result = restore(scan_of(*FLUSH))
    assert result.deck == DECK
    assert (result.changes, result.errors, result.was_sound) == ([], [], False)


@pytest.mark.parametrize(
    "lines",
    [
        ["    " + card for card in DECK.splitlines()],
        ["  " * (number % 3) + line for number, line in enumerate(FLUSH)],
        [f"{line} SQ{10 * number:04}" for number, line in enumerate(FLUSH, 1)],
        [f"{line} SQRS {10 * number:03}" for number, line in enumerate(FLUSH, 1)],
        [f"{number:04} {line}" for number, line in enumerate(FLUSH, 1)],
        [part for line in FLUSH for part in (line, "")],
    ],
    ids=["indented", "ragged", "sequenced", "named", "numbered", "double-spaced"],
)
def test_other_margins_give_the_same_cards(lines):
    assert restored(*lines) == [card.strip() for card in DECK.splitlines()]


def test_rising_statement_numbers_are_not_taken_for_line_numbers():
    lines = ["1 X=1.", "2 Y=X", "3 PRINT 5,Y", "4 STOP", "5 FORMAT(F5.1)", "END"]
    assert restored(*lines) == lines


def test_a_listing_in_small_letters_is_not_taken_for_prose():
    cards = restored(*(line.lower() for line in FLUSH))
    assert cards[1:] == [card.strip() for card in DECK.splitlines()[1:]]


@pytest.mark.parametrize("lines", [FLUSH, DECK.splitlines()], ids=["flush", "in columns"])
@pytest.mark.parametrize("number", ["12", "- 52 -", "Page 7", "A-3"])
@pytest.mark.parametrize("at", [0, 4, 7, 10, 14])
def test_a_page_break_is_dropped_wherever_it_falls(lines, number, at):
    page_break = ["", number, "\fAPPENDIX B", "Listing of the program (continued)"]
    result = restore(scan_of(*lines[:at], *page_break, *lines[at:], "", "53"))
    assert result.deck == DECK
    assert [change.restored for change in result.changes] == [None] * 4


def test_a_card_that_looks_like_a_page_number_may_end_a_statement():
    assert restored("N=1+", "12", "PRINT 1,N", "1 FORMAT(I4)", "END")[:2] == ["N=1+", "12"]


def test_a_line_that_is_dropped_on_little_evidence_is_left_in_doubt():
    result = restore(scan_of("X=1.", "NOW FIND THE ROOT", "PRINT 1,X", "1 FORMAT(F5.1)", "END"))
    assert [(doubt.line, doubt.restored) for doubt in result.doubts] == [(2, "NOW FIND THE ROOT")]


@pytest.mark.parametrize("line", ["Cc THE START", "( THE START", "C. THE START", "c THE START"])
def test_a_misread_c_still_makes_a_comment(line):
    assert restored(line, "STOP", "END")[0] == "C     THE START"


def test_calls_are_not_lost_although_as_comments_they_would_compile():
    deck = restore(scan_of("CALL PLOT(7)", "CALL EXIT", "END")).deck
    assert deck == scan_of("      CALL PLOT(7)", "      CALL EXIT", "      END")


def test_a_damaged_statement_is_not_joined_to_the_one_before():
    cards = restored("X=1.", "GO TO 11", "11 Y=X", "1 ST0P", "END")
    assert cards[2:4] == ["11 Y=X", "1 STOP"]


def test_control_cards_and_data_are_kept():
    lines = "ZZJ0B", "ZZFORX", "*FANDK1O04", "READ 1,X", "1 FORMAT(F5.1)", "END", "  1.5", "ZZZZ"
    result = restore(scan_of(*lines))
    assert result.deck.splitlines() == [
        "ZZJOB", "ZZFORX", "*FANDK1004", "      READ 1,X", "    1 FORMAT(F5.1)", "      END",
        "  1.5", "ZZZZ",
    ]  # fmt: skip
    assert [doubt.line for doubt in result.doubts] == [7]


def test_the_7090s_marks_go_back_to_column_one():
    lines = "* XEQ", "F SIN", "F =1.", "B X=F*F", "PRINT 1,X", "1 FORMAT(O13)", "END"
    assert restore(scan_of(*lines), machine="7090").deck.splitlines()[:4] == [
        "* XEQ", "F     SIN", "      F =1.", "B     X=F*F",
    ]  # fmt: skip


def test_a_line_too_long_for_a_card_is_continued():
    cards = restore(scan_of("X=1." + " + 1.25" * 20, "PRINT 1,X", "1 FORMAT(F9.2)", "END")).deck
    assert max(map(len, cards.splitlines())) == 72
    assert cards.splitlines()[1].startswith("     1")


def test_good_cards_keep_their_sequence_numbers_beside_a_mended_one():
    lines = [f"{card:72}SQ{number:06}" for number, card in enumerate(DECK.splitlines())]
    damaged = [line.replace("CONTINUE", "C0NTINUE") for line in lines]
    assert restore(scan_of(*damaged)).deck.splitlines() == [
        *lines[:5],
        "   11 CONTINUE",
        *lines[6:],
    ]
