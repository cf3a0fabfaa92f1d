"""The holes that stand for each character on a card."""

from emulator.cards import RECORD_MARK

ROWS = (12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)  # from the top edge down

# The rows punched for each character, from the top down.
PUNCHES: dict[str, tuple[int, ...]] = {
    " ": (),
    **{str(digit): (digit,) for digit in range(10)},
    **{letter: (12, row) for row, letter in enumerate("ABCDEFGHI", 1)},
    **{letter: (11, row) for row, letter in enumerate("JKLMNOPQR", 1)},
    **{letter: (0, row) for row, letter in enumerate("/STUVWXYZ", 1)},
    "+": (12,),
    "-": (11,),
    "=": (3, 8),
    "@": (4, 8),
    ".": (12, 3, 8),
    ")": (12, 4, 8),
    "$": (11, 3, 8),
    "*": (11, 4, 8),
    ",": (0, 3, 8),
    "(": (0, 4, 8),
    RECORD_MARK: (0, 2, 8),
    # Simulators write these for a flagged zero, a flagged record mark, a group mark, and a
    # flagged group mark.
    "]": (11, 0),
    "!": (11, 2, 8),
    "}": (0, 7, 8),
    '"': (12, 7, 8),
}

# A commercial keypunch printed other glyphs for the same holes. Each maps to FORTRAN's character.
COMMERCIAL_GLYPHS = {"#": "=", "%": "(", **dict.fromkeys("<¤⌑◊□", ")")}
SAME_HOLES = COMMERCIAL_GLYPHS | {"'": "@"}
PUNCHES |= {glyph: PUNCHES[usual] for glyph, usual in SAME_HOLES.items()}


# The later 029 keypunch kept the letters and digits, but moved = ( ) + and added more signs.
PUNCHES_029: dict[str, tuple[int, ...]] = {
    **{character: rows for character, rows in PUNCHES.items() if character not in '=()+!}"]'},
    "&": (12,),
    "=": (6, 8),
    "(": (12, 5, 8),
    ")": (11, 5, 8),
    "+": (12, 6, 8),
    "'": (5, 8),
    '"': (7, 8),
    ":": (2, 8),
    ";": (11, 6, 8),
    "!": (11, 2, 8),
    "?": (0, 7, 8),
    ">": (0, 6, 8),
    "_": (0, 5, 8),
    "¢": (12, 2, 8),
    "¬": (11, 7, 8),
    RECORD_MARK: (12, 7, 8),  # its vertical bar, which is how a file writes the record mark
}


def printed_as(character: str) -> str:
    """Return a character as IBM's manuals show it, where a file's | is the record mark ‡."""
    return "‡" if character == RECORD_MARK else character
