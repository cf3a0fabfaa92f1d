"""The cards of Monitor I: those that begin with two record marks, and the compiler's * cards."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from emulator.cards import MONITOR_MARK, Card, Place
from emulator.decks.jobs import Compilation, Job, JobReader
from emulator.decks.reading import is_cold_start
from emulator.diagnostics import error, warning
from emulator.machines.ibm1620 import errors
from emulator.machines.ibm1620.numbers import INTEGER_DIGITS, MANTISSA_DIGITS, Precision

ARITHMETIC_TRACE = "*ARITHMETIC TRACE"
IF_TRACE = "*IF TRACE"
_CARDS_WITHOUT_EFFECT = ("**", "*LIST", "*ALL", "*PSTSN", "*POBJP", "*LOCAL", "*DATA")


class Deletion(NamedTuple):
    """A *DELET card, which removes a stored program from the disk."""

    name: str
    runs: bool = False


class Execution(NamedTuple):
    """An ||XEQS card, which runs a stored program."""

    name: str
    card: Card
    runs: bool = True


class MonitorReader(JobReader):
    """Sorts cards into jobs as Monitor I did."""

    machine = "1620"
    _first_lengths: tuple[int, ...] = ()

    @staticmethod
    def is_monitor_card(card: Card) -> bool:
        return card.is_monitor_card

    def outcome(self, stored: Sequence[str]) -> str:
        if not any(card.is_monitor_card for card in self.cards):
            return ""
        done = f"stored {', '.join(stored)}" if stored else "compiled"
        return (
            f"{done}, and ran nothing, since no ||FORX or ||XEQS card asks for a run;"
            " nothing is kept afterwards, so stack this deck before the one that needs it"
        )

    def _jobs(self) -> list[Job]:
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
        return jobs

    def _obey(self, name: str, card: Card, job: Job) -> bool:
        """Add a Monitor card's steps to the job. Return True if the card runs a program.

        `name` is the word on the card, such as FORX. The source or data after the card is read too.
        """
        if name in ("FOR", "FORX"):
            compilation = self._compilation(card)
            compilation.runs = name == "FORX"
            job.steps.append(compilation)
        elif name in ("XEQ", "XEQS"):
            job.steps.append(Execution(card.text[6:12].strip(), card))
        elif name == "DUP":
            for request in self._up_to_monitor_card():
                if request.text.startswith("*DELET"):
                    job.steps.append(Deletion(request.text[6:12].strip()))
                elif request.text.startswith("*"):
                    self.report(warning(Place(request), "of the DUP cards, only *DELET is obeyed"))
        elif name.startswith("SPS"):
            self.report(error(Place(card), "this is an SPS assembly; only FORTRAN II-D is run"))
            self._up_to_monitor_card()
        if name in ("FORX", "XEQ", "XEQS"):
            job.data = self._up_to_monitor_card()
            return True
        return False

    def _bare_job(self) -> Job:
        """Read a job that has no Monitor cards. Its first *FANDK applies to all its subprograms."""
        job = super()._bare_job()
        for unit in job.compilations:
            unit.lengths = unit.lengths or self._first_lengths
        return job

    def _note_option(self, card: Card, unit: Compilation) -> None:
        text = card.text
        if text.startswith("*FANDK"):
            precision = self._precision(card, Precision(*unit.lengths))
            unit.lengths = precision.mantissa, precision.integer
            self._first_lengths = self._first_lengths or unit.lengths
        elif text.startswith("*LDISK"):
            unit.stored_as = text[6:12].strip()
        elif text.startswith("*ARITH"):
            unit.options.add(ARITHMETIC_TRACE)
        elif text.startswith("*IF"):
            unit.options.add(IF_TRACE)
        elif re.match(r"\* {5,}(XEQ|LABEL|LIST8?|CARDS|ID)\b", text):
            message = "this is a card of the IBM 7090's monitor, and the 1620 passes it over"
            self.report(warning(Place(card), message, fix="for its digits, run fortran7090"))
        elif not text.startswith(_CARDS_WITHOUT_EFFECT):
            message = "the compiler has no such * card, and passes it over"
            self.report(warning(Place(card), message, fix="for a comment, put a C in column 1"))

    def _precision(self, card: Card, precision: Precision) -> Precision:
        """Return the digits of reals and integers after a *FANDK card, given those before it.

        A value that is out of range is ignored, with a warning.
        """
        mantissa, integer = (
            int(digits) if re.fullmatch("[0-9]{2}", digits) else 0
            for digits in (card.text[6:8], card.text[8:10])
        )
        # 1620: a good mantissa length is kept even when the integer length after it is bad.
        if mantissa in MANTISSA_DIGITS:
            precision = Precision(mantissa, precision.integer)
            if integer in INTEGER_DIGITS:
                return Precision(mantissa, integer)
        place = Place(card, 9 if mantissa in MANTISSA_DIGITS else 7)
        kept = f"reals have {precision.mantissa} digits and integers {precision.integer}"
        fix = "punch 02 to 28 in columns 7-8 and 04 to 10 in columns 9-10, as in *FANDK1206"
        self.report(warning(place, f"a length is out of range, so {kept}", errors.BAD_LENGTHS, fix))
        return precision

    def _pass_over(self, cards: list[Card]) -> None:
        """Warn once about cards that the Monitor skips, unless they are only comments or blanks."""
        for card in cards:
            if not self.rules.is_skipped(card) and not is_cold_start(card):
                message = "the Monitor skips this card, and any others up to the next || card"
                fix = "data follows the END of a ||FORX program; each subprogram needs a ||FOR card"
                self.report(warning(Place(card), message, fix=fix))
                return
