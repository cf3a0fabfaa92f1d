"""The characters that the 1620 had, and the digits that stood for them."""

from collections.abc import Mapping

# The two digits by which core holds each character.
CHARACTER_CODES: dict[str, int] = {
    **dict(zip(" .)+$*-/,(=@", (0, 3, 4, 10, 13, 14, 20, 21, 23, 24, 33, 34), strict=True)),
    **dict(zip("ABCDEFGHI", range(41, 50), strict=True)),
    **dict(zip("JKLMNOPQR", range(51, 60), strict=True)),
    **dict(zip("STUVWXYZ", range(62, 70), strict=True)),
    **dict(zip("0123456789", range(70, 80), strict=True)),
}
CHARACTER_CODES["]"] = 50  # a flagged zero, as the simulators write it

_CHARACTERS = {f"{code:02}": character for character, code in CHARACTER_CODES.items()}


def as_characters(digits: str, others: Mapping[str, str] = {}) -> str:
    """Return the character for each pair of digits, with ? for a pair that stands for none.

    `others` gives characters for further pairs.
    """
    pairs = (digits[n : n + 2] for n in range(0, len(digits) - 1, 2))
    return "".join(_CHARACTERS.get(pair) or others.get(pair, "?") for pair in pairs)
