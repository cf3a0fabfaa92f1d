"""Paper tape and the carriage tape, as files."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.diagnostics import DeckError
from emulator.machines.ibm1620.carriage import read_carriage_tape
from emulator.machines.ibm1620.paper_tape import as_frames, read_tape

EVERY_CHARACTER = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ .)+$*-/,(=@|"
RETRO_1620 = '{"formLength": 66, "channelSpecs": {"4": 1, "63": 2048}}'
seeded = settings(derandomize=True, database=None, max_examples=200, deadline=None)


def records(content):
    return [record.text for record in read_tape(content, "reel")]


def test_frames_have_the_simulators_holes_and_odd_parity():
    assert as_frames("0A9 /Z\n").hex(" ") == "20 61 19 10 31 29 80"
    frames = as_frames(EVERY_CHARACTER)
    assert len(set(frames)) == len(EVERY_CHARACTER)
    assert all(frame.bit_count() % 2 for frame in frames)


@seeded
@given(st.lists(st.text(EVERY_CHARACTER, max_size=20), max_size=5))
def test_both_forms_give_back_each_record_with_its_blanks(lines):
    text = "".join(line + "\n" for line in lines)
    assert records(as_frames(text)) == records(text.encode()) == lines


@pytest.mark.parametrize(
    "content",
    [
        b"ab 1 \r\n\r\n2",
        b"AB 1 \r\r2\r",
        b"___AB_ 1 \n\n2\n___",
        b"AB 1 \n\n2\n\x1a",
        "AB\xa01 \n\n2\n".encode("utf-8-sig"),
        "AB 1 \n\n2\n".encode("utf-16"),
        "AB 1 \n\n2\n".encode("utf-16-be"),
        b"\0\0\x7f\x7f" + as_frames("AB 1 \n\n2\n") + b"\x7f\x7f\0\0",
    ],
)
def test_a_tape_as_saved_reads_as_the_clean_one(content):
    assert records(content) == ["AB 1 ", "", "2"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\x01\x03\x80", "reel: error: frame 2 of the tape, 03 in hex, has an even number"),
        (b"\x01\x0e\x80", "frame 2 of the tape, 0E in hex, is no character"),
        (b"\x01\x80\x02", "last record has no end-of-line frame"),
        (b"12\n3;4\n", "reel:2:2: error: paper tape has no ';'"),
        ("1\u20132\n".encode(), "reel:1:2: error: paper tape has no"),
    ],
)
def test_a_bad_tape_is_refused_at_its_place(content, words):
    with pytest.raises(DeckError, match=words):
        records(content)


@pytest.mark.parametrize("text", [RETRO_1620, "66, 12 @ 63,\n1@4\n", "'66 1@4 12@63'"])
def test_each_form_of_a_carriage_tape_gives_the_same_holes(text):
    rows = read_carriage_tape(text, "tape").rows
    assert len(rows) == 66
    assert {line: set(row) for line, row in enumerate(rows, 1) if row} == {4: {1}, 63: {12}}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "begins with the number of lines"),
        ("1@4", "begins with the number of lines"),
        ("0 1@1", "1 to 132 lines, not 0"),
        ("66 1@4 63@12", "no channel 63"),
        ("66 1@67", "no line 67"),
        ("66 1:4", "CHANNEL@LINE, not '1:4'"),
        ("66 12@63", "channel 1 has no hole"),
        (RETRO_1620[:-1], "not sound JSON"),
        ('{"formLength": true, "channelSpecs": {}}', "needs formLength"),
        (RETRO_1620.replace("2048", "4096"), "does not at '63'"),
    ],
)
def test_a_bad_carriage_tape_is_refused_with_the_cause(text, words):
    with pytest.raises(DeckError, match=words):
        read_carriage_tape(text, "tape")


@seeded
@given(st.binary(max_size=30), st.integers(0, 50), st.sampled_from([RETRO_1620, "66 1@4 12@63"]))
def test_damaged_files_are_read_or_refused(damage, at, tape):
    for read in (
        lambda: len(read_tape(damage, "reel")) <= len(damage),
        lambda: read_carriage_tape(tape[:at] + damage.decode("latin-1") + tape[at:], "reel").rows,
    ):
        try:
            assert read()
        except DeckError as refusal:
            assert str(refusal).startswith("reel")
