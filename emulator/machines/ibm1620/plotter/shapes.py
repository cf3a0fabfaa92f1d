"""The paths of CHAR's characters and POINT's symbols.

They were measured from the pen of CHAR (1620 program library, 1620-LM-042) and POINT, as printed
in the Kansas Geological Survey's Computer Contribution 15 and transcribed by Paul Kimpel.

A path lists points on a grid. The pen is down from one to the next, and up across a semicolon.
Letters in brackets give a stretch's own pattern of straight and diagonal steps.
"""

import re
from itertools import cycle

from emulator.machines.ibm1620.plotter.pen import Pen, direction

# Points are measured from the corner of a cell ten units square.
# 1620: $ draws a pound sign, and @ a plus-or-minus.
CHARACTERS = {
    "A": "2,0 2,9 3,10 7,10 8,9 8,6 2,6 8,6 8,0",
    "B": "2,0 2,5 7,5 8,4 8,1 7,0 2,0 2,10 7,10 8,9 8,6 7,5",
    "C": "8,3 8,1 7,0 3,0 2,1 2,9 3,10 7,10 8,9 8,7",
    "D": "2,0 2,10 7,10 8,9 8,1 7,0 2,0",
    "E": "8,10 2,10 2,5 5,5 2,5 2,0 8,0",
    "F": "8,10 2,10 2,6 5,6 2,6 2,0",
    "G": "8,7 8,9 7,10 3,10 2,9 2,1 3,0 7,0 8,1 8,4 6,4 6,3",
    "H": "2,0 2,10 2,6 8,6 8,10 8,0",
    "I": "2,0 8,0 5,0 5,10 2,10 8,10",
    "J": "3,2 2,2 2,0 7,0 7,10 6,10 8,10",
    "K": "2,0 2,10 2,4 7,9 3,5 8,0",
    "L": "2,10 2,0 8,0 8,1",
    "M": "2,0 2,10 5,5 8,10 8,0",
    "N": "2,0 2,10 8,0 8,10",
    "O": "2,1 2,9 3,10 7,10 8,9 8,1 7,0 3,0 2,1",
    "P": "2,0 2,10 7,10 8,9 8,7 7,6 2,6",
    "Q": "2,1 2,9 3,10 7,10 8,9 8,1 7,0 3,0 2,1 3,0 7,0 8,1 6,3 9,0",
    "R": "2,0 2,10 7,10 8,9 8,6 7,5 2,5 3,5 8,0",
    "S": "2,2 2,1 3,0 7,0 8,1 8,4 7,5 3,5 2,6 2,9 3,10 7,10 8,9 8,8",
    "T": "2,9 2,10 8,10 8,9 8,10 5,10 5,0 4,0 6,0",
    "U": "2,10 2,1 3,0 7,0 8,1 8,10",
    "V": "2,10 [sssdssdssd]5,0 [dssdssdsss]8,10",
    "W": "2,10 2,0 5,5 8,0 8,10",
    "X": "2,0 8,10 5,5 2,10 8,0",
    "Y": "5,0 5,4 2,10 [sd]5,4 8,10",
    "Z": "2,10 8,10 2,0 8,0",
    "0": "2,1 2,9 3,10 7,10 8,9 8,1 7,0 3,0 2,1",
    "1": "3,0 7,0 5,0 5,10 3,8",
    "2": "2,8 2,9 3,10 7,10 8,9 8,6 7,5 3,5 2,4 2,0 8,0",
    "3": "2,2 2,1 3,0 7,0 8,1 8,4 7,5 3,5 7,5 8,6 8,9 7,10 3,10 2,9 2,8",
    "4": "2,5 2,9 2,5 8,5 6,5 6,10 6,0",
    "5": "2,1 3,0 7,0 8,1 8,5 7,6 2,6 2,10 8,10",
    "6": "2,4 3,5 7,5 8,4 8,1 7,0 3,0 2,1 2,9 3,10 7,10 8,9",
    "7": "2,9 2,10 8,10 3,0",
    "8": "3,5 2,4 2,1 3,0 7,0 8,1 8,4 7,5 3,5 2,6 2,9 3,10 7,10 8,9 8,6 7,5",
    "9": "2,2 2,1 3,0 7,0 8,1 8,9 7,10 3,10 2,9 2,6 3,5 7,5 8,6",
    ".": "6,2 6,3 5,3 5,2 6,2",
    ",": "4,-1 6,1 6,3 5,3 5,2 6,2",
    "+": "2,5 8,5 5,5 5,8 5,2",
    "-": "2,5 8,5",
    "*": "3,3 7,7 5,5 2,5 8,5 5,5 3,7 7,3",
    "/": "0,0 9,9",
    "=": "9,7 3,7; 3,3 9,3",
    "(": "8,11 6,9 6,1 8,-1",
    ")": "2,-1 4,1 4,9 2,11",
    "$": "3,0 7,0 8,1 8,2 8,1 7,0 3,0 3,4 4,5 2,3 3,4 3,5 4,6 2,4 3,5 3,9 4,10 5,10",
    "@": "2,5 8,5 5,5 5,8 5,2 2,2 8,2",
}

# Points are measured from the centre of a square four units across.
SYMBOLS = {
    1: "0,0 0,-2 0,2 0,0 2,0 -2,0 0,0",
    2: "0,0; -1,-2 2,0 -1,2 -1,-2; 0,0",
    3: "0,0 2,-2 -2,2 0,0 2,2 -2,-2 0,0",
    4: "0,0; -2,-2 2,-2 2,2 -2,2 -2,-2; 0,0",
    5: "0,0; -2,0 0,-2 2,0 0,2 -2,0; 0,0",
    6: "0,0; 1,-2 -2,0 1,2 1,-2; 0,0",
    7: "0,0; -2,-1 0,2 2,-1 -2,-1; 0,0",
    8: "0,0; -2,1 0,-2 2,1 -2,1; 0,0",
    9: "0,0 2,0 2,1 2,-1 2,0 -2,0 -2,1 -2,-1 -2,0 0,0",
    10: "0,0 0,-2 1,-2 -1,-2 0,-2 0,2 1,2 -1,2 0,2 0,0",
}

_PLACE = re.compile(r"(?:\[(\w+)\])?(-?\d+),(-?\d+)")


def draw(pen: Pen, path: str, unit: int, corner: tuple[int, int], turned: bool = False) -> None:
    """Draw a path from `CHARACTERS` or `SYMBOLS`, and leave the pen down at its end.

    `unit` is the pen steps in one unit of the path, and `corner` is where its (0, 0) lies. `turned`
    rotates it a quarter turn to the left.
    """
    for n, stroke in enumerate(path.split(";")):
        if n:
            pen.lift()
        for index, (pattern, a, b) in enumerate(_PLACE.findall(stroke)):
            x, y = (-int(b), int(a)) if turned else (int(a), int(b))
            dx, dy = corner[0] + x * unit - pen.x, corner[1] + y * unit - pen.y
            if pattern:
                _follow_pattern(pen, pattern, dx, dy)
            else:
                pen.line(dx, dy)
            if not index:
                pen.lower()


def _follow_pattern(pen: Pen, pattern: str, dx: int, dy: int) -> None:
    diagonal = direction(dx, dy)
    straight = (diagonal[0], 0) if abs(dx) > abs(dy) else (0, diagonal[1])
    for _, step in zip(range(max(abs(dx), abs(dy))), cycle(pattern)):
        pen.line(*(diagonal if step == "d" else straight))
