"""A deck as people save or type it gives the output that IBM recorded for the clean one."""

import re

import pytest

import emulator
from emulator.decks.reading import decode
from tests.emulator.sample_decks import deck
from tests.paths import ROOT

CASE = ROOT / "golden/thesis/table-ix"
JOB = (CASE / "job.deck").read_text()
SOURCE, DATA = re.fullmatch(r"(?s)\|\|JOB\n\|\|FORX5\n(.*\n {6}END\n)(.*)\|{4}\n", JOB).groups()
COLD_START = "3400032007013600032007024902402511963611300102\n"


def each_source_card(change):
    return "".join(change(card) + "\n" for card in SOURCE.splitlines()) + DATA


def with_tabs(card):
    if card.startswith("C"):
        return card
    return card[:5].strip() + "\t" + card[5].strip() + card[6:]


SAVED = {
    "crlf": JOB.replace("\n", "\r\n").encode(),
    "cr": JOB.replace("\n", "\r").encode(),
    "crlf twice converted": JOB.replace("\n", "\r\r\n").encode(),
    "utf-8 mark": JOB.encode("utf-8-sig"),
    "utf-16": JOB.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian without a mark": JOB.encode("utf-16-be"),
    "no last newline": (SOURCE + DATA).rstrip("\n").encode(),
    "ctrl-z": (SOURCE + DATA + "\x1a").encode(),
    "ctrl-z on the last card": (SOURCE + DATA.rstrip("\n") + "\x1a\r\n").encode(),
    "form feeds before cards": JOB.replace("\n ", "\n\f ").encode(),
    "form feeds on lines of their own": JOB.replace("\n", "\n\f\n").encode(),
    "padding": "".join(card.ljust(132) + "\n" for card in JOB.splitlines()).encode(),
    "no-break spaces": JOB.replace(" ", "\xa0").encode(),
    "no-break spaces from windows": JOB.replace(" ", "\xa0").encode("cp1252"),
    "lower case": JOB.lower().encode(),
    "tabs": each_source_card(with_tabs).encode(),
    "sequence numbers": each_source_card(lambda card: f"{card:72}HOF00120").encode(),
    "numbered blank card": (" " * 72 + "00000010\n" + SOURCE + DATA).encode(),
    "prose": ("C Größe: it's 50% “off”, {really}?\n" + SOURCE + DATA).encode(),
    "ampersand": JOB.replace("+", "&").encode(),
    "double dagger": JOB.replace("|", "‡").encode(),
    "double dagger from windows": JOB.replace("|", "‡").encode("cp1252"),
    "z from a listing": JOB.replace("|", "Z").encode(),
    "z without a job card": JOB.replace("|", "Z").removeprefix("ZZJOB\n").encode(),
    "cold start": (COLD_START + JOB).encode(),
    "cold start and z": (COLD_START + JOB.replace("|", "Z")).encode(),
    "no monitor cards": (SOURCE + DATA).encode(),
    "only the closing card": (SOURCE + DATA + "||||\n").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_the_clean_decks_output_and_no_warning(form):
    result = emulator.run(decode(SAVED[form], form))
    assert result.printer == (CASE / "printer.txt").read_text()
    assert result.punch == (CASE / "punch.txt").read_text()
    assert result.warnings == []


ECHO = deck("1 READ 2", "PUNCH 2", "GO TO 1", "2 FORMAT(70X,10H..........)", "END")
ECHO_LEFT = ECHO.replace("70X,", "")


def test_zzzz_is_data_unless_the_deck_opens_with_z_for_the_record_mark():
    assert emulator.run("||JOB\n||FORX5\n" + ECHO_LEFT + "ZZZZ\n").punch == "ZZZZ\n"
    assert emulator.run("ZZJOB\nZZFORX5\n" + ECHO_LEFT + "ZZTOP\nZZZZ\n").punch == "ZZTOP\n"


def test_a_data_card_keeps_all_80_columns_and_an_empty_one_is_data():
    card = " " * 70 + "COLUMN  80"
    assert emulator.run(f"{ECHO}\n{card}\n\n").punch == f"\n{card}\n\n"


@pytest.mark.parametrize(
    "card", ["\t10 N=7", "\t1 N=7", "10\tN=7", "      \tN\t=\t7", "\tN=\n\t17"]
)
def test_a_tab_before_a_digit_may_bring_a_statement_number_or_a_continuation(card):
    assert emulator.run(f"\tM=1\n{card}\n\tEND\n").variables == {"M": 1, "N": 7}


@pytest.mark.parametrize(
    "content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", bytes(range(1, 256)), b"%PDF-1.7\n", bytes(800)]
)
def test_a_file_that_is_not_text_is_refused_in_one_line(content):
    with pytest.raises(emulator.DeckError, match=r"\Ascan: error: this is not a text file.*\Z"):
        decode(content, "scan")
