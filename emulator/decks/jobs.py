"""Sorts a stack of cards into jobs, by its Monitor cards or, lacking those, by its END cards."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

from emulator.arithmetic.numbers import INTEGER_DIGITS, MANTISSA_DIGITS, Precision
from emulator.cards import MONITOR_MARK, Card, Place
from emulator.decks.reading import is_cold_start
from emulator.decks.statements import (
    LAST_COLUMN,
    MARGIN,
    is_continuation,
    is_end,
    is_skipped,
    join,
    without_tabs,
)
from emulator.diagnostics import Diagnostic, error, warning

_SUBPROGRAM = re.compile(
    r"(REAL|INTEGER|LOGICAL|COMPLEX|DOUBLEPRECISION)?(SUBROUTINE|FUNCTION)[^=]*|BLOCKDATA"
)
_OPENS_BLOCK = re.compile(r"IF\(.*\)THEN$|DOWHILE\([^=]*$|DO[A-Z]\w*=[^(,]+,")
_WELL_FORMED_SUBPROGRAM = re.compile(r"SUBROUTINE\w{1,6}(\(.*)?|FUNCTION\w{1,6}\(.*")
_CARDS_WITHOUT_EFFECT = ("**", "*LIST", "*ALL", "*PSTSN", "*POBJP", "*LOCAL", "*DATA")


class Compilation:
    """One program or subprogram's cards, and what its * cards ask for."""

    def __init__(self) -> None:
        self.cards: list[Card] = []
        self.precision: Precision | None = None
        self.stored_as: str | None = None
        self.traces_arithmetic = False
        self.traces_if = False
        self.runs = False


class Deletion(NamedTuple):
    name: str


class Execution(NamedTuple):
    name: str
    card: Card


class Job:
    def __init__(self) -> None:
        self.steps: list[Compilation | Deletion | Execution] = []
        self.data: list[Card] = []

    @property
    def runs(self) -> bool:
        return any(
            isinstance(step, Execution) or (isinstance(step, Compilation) and step.runs)
            for step in self.steps
        )


def read_jobs(cards: list[Card], report: Callable[[Diagnostic], None]) -> list[Job]:
    return _JobReader(cards, report).jobs()


class _JobReader:
    def __init__(self, cards: list[Card], report: Callable[[Diagnostic], None]) -> None:
        self.cards, self.report = cards, report
        self.position = 0

    def jobs(self) -> list[Job]:
        jobs = [self._bare_job()]
        closed = jobs[0].runs
        while self.position < len(self.cards):
            card = self.cards[self.position]
            self.position += 1
            name = card.text[2:6].rstrip()
            if name.startswith("JOB"):
                jobs.append(Job())
                closed = False
            elif name.startswith(MONITOR_MARK):
                closed = True
            elif not closed:
                closed = self._obey(name, card, jobs[-1])
            elif name.startswith(("FOR", "XEQ", "DUP")):
                message = "the job has ended, so this card and those after it are skipped"
                self.report(warning(Place(card), message, fix="put a ||JOB card before it"))
                self._up_to_monitor_card()
            self._pass_over(self._up_to_monitor_card())
        return [job for job in jobs if job.steps]

    def _obey(self, name: str, card: Card, job: Job) -> bool:
        """Act on a Monitor card, and say whether it has given the job its one program to run."""
        if name in ("FOR", "FORX"):
            compilation = self._compilation(card)
            compilation.runs = name == "FORX"
            job.steps.append(compilation)
        elif name in ("XEQ", "XEQS"):
            job.steps.append(Execution(card.text[6:12].strip(), card))
        elif name == "DUP":
            for order in self._up_to_monitor_card():
                if order.text.startswith("*DELET"):
                    job.steps.append(Deletion(order.text[6:12].strip()))
                elif order.text.startswith("*"):
                    self.report(warning(Place(order), "of the DUP cards, only *DELET is obeyed"))
        elif name.startswith("SPS"):
            self.report(error(Place(card), "this is an SPS assembly; only FORTRAN II-D is run"))
            self._up_to_monitor_card()
        if name in ("FORX", "XEQ", "XEQS"):
            job.data = self._up_to_monitor_card()
            return True
        return False

    def _bare_job(self) -> Job:
        """Programs in any order and then data, with no Monitor card before them."""
        job = Job()
        units: list[Compilation] = []
        while opening := self._first_statement():
            is_subprogram = _SUBPROGRAM.fullmatch(join([opening]).text) is not None
            if any(unit.runs for unit in units) and not self._opens_subprogram(opening):
                break
            unit = self._compilation(opening)
            unit.runs = not is_subprogram
            if is_subprogram:
                unit.stored_as = ""
            units.append(unit)
        # With no Monitor cards the deck is one program, so one *FANDK serves all its parts.
        precision = next((unit.precision for unit in units if unit.precision), None)
        for unit in units:
            unit.precision = unit.precision or precision
        job.steps += sorted(units, key=lambda unit: unit.runs)
        rest = self._up_to_monitor_card()
        if job.runs:
            job.data = _without_source_leftovers(rest, units[-1].cards[-1].path)
            self._question_programs_in(job.data)
        return job

    def _first_statement(self) -> Card | None:
        for index in range(self.position, len(self.cards)):
            card = self.cards[index]
            if card.is_monitor_card:
                break
            if not is_skipped(card) and not card.text.startswith("*"):
                return without_tabs(card)
        return None

    def _opens_subprogram(self, card: Card) -> bool:
        """Tell a subprogram from a data card such as the title FUNCTION TABLE."""
        text = join([card]).text
        if not _SUBPROGRAM.fullmatch(text):
            return False
        return _is_header(card) or self.position < self._last_return

    @functools.cached_property
    def _last_return(self) -> int:
        found = (n for n, card in enumerate(self.cards) if "U" in card.text and _is_return(card))
        return max(found, default=-1)

    def _question_programs_in(self, data: list[Card]) -> None:
        ends = (n for n, card in enumerate(data) if card.text[:LAST_COLUMN].strip() == "END")
        end = next((n for n in ends if data[n].text[0] in " \t"), None)
        if end is None:
            return
        cards = [without_tabs(card) for card in data[:end] if not is_skipped(card)]
        if header := next(filter(_is_header, cards), None):
            message = (
                f"this subprogram is taken as data, which began at {cards[0].path}:{cards[0].line}"
            )
            fix = "put the data after all the source, or give it by --data"
            self.report(warning(Place(header), message, fix=fix))
        elif any("=" in card.text or "FORMAT" in card.text for card in cards):
            message = (
                "the cards from here on look like source, but follow END and are taken as data"
            )
            fix = "a job has one main program; begin any other with SUBROUTINE or FUNCTION"
            self.report(warning(Place(cards[0]), message, fix=fix))

    def _compilation(self, opening: Card) -> Compilation:
        unit, has_blocks = Compilation(), False
        while self.position < len(self.cards) and not self.cards[self.position].is_monitor_card:
            card = without_tabs(self.cards[self.position])
            if unit.cards and card.path != unit.cards[-1].path and self._file_ends(unit):
                break
            self.position += 1
            if card.text.startswith("*") and not unit.cards:
                self._note_option(card, unit)
            elif unit.cards or not card.is_blank:
                unit.cards.append(card)
                if is_end(card):
                    # 1620: END IF is END. After a block's opening the job has failed anyway, so
                    # reading on costs nothing, and finds the other errors.
                    closes_block = join([card]).text in ("ENDIF", "ENDDO")
                    has_blocks = closes_block and (has_blocks or any(map(_opens_block, unit.cards)))
                    if not has_blocks:
                        return unit
        last = next((card for card in reversed(unit.cards) if not card.is_blank), opening)
        message = "the source stops without an END card, so one is supplied"
        self.report(warning(Place(last), message, fix="add END; until then, give data by --data"))
        unit.cards.append(Card(last.path, last.line + 1, "      END", "      END"))
        return unit

    def _file_ends(self, unit: Compilation) -> bool:
        """Whether the next file opens a subprogram, and so cannot be more of this unit."""
        opening = self._first_statement()
        return bool(opening and _is_header(opening)) and not all(map(is_skipped, unit.cards))

    def _note_option(self, card: Card, unit: Compilation) -> None:
        text = card.text
        if text.startswith("*FANDK"):
            unit.precision = self._precision(card, unit.precision or Precision())
        elif text.startswith("*LDISK"):
            unit.stored_as = text[6:12].strip()
        elif text.startswith("*ARITH"):
            unit.traces_arithmetic = True
        elif text.startswith("*IF"):
            unit.traces_if = True
        elif not text.startswith(_CARDS_WITHOUT_EFFECT):
            message = "the compiler has no such * card, and passes it over"
            self.report(warning(Place(card), message, fix="for a comment, put a C in column 1"))

    def _precision(self, card: Card, precision: Precision) -> Precision:
        mantissa, integer = (
            int(digits) if re.fullmatch("[0-9]{2}", digits) else 0
            for digits in (card.text[6:8], card.text[8:10])
        )
        # 1620: a good mantissa length is kept even when the integer length after it is bad.
        if mantissa in MANTISSA_DIGITS:
            precision = precision._replace(mantissa=mantissa)
            if integer in INTEGER_DIGITS:
                return precision._replace(integer=integer)
        self.report(
            warning(
                Place(card, 9 if mantissa in MANTISSA_DIGITS else 7),
                f"a length is out of range, so reals have {precision.mantissa} digits"
                f" and integers {precision.integer}",
                "ERROR, F OR K OUTSIDE RANGE",
                "punch 02 to 28 in columns 7-8 and 04 to 10 in columns 9-10, as in *FANDK1206",
            )
        )
        return precision

    def _up_to_monitor_card(self) -> list[Card]:
        start = self.position
        while self.position < len(self.cards) and not self.cards[self.position].is_monitor_card:
            self.position += 1
        return self.cards[start : self.position]

    def _pass_over(self, cards: list[Card]) -> None:
        for card in cards:
            if not is_skipped(card) and not is_cold_start(card):
                message = "the Monitor skips this card, and any others up to the next || card"
                fix = "data follows the END of a ||FORX program; each subprogram needs a ||FOR card"
                self.report(warning(Place(card), message, fix=fix))
                return


def _is_header(card: Card) -> bool:
    """Whether this is beyond doubt a SUBROUTINE or FUNCTION statement."""
    if card.text[:MARGIN].strip() or "=" in card.text[:LAST_COLUMN]:
        return False
    return _WELL_FORMED_SUBPROGRAM.fullmatch(join([card]).text) is not None


def _is_return(card: Card) -> bool:
    return join([without_tabs(card)]).text == "RETURN"


def _opens_block(card: Card) -> bool:
    is_first_card = not is_skipped(card) and not is_continuation(card)
    return is_first_card and _OPENS_BLOCK.match(join([card]).text) is not None


def _without_source_leftovers(data: list[Card], source_path: str) -> list[Card]:
    """Blank lines and comments that only finish a source file are not the next file's data."""
    for index, card in enumerate(data):
        if card.path != source_path:
            return data[index:]
        if not is_skipped(card):
            break
    return data
