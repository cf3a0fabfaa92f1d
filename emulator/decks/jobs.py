"""Jobs, and the reading of a deck that has no control cards: programs in any order, then data."""

import functools
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import filterfalse, takewhile
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.decks.statements import LAST_COLUMN, MARGIN, CardRules, without_tabs
from emulator.diagnostics import Diagnostic, Report, warning

_SUBPROGRAM = re.compile(
    r"(REAL|INTEGER|LOGICAL|COMPLEX|DOUBLEPRECISION)?(SUBROUTINE|FUNCTION)[^=]*|BLOCKDATA"
)
_OPENS_BLOCK = re.compile(r"IF\(.*\)THEN$|DOWHILE\([^=]*$|DO[A-Z]\w*=[^(,]+,")
_WELL_FORMED_SUBPROGRAM = re.compile(r"SUBROUTINE\w{1,6}(\(.*)?|FUNCTION\w{1,6}\(.*")
_SOURCE_AS_DATA = "the cards from here on look like source, but follow END and are taken as data"
# For each machine, the control cards that can open a deck, and the others.
_CONTROL_CARDS = {
    "1620": (r"\|\|", r"\*"),
    "7090": (r"\$(JOB|EXECUTE|ID|IBSYS|DATE)\b", r"\*"),
    "1130": (r"// *(JOB|FOR|XEQ|DUP|\*)", r"\*(IOCS|ONE|LIST|EXTEND|NAME|STORE|DELETE|\*)"),
    "1401": (r"PARAM[^=]{0,14}$", "(?!)"),
}
_RUN_HERE = ("1620", "7090")


class Compilation:
    """One program or subprogram's cards, and what its * cards ask for."""

    def __init__(self) -> None:
        self.cards: list[Card] = []
        self.lengths: tuple[int, ...] = ()  # of its numbers
        self.stored_as: str | None = None
        self.options: set[str] = set()
        self.runs = False


class Deletion(NamedTuple):
    name: str
    runs: bool = False


class Execution(NamedTuple):
    name: str
    card: Card
    runs: bool = True


class Job:
    def __init__(self) -> None:
        self.steps: list[Compilation | Deletion | Execution] = []
        self.data: list[Card] = []
        self.is_refused = False  # for an error in its control cards

    @property
    def compilations(self) -> list[Compilation]:
        return [step for step in self.steps if isinstance(step, Compilation)]

    @property
    def runs(self) -> bool:
        return any(step.runs for step in self.steps)


class JobReader(ABC):
    """Sorts a stack of cards into jobs. Each machine adds its own monitor's cards."""

    machine: str

    def __init__(self, cards: list[Card], rules: CardRules, report: Report) -> None:
        self.rules, self.report = rules, report
        self.position = 0
        self._is_for_another_machine = False
        self.cards = self._without_others_cards(cards)

    def jobs(self) -> list[Job]:
        jobs = [job for job in self._jobs() if job.steps]
        for job in jobs:
            job.is_refused |= self._is_for_another_machine
        return jobs

    @abstractmethod
    def _jobs(self) -> list[Job]: ...

    @abstractmethod
    def outcome(self, stored: Sequence[str]) -> str:
        """What has been done for a deck whose monitor cards run nothing. Empty if it has none."""

    @classmethod
    def as_data(cls, cards: Sequence[Card]) -> list[Card]:
        """As many of a separate file's cards as a program could read."""
        return list(takewhile(lambda card: not cls.is_monitor_card(card), cards))

    def _without_others_cards(self, cards: list[Card]) -> list[Card]:
        """Take out the control cards of another machine, if the deck opens with one."""
        opening = next((card.text for card in cards if not card.is_blank), "")
        for machine, (first, others) in _CONTROL_CARDS.items():
            if machine != self.machine and re.match(first, opening):
                theirs = [card for card in cards if re.match(f"{first}|{others}", card.text)]
                words = f"this control card is the IBM {machine}'s"
                if machine in _RUN_HERE:
                    self._is_for_another_machine = True
                    fix = f"run the deck with fortran{machine}"
                    self.report(Diagnostic("error", Place(theirs[0]), words, fix=fix))
                else:
                    more = f", as are {len(theirs) - 1} more" * (len(theirs) > 1)
                    message = f"{words}, and is passed over{more}"
                    fix = f"the digits here are the {self.machine}'s"
                    fix += f", and may not be the {machine}'s"
                    self.report(warning(Place(theirs[0]), message, fix=fix))
                unwanted = set(theirs)
                return [card for card in cards if card not in unwanted]
        return cards

    @staticmethod
    @abstractmethod
    def is_monitor_card(card: Card) -> bool:
        """Whether the card ends the source or the data before it."""

    @abstractmethod
    def _note_option(self, card: Card, unit: Compilation) -> None:
        """Act on a * card that stands before a program."""

    def _bare_job(self) -> Job:
        """Programs in any order and then data, with no monitor card before them."""
        job = Job()
        units: list[Compilation] = []
        while opening := self._first_statement():
            if any(unit.runs for unit in units) and not self._opens_program(opening):
                break
            units.append(self._program(opening))
        job.steps += sorted(units, key=lambda unit: unit.runs)
        rest = self._up_to_monitor_card()
        if job.runs:
            job.data = self._without_source_leftovers(rest, units[-1].cards[-1].path)
            self._question_programs_in(job.data)
        return job

    def _program(self, opening: Card) -> Compilation:
        unit = self._compilation(opening)
        unit.runs = _SUBPROGRAM.fullmatch(self.rules.join([opening]).text) is None
        if not unit.runs:
            unit.stored_as = ""
        return unit

    def _ahead(self) -> Iterator[Card]:
        """The cards from here to the next monitor card."""
        cards = map(self.cards.__getitem__, range(self.position, len(self.cards)))
        return takewhile(lambda card: not self.is_monitor_card(card), cards)

    def _first_statement(self) -> Card | None:
        unskipped = filterfalse(self.rules.is_skipped, self._ahead())
        return next((without_tabs(card) for card in unskipped if card.text[:1] != "*"), None)

    def _opens_program(self, card: Card) -> bool:
        """Tell a subprogram from a data card such as the title FUNCTION TABLE."""
        text = self.rules.join([card]).text
        if not _SUBPROGRAM.fullmatch(text):
            return False
        return self._is_header(card) or self.position < self._last_return

    @functools.cached_property
    def _last_return(self) -> int:
        return max((n for n, card in enumerate(self.cards) if self._is_return(card)), default=-1)

    def _question_programs_in(self, data: list[Card]) -> None:
        ends = (n for n, card in enumerate(data) if card.text[:LAST_COLUMN].strip() == "END")
        end = next((n for n in ends if data[n].text[0] in " \t"), None)
        if end is None:
            return
        cards = [without_tabs(card) for card in data[:end] if not self.rules.is_skipped(card)]
        if header := next(filter(self._is_header, cards), None):
            message = f"this subprogram is taken as data, which began at {cards[0].where}"
            fix = "put the data after all the source, or give it by --data"
            self.report(warning(Place(header), message, fix=fix))
        elif any("=" in card.text or "FORMAT" in card.text for card in cards):
            fix = "a job has one main program; begin any other with SUBROUTINE or FUNCTION"
            self.report(warning(Place(cards[0]), _SOURCE_AS_DATA, fix=fix))

    def _compilation(self, opening: Card) -> Compilation:
        unit, has_blocks = Compilation(), False
        for card in map(without_tabs, self._ahead()):
            if unit.cards and card.path != unit.cards[-1].path and self._file_ends(unit):
                break
            self.position += 1
            if card.text.startswith("*") and not unit.cards:
                self._note_option(card, unit)
            elif unit.cards or not card.is_blank:
                unit.cards.append(card)
                if self.rules.is_end(card):
                    # END IF may pass for END. After a block's opening the job has failed anyway, so
                    # reading on costs nothing, and finds the other errors.
                    closes_block = self.rules.join([card]).text in ("ENDIF", "ENDDO")
                    if closes_block and not has_blocks:
                        has_blocks = any(map(self._opens_block, unit.cards))
                    if not (closes_block and has_blocks):
                        return unit
        last = next((card for card in reversed(unit.cards) if not card.is_blank), opening)
        message = "the source stops without an END card, so one is supplied"
        fix = "add END; without it, data must come by --data"
        self.report(warning(Place(last), message, fix=fix))
        unit.cards.append(Card(last.path, last.line + 1, "      END", "      END"))
        return unit

    def _file_ends(self, unit: Compilation) -> bool:
        """Whether the next file opens a subprogram, and so cannot be more of this unit."""
        opening = self._first_statement()
        has_begun = not all(map(self.rules.is_skipped, unit.cards))
        return bool(opening and self._is_header(opening) and has_begun)

    def _up_to_monitor_card(self) -> list[Card]:
        cards = list(self._ahead())
        self.position += len(cards)
        return cards

    def _is_header(self, card: Card) -> bool:
        """Whether this is beyond doubt a SUBROUTINE or FUNCTION statement."""
        if card.text[:MARGIN].strip() or "=" in card.text[:LAST_COLUMN]:
            return False
        return _WELL_FORMED_SUBPROGRAM.fullmatch(self.rules.join([card]).text) is not None

    def _is_return(self, card: Card) -> bool:
        return "U" in card.text and self.rules.join([without_tabs(card)]).text == "RETURN"

    def _opens_block(self, card: Card) -> bool:
        is_first_card = not self.rules.is_skipped(card) and not self.rules.is_continuation(card)
        return is_first_card and _OPENS_BLOCK.match(self.rules.join([card]).text) is not None

    def _without_source_leftovers(self, data: list[Card], source_path: str) -> list[Card]:
        """Blank lines and comments that only finish a source file are not the next file's data."""
        for index, card in enumerate(data):
            if card.path != source_path:
                return data[index:]
            if not self.rules.is_skipped(card):
                break
        return data
