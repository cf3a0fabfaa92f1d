"""Recognises what belongs to the page and not to the program: page numbers, headings and prose."""

import re
from collections import Counter
from collections.abc import Sequence

from emulator.cards import Card
from emulator.restoring.reader import Reader
from emulator.restoring.readings import Dropped, Kept

_PAGE_NUMBER = re.compile(
    r"\W*(PAGE\s*|P\. *)?([0-9]{1,4}|[IVXL]{2,6})\W*|[A-H]-[1-9][0-9]?", re.IGNORECASE
)
_HEADING_WORD = re.compile(
    r"\b(APPENDIX|PAGE|LISTING|PROGRAM|CONTINUED|CONT'?D|TABLE|FIGURE|CHAPTER)\b", re.IGNORECASE
)
_SIGNS_OF_A_STATEMENT = re.compile(r"=|\(\s*[0-9A-Z]{1,2}\s*[,)]|[*+]|,\S|[0-9]H")
_MOST_FOR_A_STATEMENT = 4.9  # A line of words that costs more than this to mend is prose.
_MOST_WORDS_IN_A_STATEMENT = 3
_FEWEST_WORDS_IN_A_SENTENCE = 6


def is_page_number(text: str) -> bool:
    """Return whether a line holds only a number, as in 52, - 52 -, Page 52 or A-3."""
    return _PAGE_NUMBER.fullmatch(text.strip()) is not None


def is_plainly_page_text(text: str) -> bool:
    """Return whether a line is plainly a rule, a heading, prose or a page number."""
    is_rule = not any(map(str.isalnum, text))
    is_heading = _is_in_small_letters(text) or _HEADING_WORD.search(text) is not None
    return is_rule or is_heading or is_page_number(text)


def _is_in_small_letters(text: str) -> bool:
    """Return whether a line has at least three small letters, and more of them than capitals."""
    return sum(map(str.islower, text)) > max(2, sum(map(str.isupper, text)))


class ProseFinder:
    """Tells prose from damaged statements, among the lines of one scan."""

    def __init__(self, texts: Sequence[str], reader: Reader) -> None:
        self._repeats = Counter(map(_letters, texts))
        self._reader = reader
        keywords = (*reader.compiler.language.dialect.keywords, "IF", "DO")
        self._keywords = tuple(keyword.replace(" ", "") for keyword in keywords)

    def as_prose(self, line: Card, text: str, may_continue: bool) -> Kept | Dropped | None:
        """Return a line of prose as dropped or as a comment, or None if the line may be source.

        `may_continue` says that the statement before the line is unfinished.
        """
        if not any(map(str.isalnum, text)):
            return Dropped(line, "it has no letter or digit")
        is_small = _is_in_small_letters(text)
        is_sentence = is_small and len(text.split()) >= _FEWEST_WORDS_IN_A_SENTENCE
        if _SIGNS_OF_A_STATEMENT.search(text) and not is_sentence:
            return None
        is_repeated = self._repeats[_letters(text)] > 1 and not re.search("[(),]", text)
        is_heading = is_small or is_repeated or _HEADING_WORD.search(text)
        if text[0].isdigit() and not is_heading and (may_continue or " " not in text):
            return None
        reading = self._reader.readings(text.upper())[0]
        # Any two words would make a statement if a lost = were put between them.
        if reading.cost <= _MOST_FOR_A_STATEMENT and all(edit.shown for edit in reading.edits):
            return None
        if is_heading:
            return Dropped(line, "it is a heading or other text of the page")
        if self._opens_with_keyword(text) or re.search("[()/]", text):
            return None
        if text.startswith("C"):
            return Kept(line, text, "it is taken for a comment")
        doubt = "this line was dropped as prose; it may be a comment, or a damaged statement"
        return Dropped(line, "it is no statement", doubt)

    def _opens_with_keyword(self, text: str) -> bool:
        is_wordy = len(re.findall("[A-Z]{3,}", text)) > _MOST_WORDS_IN_A_STATEMENT
        return not is_wordy and text.replace(" ", "").lstrip("0123456789").startswith(
            self._keywords
        )


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text))
