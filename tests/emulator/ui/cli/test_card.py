import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from emulator.decks.punches import PUNCHES, ROWS, SAME_HOLES
from emulator.decks.reading import read_cards
from emulator.ui.cli import main
from emulator.ui.pictures import card_as_text
from tests.paths import ROOT

SVG = "{http://www.w3.org/2000/svg}"
EVERY_CHARACTER = "".join(c for c in PUNCHES if c not in SAME_HOLES).rjust(80, "9")
CHARACTER_OF = {
    rows: character for character, rows in PUNCHES.items() if character not in SAME_HOLES
}


def card(*words, text=None, charset="utf-8"):
    return CliRunner(charset=charset).invoke(main, ["card", *words], text, catch_exceptions=False)


def read_holes(holes):
    """What a card reader would make of these (column, row) pairs."""
    columns = (tuple(row for row in ROWS if (column, row) in holes) for column in range(1, 81))
    return "".join(CHARACTER_OF[rows] for rows in columns)


def test_the_holes_of_a_text_card_read_back_as_its_characters():
    lines = card("-", text=EVERY_CHARACTER.lower()).stdout.splitlines()
    assert lines[2] == f"   /{EVERY_CHARACTER.replace('|', '‡')}|"
    holes = {
        (hole.start() - 3, int(line[:2])) for line in lines[3:15] for hole in re.finditer("■", line)
    }
    assert read_holes(holes) == EVERY_CHARACTER


def test_the_holes_of_an_svg_card_lie_where_a_reader_looks_for_them():
    picture = ElementTree.fromstring(card("-", "-o", "-", text=EVERY_CHARACTER).stdout)
    holes = set()
    for hole in picture.iter(f"{SVG}rect"):
        x, y, width, height = (float(hole.get(name)) for name in ("x", "y", "width", "height"))
        holes.add(((x + width / 2 - 251) / 87 + 1, ROWS[round((y + height / 2) / 250) - 1]))
    assert read_holes(holes) == EVERY_CHARACTER


def test_a_narrow_terminal_and_a_plain_one_can_show_a_card():
    unframed = card_as_text(read_cards(EVERY_CHARACTER, "a")[0], framed=False)
    assert max(map(len, unframed.splitlines())) == 80
    assert "12 |#  " in card("-", text="A", charset="ascii").stdout


@pytest.mark.parametrize(
    ("ranges", "lines"), [("2", [2]), ("1-3", [1, 2, 3]), ("3-", [3, 4]), ("4, 1-2", [4, 1, 2])]
)
def test_cards_are_chosen_by_their_lines(ranges, lines):
    shown = card("-", "--cards", ranges, text="A\nB\n\nD\n").stdout
    assert list(map(int, re.findall(r"<stdin>:(\d+)", shown))) == lines


@pytest.mark.parametrize("words", ["--cards=0", "--cards=3-1", "--cards=x", "--cards=", "-oa.png"])
def test_a_bad_option_is_a_usage_error(words):
    assert card("primes", words).exit_code == 2


@pytest.mark.parametrize(
    ("text", "ranges", "message"),
    [
        ("A\n", "1-2", "there is no card 2; the file has 1 line"),
        ("", "1-", "there are no cards here"),
        ("A\n" * 501, "1-", "at most 500 cards"),
    ],
)
def test_a_refusal_leaves_the_old_picture(text, ranges, message, tmp_path):
    picture = tmp_path / "old.svg"
    picture.write_text("old")
    result = card("-", "--cards", ranges, "-o", str(picture), text=text)
    assert (result.exit_code, picture.read_text()) == (1, "old")
    assert message in result.stderr


def test_a_write_that_fails_part_way_leaves_the_old_picture(tmp_path):
    (tmp_path / "old.svg").write_text("old")
    script = (
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000));"
        "from emulator.ui.cli import main; main(['card', 'primes', '-o', 'old.svg'])"
    )
    command = [sys.executable, "-B", "-c", script]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (1, "old.svg: error: cannot write it: file too large\n")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"old.svg": "old"}


def test_a_new_picture_keeps_the_old_ones_link_and_permissions(tmp_path):
    picture, link = tmp_path / "old.svg", tmp_path / "link.svg"
    picture.touch(0o600)
    link.symlink_to(picture)
    assert card("-", "-o", str(link), text="A").exit_code == 0
    assert picture.read_text().startswith("<svg")
    assert picture.stat().st_mode & 0o777 == 0o600


def test_a_picture_on_standard_output_is_utf_8_on_any_terminal():
    assert "‡".encode() in card("-", "-o", "-", text="|", charset="ascii").stdout_bytes


def test_the_deck_is_not_overwritten(tmp_path):
    deck = tmp_path / "deck.svg"
    deck.write_text("A\n")
    assert card(str(deck), "-o", str(deck)).exit_code == 1
    assert deck.read_text() == "A\n"


@pytest.mark.parametrize(
    ("text", "place"), [("IT?S", "1:3"), ("A" * 81, "1:81"), ("\tX=1.", "1:1"), ("A\x1b[2J", "1:2")]
)
def test_what_no_card_could_hold_gets_a_warning(text, place):
    result = card("-", text=text)
    assert result.exit_code == 0
    assert result.stderr.startswith(f"<stdin>:{place}: warning:")
    assert "\x1b" not in result.output


def test_markup_stays_text(tmp_path):
    deck = tmp_path / "<script>&.deck"
    deck.write_text("</text><script>&")
    picture = ElementTree.fromstring(card(str(deck), "-o", "-").stdout)
    assert not list(picture.iter(f"{SVG}script"))
    assert f"{deck}:1" in picture.itertext()


def test_the_manuals_picture_is_up_to_date():
    picture = ROOT / "docs" / "lessons" / "statement-card.svg"
    assert card("primes", "--cards", "13", "-o", "-").stdout == picture.read_text()
