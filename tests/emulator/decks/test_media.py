"""Files of card images, and the encodings of text."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import emulator
from emulator.decks.punches import PUNCHES, ROWS
from emulator.decks.reading import decode, decode_text
from tests.emulator.sample_decks import deck

TEXT = deck("K=(6+1)*6", "PRINT 1,K", "1 FORMAT(I4)", "STOP", "END")
CODE_029 = PUNCHES | {
    "=": (6, 8),
    "(": (12, 5, 8),
    ")": (11, 5, 8),
    "+": (12, 6, 8),
    "%": (0, 4, 8),
}
TAPE_MARK = b"\x8f"


def holes(card, punches):
    return [sum(0x800 >> ROWS.index(row) for row in punches[c]) for c in card]


def column_binary(text, punches=PUNCHES):
    columns = (each for card in text.splitlines() for each in holes(card.ljust(80), punches))
    return b"".join((each << 4).to_bytes(2, "little") for each in columns)


def record(codes, parity):
    frames = [code | (code.bit_count() + parity) % 2 << 6 for code in codes]
    return bytes([frames[0] | 0x80, *frames[1:]])


def seven_track(text, punches=PUNCHES, width=80):
    cards = (holes(card.ljust(width), punches) for card in text.splitlines())
    return b"".join(record([h for each in card for h in divmod(each, 64)], 1) for card in cards)


def bcd_code(character):
    """Work out the tape's code from the card's holes: zone bits, and the sum of the digits."""
    rows = PUNCHES[character]
    if rows in ((), (0,)):
        return 0o12 if rows else 0o20
    return sum({12: 0o60, 11: 0o40, 0: 0o20}.get(row, row) for row in rows)


def bcd(text, width=0, blocking=1):
    cards = [card.ljust(width) for card in text.splitlines()]
    blocks = ("".join(cards[n : n + blocking]) for n in range(0, len(cards), blocking))
    return b"".join(record([*map(bcd_code, block)], 0) for block in blocks)


MEDIA = {
    "029 code": column_binary(TEXT, CODE_029),
    "end-of-file card": column_binary(TEXT + "7\n", PUNCHES | {"7": (7, 8)}),
    "seven tracks": seven_track(TEXT),
    "seven tracks in 029 code": seven_track(TEXT, CODE_029),
    "seven tracks and a tape mark": seven_track(TEXT) + TAPE_MARK,
    "seven tracks trimmed, and two marks": seven_track(TEXT, width=0) + TAPE_MARK * 2,
    "bcd": bcd(TEXT),
    "bcd of 14 words and a tape mark": bcd(TEXT, 84) + TAPE_MARK,
    "bcd in blocks": bcd(TEXT, 84, 3),
}


@pytest.mark.parametrize("medium", MEDIA)
def test_each_medium_gives_the_cards_that_were_put_on_it(medium):
    assert decode(MEDIA[medium], "deck") == TEXT


def test_a_sign_whose_holes_differ_by_keypunch_follows_the_rest_of_the_deck():
    text = deck("X=(1.)", "1 FORMAT(2H5%)")
    assert decode(column_binary(text, CODE_029), "deck") == text


def test_a_tape_mark_between_two_jobs_parts_them():
    job = bcd(deck(">$EXECUTE       FORTRAN") + TEXT)
    assert emulator.run(job + TAPE_MARK + job, machine="7090").printer.split() == ["42", "42"]


def test_an_object_deck_is_named():
    with pytest.raises(emulator.DeckError, match=r"deck:6:1: error: .*object deck"):
        decode(column_binary(TEXT + "7\n", PUNCHES | {"7": (7, 9)}), "deck")


@given(st.sampled_from(list(MEDIA)), st.integers(0, 800), st.integers(0, 90), st.binary(max_size=9))
def test_a_damaged_file_is_read_or_refused_with_a_place(medium, at, lost, damage):
    content = MEDIA[medium][:at] + damage + MEDIA[medium][at + lost :]
    for diagnostic in emulator.check(content, name="damaged", machine="7090"):
        assert str(diagnostic).startswith("damaged:")


RECORDS = "".join(f"{number:10.2f}".ljust(80) for number in (1, 2, 3))


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "cp037"])
@pytest.mark.parametrize(
    "text", [RECORDS, RECORDS + "\n", RECORDS + "\r\n", RECORDS.rstrip() + "\n"]
)
def test_records_of_80_columns_are_found_however_the_file_ends(text, encoding):
    assert decode(text.encode(encoding), "data").split("\n")[1].strip() == "2.00"


@pytest.mark.parametrize("line", ["1.00".ljust(160), "    1.00" * 15])
def test_one_padded_card_or_one_long_record_stays_one_line(line):
    assert decode(f"{line}\n".encode(), "data") == f"{line}\n"


def test_ebcdic_may_be_mostly_small_letters():
    text = "  12 Smith & Sons\n  34 Jones\n"
    assert decode(text.encode("cp037"), "data") == text


def test_text_that_is_no_deck_is_never_cut_into_records():
    assert decode_text(RECORDS.encode(), "notes") == RECORDS


def test_a_sign_far_into_a_file_still_decides_its_encoding():
    text = "      CONTINUE\n" * 20_000 + "‡‡‡‡\n"
    assert decode(text.encode("cp1252"), "deck") == decode(text.encode(), "deck") == text


def test_plain_ascii_does_not_load_chardet():
    script = "import sys, emulator; emulator.run(b'      END'); print('chardet' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
