"""Sorts the lines of a scan into source, comments, control cards, data, and the page's own text."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from emulator.cards import Card
from emulator.decks.statements import MARGIN, without_tabs
from emulator.restoring import margins
from emulator.restoring.formats import is_format
from emulator.restoring.page_text import ProseFinder, is_page_number, is_plainly_page_text
from emulator.restoring.reader import Reader
from emulator.restoring.readings import Dropped, Kept

_END = re.compile(r"[0-9\s]*[E£€F] ?N ?[D0O][.,]?(\s*\([0-9, ]*\))?", re.IGNORECASE)
_MONITOR_CARD = re.compile(r"\s*(\|\||‡‡|ZZ(ZZ|J[O0]B|F[O0]R|XE[Q0]|DUP)|\$[A-Z]{2}[^=]*$)")
_BEFORE_DATA = re.compile(r"\s*(\*\s*DATA|(\|\||ZZ|‡‡)XEQ.*)")
_COMMENT_MARK = re.compile(r"\s*([Cc(€©¢]{1,2}[.,]?)(?:\s+|$|(?=[-*]{2}))")
_REST_OF_ASSIGNMENT = re.compile(r"(\([^=]*\)\s*)?=|[0-9]\w{0,4}\s*=")
_WORDS = re.compile(r"[A-Za-z]{2,}( [A-Za-z]|$)|A [A-Z]|$")
_B_OR_F_IN_COLUMN_ONE = re.compile(r"\s*(B(?= +[0-9A-Z])|F(?= +[A-Z][^=(]*$)) +")
_CONTINUATION_CARD = re.compile(rf" {{{MARGIN - 1}}}[^ 0]")

_MISREAD_MONITOR_WORDS = {"J0B": "JOB", "F0R": "FOR", "XE0": "XEQ"}
_AS_DIGITS = str.maketrans("OoIlSB", "001158")
_LONGEST_STATEMENT = 2000
_LINES_SAMPLED = 40
_MOST_LINES_OF_A_FOOT = 3
_LOST_COLUMNS = "this data card and those after it are kept as scanned, so check their columns"


class SourceLine(NamedTuple):
    """A line of the scan that holds a statement or part of one.

    `text` has no sequence number. `column_one` is the 7090's B or F from column 1, or empty.
    `is_in_columns` says that the line is a good card as it stands.
    """

    source: Card
    text: str
    column_one: str
    is_in_columns: bool


def sort_lines(scan: list[Card], reader: Reader) -> Iterator[SourceLine | Kept | Dropped]:
    """Classify each line of a scan as source, another card to keep, or page text to drop.

    Blank lines between statements are left out.
    """
    return _Sorter(scan, reader).sorted_lines()


def is_unfinished(text: str) -> bool:
    """Return whether a statement plainly goes on after this text."""
    return text.count("(") > text.count(")") or text.rstrip().endswith(tuple(",+-*/="))


class _Sorter:
    def __init__(self, scan: list[Card], reader: Reader) -> None:
        self._scan = scan
        self._reader = reader
        texts = [without_tabs(line).typed for line in scan]
        if 2 * sum(map(str.islower, texts)) > sum(map(bool, texts)):
            texts = [text.upper() for text in texts]  # It was typed up in small letters.
        self._has_columns = margins.has_columns(texts)
        self._texts = margins.without_numbering(texts)
        self._prose = ProseFinder(self._texts, reader)
        self._has_b_and_f_cards = reader.compiler.parse("SIN", "F").tree is not None
        self._statement = ""  # as much of the latest one as has been seen; empty after an END

    def sorted_lines(self) -> Iterator[SourceLine | Kept | Dropped]:
        index = 0
        while index < len(self._scan):
            text = self._texts[index]
            item = self._sort(index) if text.strip() else None
            index += 1
            if item:
                yield item
            if isinstance(item, SourceLine):
                self._follow(item)
            is_end = isinstance(item, SourceLine) and not self._statement
            if _BEFORE_DATA.fullmatch(text) or (is_end and not self._is_source_from(index)):
                data = self._data_from(index, is_after_end=is_end)
                yield from data
                index += len(data)

    def _follow(self, line: SourceLine) -> None:
        """Record a source line as the latest statement, or as its continuation."""
        if _END.fullmatch(line.text):
            self._statement = ""
        elif is_unfinished(self._statement) and not self._is_statement(line.text, line.column_one):
            self._statement = (self._statement + line.text.lstrip()[1:])[-_LONGEST_STATEMENT:]
        else:
            self._statement = line.text

    def _is_statement(self, text: str, column_one: str = "") -> bool:
        text = text.strip()
        return is_format(text) or self._reader.compiler.parse(text, column_one).tree is not None

    def _sort(self, index: int) -> SourceLine | Kept | Dropped:
        line = self._scan[index]
        text = self._texts[index]
        if _MONITOR_CARD.match(text) or (text.lstrip().startswith("*") and not self._statement):
            return _control_card(line, text)
        is_card = self._has_columns and margins.is_card(text)
        if not (is_card and self._statement and _CONTINUATION_CARD.match(text)):
            if comment := self._comment(line, text):
                return comment
            if self._has_b_and_f_cards and (letter := _B_OR_F_IN_COLUMN_ONE.match(text)):
                return SourceLine(line, text[letter.end() :], letter[1], is_card)
            if page_text := self._page_text(index):
                return page_text
        return SourceLine(line, text, "", is_card)

    def _comment(self, line: Card, text: str) -> Kept | None:
        mark = _COMMENT_MARK.match(text)
        if self._has_columns and text[0] in "Cc" and (mark or not self._is_statement(text)):
            return Kept(line, line.typed)
        if not mark:
            return None
        rest = text[mark.end() :]
        if (
            _REST_OF_ASSIGNMENT.match(rest)
            and not self._reader.readings(text.strip())[0].is_refused
        ):
            return None
        if mark[1] == "(" and not _WORDS.match(rest):
            return None
        reason = "" if mark[1] in ("C", "c") else f"{mark[1]} is read as the C of a comment"
        return Kept(line, f"{'C':{MARGIN}}{rest}".rstrip(), reason)

    def _page_text(self, index: int) -> Kept | Dropped | None:
        line = self._scan[index]
        text = self._texts[index].strip()
        may_continue = is_unfinished(self._statement)
        if not is_page_number(text):
            return None if is_format(text) else self._prose.as_prose(line, text, may_continue)
        # In the middle of a statement, 12 may be a continuation mark and the last digit.
        later = (each for each in self._texts[index + 1 : index + 4] if each.strip())
        is_last_card = not text.isdigit() or self._is_statement(next(later, "END"))
        if may_continue and text[0].isdigit() and is_last_card:
            return None
        return Dropped(line, "it is a page number")

    def _up_to_monitor_card(self, start: int) -> Iterator[int]:
        ahead = range(start, len(self._scan))
        return takewhile(lambda index: not _MONITOR_CARD.match(self._texts[index]), ahead)

    def _is_source_from(self, start: int) -> bool:
        """Return whether the lines from index `start`, after an END, are more source and not data.

        A control card that announces the data counts as source.
        """
        statements = others = 0
        for text in map(self._texts.__getitem__, self._up_to_monitor_card(start)):
            if _BEFORE_DATA.fullmatch(text) and not others:
                return True
            if _END.fullmatch(text):
                return 4 * statements >= others
            if text.strip() and not (_COMMENT_MARK.match(text) or is_plainly_page_text(text)):
                is_statement = self._is_statement(text)
                statements += is_statement
                others += not is_statement
            if statements + others == _LINES_SAMPLED:
                break
        return statements > others

    def _data_from(self, start: int, is_after_end: bool) -> list[Kept | Dropped]:
        """Return the lines from index `start` to the next monitor card, kept as data cards.

        A few lines of page text after an END are dropped instead.
        """
        lines = [self._scan[index] for index in self._up_to_monitor_card(start)]
        printed = [line for line in lines if not line.is_blank]
        is_foot = is_after_end and 0 < len(printed) <= _MOST_LINES_OF_A_FOOT
        is_foot &= all(is_plainly_page_text(line.typed) for line in printed)
        if is_foot and (lines[0].is_blank or not self._has_columns):
            return [Dropped(line, "it is text of the page, after the END") for line in lines]
        if self._has_columns:
            return [Kept(line, line.typed) for line in lines]
        return [
            Kept(line, line.typed, doubt=_LOST_COLUMNS if line is printed[0] else "")
            if not line.is_blank
            else Dropped(line, "it is blank")
            for line in lines
        ]


def _control_card(line: Card, text: str) -> Kept:
    """Return a monitor's or a compiler's card, with any look-alike in its first word mended."""
    scanned = card = text.strip()
    if word := _MISREAD_MONITOR_WORDS.get(card[2:5]):
        card = card[:2] + word + card[5:]
    if lengths := re.match(r"\*FANDK ?(\w{4})", card):
        card = "*FANDK" + lengths[1].translate(_AS_DIGITS) + card[lengths.end() :]
    return Kept(line, card, "" if card == scanned else "a control card has a look-alike in it")
