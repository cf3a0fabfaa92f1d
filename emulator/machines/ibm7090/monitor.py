"""The cards of IBSYS, which begin with $, and of the FORTRAN Monitor, which begin with *."""

import re
from collections.abc import Sequence

from emulator.cards import Card, Place
from emulator.decks.jobs import Compilation, Job, JobReader
from emulator.decks.statements import LAST_COLUMN, without_tabs
from emulator.diagnostics import error, warning

_STATEMENT = re.compile(r"[ 0-9BDFI][ 0-9]{4}[ 0] *[A-Z]")


def _word(card: Card) -> str:
    """What a * card says. Its blanks do not count."""
    return "".join(card.text[1:LAST_COLUMN].split()) if card.text.startswith("*") else ""


class MonitorReader(JobReader):
    machine = "7090"

    @staticmethod
    def is_monitor_card(card: Card) -> bool:
        is_order = re.fullmatch(r"DATA|FAP|CHAIN\(.*", _word(card))
        return bool(is_order or re.match(r"\$(JOB|EXECUTE|ID|IBSYS|DATE|STOP|EOF)\b", card.text))

    @classmethod
    def as_data(cls, cards: Sequence[Card]) -> list[Card]:
        """Every card is data, even one that begins with * or $. A file may begin with * DATA."""
        return list(cards[1:] if cards and _word(cards[0]) == "DATA" else cards)

    def outcome(self, stored: Sequence[str]) -> str:
        return "compiled, and ran nothing, since this $JOB has no * XEQ card" * self._only_compiles

    def _jobs(self) -> list[Job]:
        job, units = Job(), list[Compilation]()
        data_card = next((card for card in self.cards if _word(card) == "DATA"), None)
        while self.position < len(self.cards):
            card, opening = self.cards[self.position], self._first_statement()
            expects_source = data_card or not any(unit.runs for unit in units)
            if opening and (expects_source or self._opens_program(opening)):
                units.append(self._program(opening))
            elif opening or card is data_card:
                rest = self.cards[self.position :]
                if data_card:
                    job.data = rest[1:]
                else:
                    job.data = self._without_source_leftovers(rest, units[-1].cards[-1].path)
                    self._question_programs_in(job.data)
                break
            else:
                self.position += 1
                job.is_refused |= self._refuses(card)
        source = self.cards[: self.position]
        is_job = any(card.text.startswith("$JOB") for card in source)
        self._only_compiles = is_job and "XEQ" not in map(_word, source)
        mains = [unit for unit in units if unit.runs]
        for unused in mains[:-1]:
            place = Place(next(card for card in unused.cards if not self.rules.is_skipped(card)))
            self.report(warning(place, "a later main program takes the place of this one"))
        for unit in mains if self._only_compiles else mains[:-1]:
            unit.runs = False
        job.steps += sorted(units, key=lambda unit: unit.runs)
        return [job]

    def _note_option(self, card: Card, unit: Compilation) -> None:
        if card.text.startswith(("*FANDK", "*LDISK")):
            message = "this is a card of the IBM 1620's compiler, and the 7090 takes it as a remark"
            self.report(warning(Place(card), message, fix="for its digits, run fortran1620"))

    def _opens_program(self, card: Card) -> bool:
        """With no * DATA card, a second main program shows by its statements and its END."""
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
        if _word(card) == "FAP":
            message = "FAP is the assembly language, and only FORTRAN is run here"
            fix = "a simulator of the machine, such as SIMH, runs it"
            later = range(self.position, len(self.cards))
            ends = (n for n in later if re.match(r".{6} +END\b", self.cards[n].text))
            self.position = next(ends, len(self.cards) - 1) + 1
        elif _word(card).startswith("CHAIN("):
            message, fix = "CHAIN jobs are not run here", "make each link a SUBROUTINE"
        elif (system := re.match(r"\$EXECUTE +(\w+)", card.text)) and system[1] != "FORTRAN":
            message, fix = f"this job is for {system[1]}, and only FORTRAN II is run here", None
        else:
            return False
        self.report(error(Place(card), message, fix=fix))
        return True
