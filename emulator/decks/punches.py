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
    # As simulators write a flagged zero, a flagged record mark, a group mark and a flagged one.
    "]": (11, 0),
    "!": (11, 2, 8),
    "}": (0, 7, 8),
    '"': (12, 7, 8),
}

# What other keypunches printed for the same holes, and FORTRAN's character for each.
COMMERCIAL_GLYPHS = {"#": "=", "%": "(", **dict.fromkeys("<¤⌑◊□", ")")}
SAME_HOLES = COMMERCIAL_GLYPHS | {"'": "@"}
PUNCHES |= {glyph: PUNCHES[usual] for glyph, usual in SAME_HOLES.items()}


def printed_as(character: str) -> str:
    """A character as IBM's manuals show it: a file's | stands for the record mark."""
    return "‡" if character == RECORD_MARK else character
