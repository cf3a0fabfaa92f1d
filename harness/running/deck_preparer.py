"""Gives a deck in the console the checks and the insert that `chipline run` would give it."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import PurePath
from typing import Any

from emulator.cards import Card, Place
from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, Diagnostic, Fault, Report, error, rejection
from emulator.session import Session, State
from emulator.ui.console.catalogue import (
    Catalogue,
    CatalogueDeck,
    CheckedDeck,
    DeckPreparer,
    Restart,
    example_decks,
)
from emulator.ui.console.messages import DECK_PATH
from emulator.ui.console.stacking import end_cards, stacked
from harness.running.appendix_f import AppendixF, hoffmans_program
from harness.running.assembled_decks import AssembledDeck, check_assembled_deck
from harness.running.jobs import assemble, thesis_job
from harness.running.shipped_files import THESIS_DECKS, deck_bytes
from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices

# The page opens with the first of these.
_ORDER = ("table-xi", "table-x", "table-ix", "table-iii", "table-ii", "table-i", "appendix-e")
# These hold this combination's cost, the best cost so far, and the diameters of each.
_WATCHED = "XTOL XTOP D DOP"
_NETWORK_ENDINGS = (".csv", ".tsv", ".toml", ".xlsx")
_NUMBER_CHARACTERS = set("-+.,0123456789E \t")
_SEARCH_SWITCH = 3
_NO_WAY_ON = "the real machine could not have finished this problem, so the run ends here"
_GOING_ON = "the real machine could not have gone on, so the program is loaded for the next problem"


class ThesisDeckPreparer(DeckPreparer):
    """Prepares decks for Hoffman's program, whose files are `source`.

    `rates` are punched in each deck as it is opened. `sizes` and `columns` apply to network files.
    """

    libraries = ("harness", "pyport", "click")

    def __init__(
        self,
        source: AppendixF,
        rates: Mapping[str, float],
        sizes: tuple[float, ...] | None = None,
        columns: ColumnChoices = NO_CHOICES,
    ) -> None:
        self._source = source
        self._rates = dict(rates)
        self._sizes = sizes
        self._columns = columns

    @property
    def files(self) -> dict[str, bytes]:
        """The shipped program and the thesis's data decks, by their paths in a checkout."""
        originals = hoffmans_program().texts.items()
        return {f"fortran_src/{name}": text.encode() for name, text in originals} | {
            f"cards/thesis/{name}.deck": deck_bytes(name) for name in THESIS_DECKS
        }

    @property
    def arguments(self) -> list[Any]:
        """The program's files and the rates."""
        return [self._source.texts, self._rates]

    @classmethod
    def rebuilt(cls, *arguments: Any) -> DeckPreparer:
        """Make a preparer like the one whose `arguments` these are."""
        texts, rates = arguments
        return cls(AppendixF(texts), rates)

    def thesis_decks(self) -> list[CatalogueDeck]:
        """Return the program with the data of each of the thesis's tables."""
        is_changed = self._rates or self._source.edited_files
        group = "Hoffman's thesis, " + ("with your changes" if is_changed else "1967")
        texts = {name: thesis_job(name, self._source, self._rates).text for name in _ORDER}
        return [
            CatalogueDeck(name, text, group, THESIS_DECKS[name].description, _WATCHED)
            for name, text in texts.items()
        ]

    def catalogue(self) -> Catalogue:
        """Return the thesis's decks and the examples, with the user's changes and without them."""
        examples = example_decks()
        unchanged = ThesisDeckPreparer(hoffmans_program(), {}).thesis_decks()
        return Catalogue([*self.thesis_decks(), *examples], [*unchanged, *examples])

    def converted(self, content: bytes, name: str) -> CatalogueDeck | None:
        """Punch a network file as data cards, and put the program before them."""
        if PurePath(name).suffix.lower() not in _NETWORK_ENDINGS:
            return None
        try:
            job = assemble(
                content, name, self._source, self._rates, sizes=self._sizes, columns=self._columns
            )
        except ModuleNotFoundError:  # A site leaves out the libraries that are large.
            fix = "punch it with `chipline deck`, and open the data cards"
            raise rejection(name, "this site cannot read such a network file", fix=fix) from None
        # Each load gives the warnings about the cards again, but it knows nothing of the file.
        repeated = {found.message for found in self.checked(job.text).diagnostics}
        remarks = [f"The program numbers your lines: {job.line_key}."] if job.line_key else []
        remarks += [
            f"{found.severity.capitalize()}: {found.message}."
            for found in job.diagnostics
            if found.message not in repeated
        ]
        return CatalogueDeck(name, job.text, watch=_WATCHED, note=" ".join(remarks))

    def opened(self, files: Sequence[list[Card]], name: str, machine: str) -> CatalogueDeck:
        """Stack the files. If they hold only data cards, the program goes before them."""
        if not (files and all(map(_holds_data_cards, files))):
            return super().opened(files, name, machine)
        data = stacked(files, name, machine).encode()
        job = assemble(data, files[0][0].path, self._source, self._rates)
        return CatalogueDeck(name, job.text, watch=_WATCHED)

    def checked(self, text: str, may_amend: bool = True) -> CheckedDeck:
        """Check the data cards of Hoffman's program, and swap its insert if they need another."""
        try:
            cards = read_cards(text, DECK_PATH)
        except DeckError:
            return CheckedDeck(text)  # Loading the deck reports the same error.
        deck = check_assembled_deck(cards, self._source)
        if deck is None:
            return CheckedDeck(text)
        held, wanted = deck.insert_held, deck.insert_wanted
        if wanted is None or wanted == held:
            return CheckedDeck(text, deck.diagnostics, partial(_SearchInThePage, deck))

        is_unedited = self._typed(held) in text
        if is_unedited and may_amend:
            swapped = text.replace(self._typed(held), self._typed(wanted), 1)
            amended = self.checked(swapped, may_amend=False)
            words = f"these data cards need another insert, so the deck now holds {wanted}"
            note = Diagnostic("note", DECK_PATH, words)
            return amended._replace(diagnostics=[note, *amended.diagnostics])
        if is_unedited:
            cause = f"these data cards need {wanted}, but the deck holds {held}"
            fix = "change any card, and the page puts that insert in"
        else:
            cause = f"these data cards need {wanted}, but the deck holds your edited copy of {held}"
            fix = "put the data cards in a file and open it, which gives them their own insert"
        first_data_card = cards[end_cards(cards)[-1]]
        return CheckedDeck(text, [error(Place(first_data_card), cause, fix=fix)])

    def _typed(self, file: str) -> str:
        return "".join(f"{card.typed}\n" for card in self._source.file(file))


class _SearchInThePage:
    """Passes a run in the page to the monitor of `chipline run`, and acts as that command does.

    After a problem that the real machine could not finish, the program is loaded again with the
    cards of the next. If there is none, or the monitor has reported an error, the run ends.
    """

    def __init__(
        self, deck: AssembledDeck, session: Session, report: Report, first_problem: int = 0
    ) -> None:
        self._deck = deck
        self._session = session
        self._report = report
        self._has_reported_error = False
        self._monitor = deck.monitor(session, self._pass_on, first_problem)

    def switch_tested(self, number: int) -> None:
        if self._monitor and number == _SEARCH_SWITCH:
            self._monitor.switch_tested(self._session.switch(number))
            if self._monitor.has_failed:
                self._restart_at(self._monitor.problems_done)
                raise Fault(_NO_WAY_ON)

    def check_progress(self) -> None:
        if self._monitor and self._session.state is not State.ENDED:
            self._monitor.check_progress()
            if self._monitor.has_failed:
                self._restart_at(self._monitor.problems_done)
                self._session.abandon(_NO_WAY_ON)

    def _pass_on(self, diagnostic: Diagnostic) -> None:
        self._has_reported_error |= diagnostic.severity == "error"
        self._report(diagnostic)

    def _restart_at(self, problem: int) -> None:
        """Raise `Restart`, if the job can go on with this problem."""
        if not self._has_reported_error and (earlier := self._deck.data_before(problem)):
            self._report(Diagnostic("note", DECK_PATH, _GOING_ON))
            raise Restart(earlier, partial(_SearchInThePage, self._deck, first_problem=problem))


def _holds_data_cards(file: list[Card]) -> bool:
    """Data begins with numbers alone. So does a Monitor job, but with no decimal point."""
    opening = next((card.text for card in file if not card.is_blank), "")
    return "." in opening and set(opening) <= _NUMBER_CHARACTERS
