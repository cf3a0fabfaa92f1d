"""Numbers and names as people read them, for tables and drawings."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from pyport.errors import printable

# The thesis's symbols, and other words that a reader of it would try first.
_OTHER_WORDS = {
    "zt": "rise_feet",
    "elevation": "rise_feet",
    "size": "diameter_inches",
    "w": "throughput_tpd",
}
_OTHER_UNIT = re.compile(r"[\W_](k?m|[cm]m|(kilo)?met(er|re)s?|tonnes?|tp[ahy])\W*$", re.IGNORECASE)


def figure_of(value: float, digits: int = 4) -> str:
    """Write a number to so many significant digits, with commas and no trailing zeros.

    Digits before the point are never rounded away.
    """
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0.0:,.{digits}g}"


def percent_advice(value: float, limit: float) -> str:
    """Return a hint such as `: for 65 percent write 0.65`, for a fraction that is over `limit`.

    Return an empty string if the value is within the limit, or too large even as a percentage.
    """
    return f": for {value:g} percent write {value / 100:g}" * (limit < value <= 100 * limit)


def abridged(text: str, most: int) -> str:
    """Shorten a text in its middle, since long names often differ only at one end."""
    return printable(text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}")


def stacked(unit: str) -> str:
    """Put line breaks in a unit's name, such as `short tons a day`, to head a narrow column."""
    return unit.replace("short ", "short\n").replace(" a ", "\na ")


def listed(words: Iterable[str], most: int = 8) -> str:
    """Join words as in ``a, b and c``. Past `most` of them, end as in ``a, b and 40 more``."""
    shown = list(words)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def plain_name(name: str) -> str:
    """Normalise a name for loose matching: fold its case and spacing, and drop a final full stop.

    A final `.0` is dropped too, since pandas writes the name 3 as 3.0 in a column that has blanks.
    """
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return re.sub(r"(?<=\d)\.0$|(?<=\w)\.$", "", folded)


def nearest_key(word: str, keys: Sequence[str]) -> str | None:
    """Return the key that a word most likely misspells, shortens or means, or else None."""
    import difflib  # Only a faulty file needs it.

    word = word.lower()[:100]
    if _OTHER_WORDS.get(word) in keys:
        return _OTHER_WORDS[word]
    close = difflib.get_close_matches(word, keys, n=1)
    holding = [key for key in keys if len(word) > 2 and word in key]
    return next(iter(close + holding), None)


def unknown_key(word: str, keys: Sequence[str], kind: str = "key") -> str:
    """Return the error message for a word that is not in `keys`, suggesting the nearest one."""
    nearest = nearest_key(word, keys)
    advice = f"did you mean {nearest!r}?" if nearest else f"the {kind}s are {', '.join(keys)}"
    if nearest and _OTHER_UNIT.search(word):  # Renaming alone would give a wrong answer.
        advice += " Convert the figures to its unit too"
    return f"unknown {kind} {word!r}; {advice}"
