"""Sorts cards into jobs. With no control cards, a deck is programs in any order, then data."""

import functools
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import filterfalse, takewhile
from typing import Protocol

from emulator.cards import Card, Place
from emulator.decks.assembly import assembly_at
from emulator.decks.statements import LAST_COLUMN, MARGIN, CardRules, without_tabs
from emulator.diagnostics import OptionFix, Report, error, warning

_SUBPROGRAM = re.compile(
    r"(REAL|INTEGER|LOGICAL|COMPLEX|DOUBLEPRECISION)?(SUBROUTINE|FUNCTION)[^=]*|BLOCKDATA"
)
_OPENS_BLOCK = re.compile(r"IF\(.*\)THEN$|DOWHILE\([^=]*$|DO[A-Z]\w*=[^(,]+,")
_WELL_FORMED_SUBPROGRAM = re.compile(r"SUBROUTINE\w{1,6}(\(.*)?|FUNCTION\w{1,6}\(.*")
_SOURCE_AS_DATA = "the cards from here on look like source, but follow END and are taken as data"
# Each machine has a pattern for the control cards that can open a deck, and one for its others.
_CONTROL_CARDS = {
    "1620": (r"\|\|", r"\*"),
    "7090": (r"\$(JOB|EXECUTE|ID|IBSYS|DATE)\b", r"\*"),
    "1130": (r"// *(JOB|FOR|XEQ|DUP|\*)", r"\*(IOCS|ONE|LIST|EXTEND|NAME|STORE|DELETE|\*)"),
    "1401": (r"PARAM[^=]{0,14}$", "(?!)"),
}
_RUN_HERE = ("1620", "7090")


class Step(Protocol):
    """Something that a job's control cards ask for. A machine's monitor may add its own kinds."""

    @property
    def runs(self) -> bool:
        """Whether the step gives the job its program to run."""


class Compilation:
    """The source cards of one program or subprogram, and the options from its * control cards."""

    def __init__(self) -> None:
        self.cards: list[Card] = []
        self.lengths: tuple[int, ...] = ()  # the digits in a mantissa and an integer, from *FANDK
        self.stored_as: str | None = None  # empty for a subprogram, which keeps its own name
        self.options: set[str] = set()
        self.runs = False


class Job:
    """The steps of one job, and the data cards for the program that it runs."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.data: list[Card] = []
        self.is_refused = False  # true if its control cards have an error

    @property
    def compilations(self) -> list[Compilation]:
        """The steps that compile source cards."""
        return [step for step in self.steps if isinstance(step, Compilation)]

    @property
    def runs(self) -> bool:
        """Whether the job runs a program."""
        return any(step.runs for step in self.steps)


class JobReader(ABC):
    """Sorts a stack of cards into jobs. Each machine adds its own monitor's cards."""

    machine: str

    def __init__(self, cards: list[Card], rules: CardRules, report: Report) -> None:
        self.rules = rules
        self.report = report
        self.position = 0
        self._is_for_another_machine = False
        self.cards = self._without_others_cards(cards)

    def jobs(self) -> list[Job]:
        """Read all the cards, and return the jobs that have something to do."""
        jobs = [job for job in self._jobs() if job.steps or job.is_refused]
        for job in jobs:
            job.is_refused |= self._is_for_another_machine
        return jobs

    @abstractmethod
    def _jobs(self) -> list[Job]: ...

    @abstractmethod
    def outcome(self, stored: Sequence[str]) -> str:
        """Return words for what the deck did, if its monitor cards run nothing, or else "".

        `stored` is the names of the programs that the deck stored.
        """

    @classmethod
    def as_data(cls, cards: Sequence[Card]) -> list[Card]:
        """Return the cards of a separate data file, up to the first monitor card."""
        return list(takewhile(lambda card: not cls.is_monitor_card(card), cards))

    def _without_others_cards(self, cards: list[Card]) -> list[Card]:
        """Remove and report another machine's control cards, if the deck opens with one."""
        opening = next((card.text for card in cards if not card.is_blank), "")
        for machine, (first, others) in _CONTROL_CARDS.items():
            if machine != self.machine and re.match(first, opening):
                theirs = [card for card in cards if re.match(f"{first}|{others}", card.text)]
                words = f"this control card is the IBM {machine}'s"
                if machine in _RUN_HERE:
                    self._is_for_another_machine = True
                    fix = f"run the deck with fortran{machine}"
                    self.report(error(Place(theirs[0]), words, fix=fix))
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
        """Return whether this is a monitor's control card, which ends any source or data."""

    @abstractmethod
    def _note_option(self, card: Card, unit: Compilation) -> None:
        """Apply a * control card to `unit`, the program whose source follows it."""

    def _bare_job(self) -> Job:
        """Read a job that has no monitor cards: programs in any order, and then data."""
        job = Job()
        units: list[Compilation] = []
        while opening := self._first_statement():
            has_main = any(unit.runs for unit in units)
            if self._refuses_assembly(could_be_data=has_main):
                job.is_refused = True
            elif has_main and not self._opens_program(opening):
                break
            else:
                units.append(self._program(opening))
        for unit in units:
            unit.runs &= not job.is_refused  # or the routine would be reported again as missing
        job.steps += sorted(units, key=lambda unit: unit.runs)
        rest = self._up_to_monitor_card()
        if job.runs:
            job.data = self._without_source_leftovers(rest, units[-1].cards[-1].path)
            self._warn_of_source_in(job.data)
        return job

    def _refuses_assembly(self, could_be_data: bool) -> bool:
        """If an assembly routine comes next, report an error, skip it and return True.

        Where the cards `could_be_data`, only a routine with an ENTRY is recognised.
        """
        routine = assembly_at(self._ahead())
        if routine is None or (could_be_data and not routine.entries):
            return False
        self.report(routine.refusal())
        self.position += len(routine.cards)
        return True

    def _program(self, opening: Card) -> Compilation:
        unit = self._compilation(opening)
        unit.runs = _SUBPROGRAM.fullmatch(self.rules.join([opening]).text) is None
        if not unit.runs:
            unit.stored_as = ""
        return unit

    def _ahead(self) -> Iterator[Card]:
        """Yield the cards from here to the next monitor card."""
        cards = map(self.cards.__getitem__, range(self.position, len(self.cards)))
        return takewhile(lambda card: not self.is_monitor_card(card), cards)

    def _first_statement(self) -> Card | None:
        unskipped = filterfalse(self.rules.is_skipped, self._ahead())
        return next((without_tabs(card) for card in unskipped if card.text[:1] != "*"), None)

    def _opens_program(self, card: Card) -> bool:
        """Return whether a card begins a subprogram, and is not data such as FUNCTION TABLE."""
        text = self.rules.join([card]).text
        if not _SUBPROGRAM.fullmatch(text):
            return False
        return self._is_header(card) or self.position < self._last_return

    @functools.cached_property
    def _last_return(self) -> int:
        return max((n for n, card in enumerate(self.cards) if self._is_return(card)), default=-1)

    def _warn_of_source_in(self, data: list[Card]) -> None:
        ends = (n for n, card in enumerate(data) if card.text[:LAST_COLUMN].strip() == "END")
        end = next((n for n in ends if data[n].text[0] in " \t"), None)
        if end is None:
            return
        cards = [without_tabs(card) for card in data[:end] if not self.rules.is_skipped(card)]
        if header := next(filter(self._is_header, cards), None):
            message = f"this subprogram is taken as data, which began at {cards[0].where}"
            fix = OptionFix(
                "give it by {}", "--data", otherwise="put the data after all the source"
            )
            self.report(warning(Place(header), message, fix=fix))
        elif any("=" in card.text or "FORMAT" in card.text for card in cards):
            advice = "a job has one main program; begin any other with SUBROUTINE or FUNCTION"
            self.report(warning(Place(cards[0]), _SOURCE_AS_DATA, fix=advice))

    def _compilation(self, opening: Card) -> Compilation:
        """Read one program's * cards and source, up to its END."""
        unit = Compilation()
        has_blocks = False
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
        fix = "add END; without it, no data can follow in the same file"
        self.report(warning(Place(last), message, fix=fix))
        unit.cards.append(Card(last.path, last.line + 1, "      END", "      END"))
        return unit

    def _file_ends(self, unit: Compilation) -> bool:
        """Return whether `unit` has begun, and the next statement is SUBROUTINE or FUNCTION.

        This is asked between two files, where it means that `unit` lacks its END.
        """
        opening = self._first_statement()
        has_begun = not all(map(self.rules.is_skipped, unit.cards))
        return bool(opening and self._is_header(opening) and has_begun)

    def _up_to_monitor_card(self) -> list[Card]:
        cards = list(self._ahead())
        self.position += len(cards)
        return cards

    def _is_header(self, card: Card) -> bool:
        """Return whether this is certainly a SUBROUTINE or FUNCTION statement."""
        if card.text[:MARGIN].strip() or "=" in card.text[:LAST_COLUMN]:
            return False
        return _WELL_FORMED_SUBPROGRAM.fullmatch(self.rules.join([card]).text) is not None

    def _is_return(self, card: Card) -> bool:
        return "U" in card.text and self.rules.join([without_tabs(card)]).text == "RETURN"

    def _opens_block(self, card: Card) -> bool:
        is_first_card = not self.rules.is_skipped(card) and not self.rules.is_continuation(card)
        return is_first_card and _OPENS_BLOCK.match(self.rules.join([card]).text) is not None

    def _without_source_leftovers(self, data: list[Card], source_path: str) -> list[Card]:
        """Return the data without the blank lines and comments that end the source file.

        They are dropped only if the data goes on in another file.
        """
        for index, card in enumerate(data):
            if card.path != source_path:
                return data[index:]
            if not self.rules.is_skipped(card):
                break
        return data
