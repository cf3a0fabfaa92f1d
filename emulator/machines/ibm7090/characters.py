"""The 7090's characters, which are held six to a word."""

import functools

CHARACTERS_IN_WORD = 6
NO_CHARACTER = "?"
# Each character stands at the place of its six-bit code. ? marks a code that no card could hold.
_CHARACTERS = "0123456789?='???+ABCDEFGHI?.)???-JKLMNOPQR?$*??? /STUVWXYZ?,(???"
CHARACTER_CODES = {c: code for code, c in enumerate(_CHARACTERS) if c != NO_CHARACTER}


def word_from_text(text: str) -> int:
    """Pack the first six characters, filled out with blanks. One that the 7090 lacks is a blank."""
    word = 0
    for character in text[:CHARACTERS_IN_WORD].ljust(CHARACTERS_IN_WORD):
        word = word << 6 | CHARACTER_CODES.get(character, CHARACTER_CODES[" "])
    return word


def words_from_text(text: str) -> list[int]:
    """Pack text into as many words as it needs."""
    starts = range(0, len(text), CHARACTERS_IN_WORD)
    return [word_from_text(text[start : start + CHARACTERS_IN_WORD]) for start in starts]


@functools.lru_cache(maxsize=4096)  # a printed plot repeats a few words very many times
def text_of_word(word: int) -> str:
    """Return a word's six characters."""
    return "".join([_CHARACTERS[word >> shift & 0o77] for shift in (30, 24, 18, 12, 6, 0)])
