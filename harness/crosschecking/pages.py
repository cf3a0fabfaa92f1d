"""Compares two printed pages or two punched decks: the layout exactly, and each number by value.

The headings and columns here are deliberately not imported from `pyport.report`, since that
module's layout is among the things being checked.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from typing import Literal

Device = Literal["printer", "punch"]
Section = Literal["input", "trials", "conditions", "line costs", "totals"]

DEVICES: tuple[Device, ...] = ("printer", "punch")
RELATIVE_TOLERANCE = Decimal("1e-5")

_FIGURE = re.compile(r"-?\d*\.\d+(?:E[+-]\d\d)?|-?\d+\.")
_PROBLEM_START = re.compile(r"(?m)^(?=\fINPUT VALUES| +DESCRIPTION OF THE NETWORK)")
_HEADINGS: dict[str, Section] = {
    "THE INVESTIGATED COMBINATIONS": "trials",
    "COSTS FOR EACH COMBINATION": "trials",
    "OPTIMUM CONDITIONS FOR": "conditions",
    "FIRST COSTS AND ANNUAL": "line costs",
    "TOTAL COST FOR THE": "totals",
}

# These tables name each number by the card column in which it ends. On the printer, the same number
# ends one column further left.
_DOLLARS = {
    26: "pipe first cost",
    36: "pump station first cost",
    45: "injection and separation",
    55: "total first cost",
    65: "annual expense",
}
_KINDS: dict[Section, dict[int, str]] = {
    "input": {},
    # The page and the cards lay the combinations out differently, but share no column.
    "trials": {
        **dict.fromkeys((19, 25), "diameter"),
        **dict.fromkeys((30, 37), "concentration"),
        51: "line cost per ton-mile",
        **dict.fromkeys((45, 64), "network cost per ton-mile"),
    },
    "conditions": {
        41: "diameter",
        48: "concentration",
        54: "velocity",
        61: "water flow",
        68: "friction head",
        75: "horsepower",
    },
    "line costs": {**_DOLLARS, 74: "line cost per ton-mile"},
    "totals": {**_DOLLARS, 74: "network cost per ton-mile"},
}
INPUT = "input"
OVERFLOW = "too wide for its field"
KINDS = (INPUT, *dict.fromkeys(k for kinds in _KINDS.values() for k in kinds.values()), OVERFLOW)


@dataclass(frozen=True)
class FigurePair:
    """One number of the output, as the 1620 wrote it and as the port wrote it."""

    device: Device
    row: int  # from 1, within its problem's output
    kind: str
    section: Section
    trial: int  # from 0: the combination that it belongs to, if it is among the trials
    machine: str
    port: str

    @property
    def difference(self) -> Decimal:
        return abs(Decimal(self.machine) - Decimal(self.port))

    @property
    def tolerance(self) -> Decimal:
        """The difference allowed: 1 in the last printed digit, plus 1e-5 of the value.

        The last digit may differ because the 1620 truncates and does not round.
        """
        value = Decimal(self.machine)
        last_place = Decimal(1).scaleb(int(value.as_tuple().exponent))
        return last_place + RELATIVE_TOLERANCE * abs(value)

    def __str__(self) -> str:
        place = f"{self.device} line {self.row}"
        return f"{place}: {self.kind} is {self.machine} on the 1620 and {self.port} in the port"


@dataclass(frozen=True)
class LayoutFault:
    """A line of output whose words or columns differ between the 1620 and the port.

    `machine` or `port` is None if that engine's output had already ended.
    """

    device: Device
    row: int
    section: Section
    machine: str | None
    port: str | None

    def __str__(self) -> str:
        machine, port = (
            "no more lines" if line is None else repr(line) for line in (self.machine, self.port)
        )
        return f"{self.device} line {self.row}: the 1620 has {machine} and the port {port}"


def split_problems(output: str) -> list[list[str]]:
    """Split the printer's or the punch's output into a list of text lines for each problem."""
    parts = [part for part in _PROBLEM_START.split(output) if part]
    return [part.removesuffix("\n").split("\n") for part in parts]


def compare_lines(
    device: Device, machine: list[str], port: list[str]
) -> Iterator[FigurePair | LayoutFault]:
    """Yield a `FigurePair` for each number that the two engines wrote for one problem.

    At the first line of text whose layout differs, yield a `LayoutFault` and stop.
    """
    section: Section = "input"
    trial = -1
    for row, (theirs, ours) in enumerate(zip_longest(machine, port), 1):
        if theirs is None or ours is None or _layout(theirs) != _layout(ours):
            yield LayoutFault(device, row, section, theirs, ours)
            return
        for words, begins in _HEADINGS.items():
            if theirs.lstrip().startswith(words):
                section = begins
        if section == "trials" and re.match(r" +1( |$)", theirs):
            trial += 1
        for their, our in zip(_FIGURE.finditer(theirs), _FIGURE.finditer(ours), strict=True):
            column = their.end() + (device == "printer")
            kind = OVERFLOW if "E" in their[0] else _KINDS[section].get(column, INPUT)
            yield FigurePair(device, row, kind, section, trial, their[0], our[0])


def _layout(line: str) -> tuple[str, list[tuple[int, int]]]:
    """Return a line of text with its numbers blanked, and where each has its point and its end."""
    words = _FIGURE.sub(lambda figure: " " * len(figure[0]), line)
    return words, [(line.index(".", at.start()), at.end()) for at in _FIGURE.finditer(line)]
