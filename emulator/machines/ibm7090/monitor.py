"""The cards of IBSYS, which begin with $, and of the FORTRAN Monitor, which begin with *."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile, zip_longest

from emulator.cards import Card, Place
from emulator.decks.assembly import assembly_at, how_to_replace
from emulator.decks.jobs import Compilation, Job, JobReader
from emulator.decks.media import is_end_of_file
from emulator.decks.statements import LAST_COLUMN, without_tabs
from emulator.diagnostics import error, warning

_STATEMENT = re.compile(r"[ 0-9BDFI][ 0-9]{4}[ 0] *[A-Z]")
_IBSYS_CARD = re.compile(r"\$(JOB|EXECUTE|ID|IBSYS|DATE|STOP|EOF)\b")
_ENDS_A_JOB = re.compile(r"\$(JOB|IBSYS|STOP|EOF)\b")


def _request(card: Card) -> str:
    """Return the text of a * control card without the * and blanks, or "" for any other card."""
    return "".join(card.text[1:LAST_COLUMN].split()) if card.text.startswith("*") else ""


class MonitorReader(JobReader):
    """Sorts cards into jobs as IBSYS and the FORTRAN Monitor did."""

    machine = "7090"
    _only_compiles = False

    @staticmethod
    def is_monitor_card(card: Card) -> bool:
        is_request = re.fullmatch(r"DATA|FAP|CHAIN\(.*", _request(card))
        return bool(is_request or _IBSYS_CARD.match(card.text))

    @classmethod
    def as_data(cls, cards: Sequence[Card]) -> list[Card]:
        """Return the cards up to an end-of-file card, even those that begin with * or $.

        The file may begin with * DATA.
        """
        data = cards[1:] if cards and _request(cards[0]) == "DATA" else cards
        return list(takewhile(lambda card: not is_end_of_file(card), data))

    def outcome(self, stored: Sequence[str]) -> str:
        return "compiled, and ran nothing, since this $JOB has no * XEQ card" * self._only_compiles

    def _jobs(self) -> list[Job]:
        jobs = []
        for number, cards in enumerate(self._cards_of_each_job()):
            if number and not any(map(self.rules.is_end, map(without_tabs, cards))):
                self._warn_of_unread(cards)
                continue
            reader = MonitorReader(cards, self.rules, self.report)
            jobs.append(reader._job())
            jobs[-1].is_refused |= reader._is_for_another_machine
            self._only_compiles |= reader._only_compiles
        return jobs

    def _cards_of_each_job(self) -> Iterator[list[Card]]:
        """Split the stack at each end-of-file card, and wherever IBSYS takes over again."""
        job: list[Card] = []
        is_under_ibsys = False
        has_source = False
        for card, following in zip_longest(self.cards, self.cards[1:]):
            if is_mark := is_end_of_file(card):
                # Outside IBSYS, this card at the end of a file ends only that file.
                ends_job = is_under_ibsys or bool(following and following.path == card.path)
            else:
                ends_job = is_under_ibsys and bool(_ENDS_A_JOB.match(card.text))
            if ends_job and has_source:
                yield job
                job = []
                has_source = False
            if not is_mark:
                job.append(card)
            if not has_source and _IBSYS_CARD.match(card.text):
                is_under_ibsys = True
            elif not has_source and not is_mark:
                has_source = not self.rules.is_skipped(card)
        yield job

    def _warn_of_unread(self, cards: list[Card]) -> None:
        """Warn of cards that follow the end of a job and are no job themselves."""
        for card in cards:
            if not card.is_blank and not card.text.startswith("$"):
                message = "the job has ended, so this card and those after it are not read"
                fix = "put the data before the card that ends the job"
                self.report(warning(Place(card), message, fix=fix))
                return

    def _job(self) -> Job:
        """Read the cards of one job."""
        job = Job()
        units: list[Compilation] = []
        data_card = next((card for card in self.cards if _request(card) == "DATA"), None)
        has_assembly = False
        while self.position < len(self.cards):
            card = self.cards[self.position]
            opening = self._first_statement()
            expects_source = data_card or not any(unit.runs for unit in units)
            if opening and self._refuses_assembly(could_be_data=not expects_source):
                has_assembly = True
            elif opening and (expects_source or self._opens_program(opening)):
                units.append(self._program(opening))
            elif opening or card is data_card or (not expects_source and self._may_be_data()):
                rest = self.cards[self.position :]
                if data_card:
                    job.data = rest[1:]
                else:
                    job.data = self._without_source_leftovers(rest, units[-1].cards[-1].path)
                    self._warn_of_source_in(job.data)
                break
            elif not self.is_monitor_card(card):
                self._up_to_monitor_card()
            else:
                self.position += 1
                has_assembly |= _request(card) == "FAP"
                job.is_refused |= self._refuses(card)
        job.is_refused |= has_assembly

        source = self.cards[: self.position]
        is_job = any(card.text.startswith("$JOB") for card in source)
        self._only_compiles = is_job and "XEQ" not in map(_request, source)
        mains = [unit for unit in units if unit.runs]
        for unused in mains[:-1]:
            place = Place(next(card for card in unused.cards if not self.rules.is_skipped(card)))
            self.report(warning(place, "a later main program takes the place of this one"))
        # A job with assembly is not loaded, or its routine would be reported again as missing.
        for unit in mains if self._only_compiles or has_assembly else mains[:-1]:
            unit.runs = False
        job.steps += sorted(units, key=lambda unit: unit.runs)
        return job

    def _may_be_data(self) -> bool:
        """Return whether the cards ahead end the job and hold text, though none is a statement.

        Such cards may be data that begins with C, or has nothing before column 73.
        """
        cards = list(self._ahead())
        is_last = self.position + len(cards) == len(self.cards)
        return is_last and any(not card.is_blank and card.text[0] != "*" for card in cards)

    def _note_option(self, card: Card, unit: Compilation) -> None:
        if card.text.startswith(("*FANDK", "*LDISK")):
            message = "this is a card of the IBM 1620's compiler, and the 7090 takes it as a remark"
            self.report(warning(Place(card), message, fix="for its digits, run fortran1620"))

    def _opens_program(self, card: Card) -> bool:
        """Return whether a card begins a subprogram or a second main program, and is not data."""
        if super()._opens_program(card):
            return True
        has_formula = False
        for later in map(without_tabs, self.cards[self.position :]):
            if self.rules.is_end(later):
                return has_formula
            if not (self.rules.is_skipped(later) or self.rules.is_continuation(later)):
                if not _STATEMENT.match(later.text):
                    return False
                has_formula |= "=" in later.text or "FORMAT" in later.text
        return False

    def _refuses(self, card: Card) -> bool:
        """Report an error and return True if a control card asks for FAP, CHAIN or another system.

        After * FAP, also skip the assembly routine.
        """
        fix = None
        if _request(card) == "FAP":
            message = "FAP is the assembly language, and only FORTRAN is run here"
            routine = assembly_at(self._ahead())
            fix = how_to_replace(routine.entries if routine else [])
            later = range(self.position, len(self.cards))
            ends = (n for n in later if re.match(r".{6} +END\b", self.cards[n].text))
            self.position = next(ends, len(self.cards) - 1) + 1
        elif _request(card).startswith("CHAIN("):
            message = "CHAIN jobs are not run here"
            fix = "make each link a SUBROUTINE"
        elif (system := re.match(r"\$EXECUTE +(\w+)", card.text)) and system[1] != "FORTRAN":
            message = f"this job is for {system[1]}, and only FORTRAN II is run here"
        else:
            return False
        self.report(error(Place(card), message, fix=fix))
        return True
