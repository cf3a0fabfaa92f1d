from pathlib import Path

import pytest
from click.testing import CliRunner

from emulator.ui.cli import fortran7090, main

SCAN = "N=l2\nPRINT 1,N\n1 FORMAT(1X,13)\nEND\n"
DECK = "      N=12\n      PRINT 1,N\n    1 FORMAT(1X,I3)\n      END\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("scan.txt").write_text(SCAN)


def restore(*words, text=None, command=main):
    return CliRunner().invoke(command, ["restore", *words], text, catch_exceptions=False)


@pytest.mark.parametrize("command", [main, fortran7090])
def test_the_deck_is_written_and_the_log_is_shown(command):
    result = restore("scan.txt", "-o", "deck.f", command=command)
    assert result.exit_code == 0
    assert Path("deck.f").read_text() == DECK
    assert result.stdout.startswith("2 changes\n\nline 1\n  scan: N=l2\n  deck: N=12\n")
    assert result.stderr == "2 changes, 0 places in doubt; the deck compiles\n"


def test_the_log_may_go_to_a_file_and_the_printout_is_counted():
    result = restore("scan.txt", "-o", "deck.f", "--log", "log.txt", "--printed", "-", text="12\n")
    assert result.stdout == ""
    assert Path("log.txt").read_text().startswith("2 changes\n")
    assert result.stderr.endswith("the deck gives 1 of 1 printed figure\n")


def test_a_deck_on_standard_output_is_not_mixed_with_the_log():
    result = restore("-", "-o", "-", text=SCAN)
    assert result.stdout == DECK
    assert "scan: N=l2" in result.stderr


@pytest.mark.parametrize(
    "words",
    [
        ["-o", "./scan.txt"],
        ["-o", "deck.f", "--log", "scan.txt"],
        ["-o", "page.txt", "--printed", "page.txt"],
        ["-o", "page.txt", "--data", "page.txt"],
    ],
)
def test_no_input_is_written_over(words):
    Path("page.txt").write_text("12\n")
    result = restore("scan.txt", *words)
    assert result.exit_code == 1
    assert "is an input too" in result.stderr
    assert (Path("scan.txt").read_text(), Path("page.txt").read_text()) == (SCAN, "12\n")


def test_a_sound_deck_keeps_its_very_bytes():
    content = DECK.lower().replace("\n", "  \r\n").encode()
    Path("scan.txt").write_bytes(content)
    assert restore("scan.txt", "-o", "deck.f").exit_code == 0
    assert Path("deck.f").read_bytes() == content


def test_a_result_that_does_not_compile_is_written_and_exits_with_1():
    result = restore("-", "-o", "deck.f", text="\nGO TO 5\nEND\n")
    assert result.exit_code == 1
    assert "<stdin>:2:" in result.stderr
    assert result.stderr.endswith("the deck still has 1 error\n")
    assert Path("deck.f").read_text() == "      GO TO 5\n      END\n"


@pytest.mark.parametrize("text", ["", "Only some words\n"])
def test_a_file_with_no_program_leaves_an_older_deck_alone(text):
    Path("scan.txt").write_text(text)
    Path("deck.f").write_text(DECK)
    result = restore("scan.txt", "-o", "deck.f")
    assert result.exit_code == 1
    assert result.stderr.startswith("scan.txt: error: ")
    assert Path("deck.f").read_text() == DECK
