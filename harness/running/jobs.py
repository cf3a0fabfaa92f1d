"""Assembles a job: Hoffman's program, with the insert for the network's shape, and data cards."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError, Diagnostic, rejection, warning
from harness.running.appendix_f import (
    GENERAL_GROUP,
    TREE_INSERT,
    AppendixF,
    data_layout,
    hoffmans_program,
    same_cards,
    search_outline,
)
from harness.running.data_decks import checked_deck, read_data, search_depth
from harness.running.network_decks import PunchedNetwork, punch_network, worded_line_key
from harness.running.port_diagnostics import error_of, raising_deck_errors, warning_of
from harness.running.shipped_files import THESIS_DECKS, deck_bytes
from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.datacards import MOST_LINES, Deck, Problem, holds_network
from pyport.errors import InputError


class JobOptions(NamedTuple):
    """The options that choose a job's program and alter its data.

    `sizes` and `columns` apply only to a network file.
    """

    source: AppendixF
    rates: Mapping[str, float] = MappingProxyType({})
    depth: int | None = None
    sizes: tuple[float, ...] | None = None
    columns: ColumnChoices = NO_CHOICES


class JobData(NamedTuple):
    """Checked data cards, and how many sizes the search is to try for each pipeline (`depth`)."""

    deck: Deck
    depth: int
    punched: PunchedNetwork | None = None  # None unless the cards were made from a network file

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings that reading the file gave."""
        of_cards = (self.placed(warning_of(each)) for each in self.deck.warnings)
        return [*(self.punched.diagnostics if self.punched else []), *of_cards]

    def placed(self, diagnostic: Diagnostic) -> Diagnostic:
        """Drop the card number from a diagnostic, if the cards were made from a network file.

        The user never saw those cards, so the diagnostic then names only the file.
        """
        is_on_made_card = self.punched and diagnostic.path == self.deck.path
        return diagnostic._replace(place=self.deck.path) if is_on_made_card else diagnostic


@dataclass(frozen=True)
class ThesisJob:
    """The 1967 program and its data cards, ready to run.

    `checked` is None if the program has been edited to read its data in another way. The cards
    then go to the machine as they are.
    """

    program: tuple[Card, ...]
    insert: str  # the name of the insert's file
    data: tuple[Card, ...]
    checked: JobData | None
    diagnostics: tuple[Diagnostic, ...] = ()

    @classmethod
    def of(cls, checked: JobData, source: AppendixF) -> ThesisJob:
        """Make the job that runs checked data cards under the program `source`.

        Raises `DeckError` if the problems need different inserts, or if the insert would read cards
        that the data does not have.
        """
        deck = checked.deck
        insert = one_insert_for(checked, source)
        if insert_reads_other_data(source, insert):
            raise other_data_error(source.path(insert), "it cannot take checked data cards")
        program = tuple(source.cards(insert))
        reads_tree = bool(data_layout(source.file(insert)))
        data = tuple(
            card for problem in deck.problems for card in _cards_of(problem, deck.path, reads_tree)
        )
        if reads_tree and not all(problem.has_tree_cards for problem in deck.problems):
            cause = "this insert reads the three tree cards, and the data has none"
            raise rejection(source.path(insert), cause)
        return cls(program, insert, data, checked, tuple(checked.diagnostics))

    @property
    def line_key(self) -> str:
        """Text such as "1 = Libby, 2 = trunk", which gives each pipeline's number in the report.

        It is empty for data cards, and where a network's names make the numbers obvious.
        """
        return self.checked.punched.line_key if self.checked and self.checked.punched else ""

    @property
    def remarks(self) -> list[str]:
        """The messages to print before the job is run: its diagnostics, and then `line_key`."""
        return [*map(str, self.diagnostics), *worded_line_key(self.line_key)]

    @property
    def has_own_insert(self) -> bool:
        """Whether the insert is one that the user added, for 2, 4 or 6 to 9 pipelines."""
        return self.insert not in hoffmans_program().texts

    @cached_property
    def is_edited(self) -> bool:
        """Whether the program differs from the shipped one."""
        if self.has_own_insert:
            return True
        return not same_cards(self.program, hoffmans_program().cards(self.insert))

    @cached_property
    def has_shipped_search(self) -> bool:
        """Whether the data was checked, and the search's loops and tests are the shipped ones."""
        if self.checked is None:
            return False
        shipped = hoffmans_program().cards(TREE_INSERT if self.has_own_insert else self.insert)
        return not self.is_edited or search_outline(self.program) == search_outline(shipped)

    @property
    def text(self) -> str:
        """The whole job as one deck, which `fortran1620 run` takes as it is."""
        return "".join(f"{card.typed}\n" for card in (*self.program, *self.data))


def load_job(data: str, options: JobOptions) -> ThesisJob:
    """Assemble the job for a command's DATA: a file, - or the name of one of the thesis's decks.

    The job's diagnostics gain a warning for each edited source file that it does not use.
    """
    source = options.source
    saved, path = read_data(data)
    job = assemble(saved, path, *options)
    unused = (name for name in source.edited_files if name not in (GENERAL_GROUP, job.insert))
    cause = f"this job takes {job.insert}, so your edits here have no effect on it"
    warnings = (warning(source.path(name), cause) for name in unused)
    return replace(job, diagnostics=(*job.diagnostics, *warnings))


def thesis_job(
    name: str, source: AppendixF | None = None, rates: Mapping[str, float] | None = None
) -> ThesisJob:
    """Assemble the job for one of `THESIS_DECKS`, even if a file has the same name."""
    return assemble(deck_bytes(name), name, source, rates, THESIS_DECKS[name].depth)


def assemble(
    saved: bytes,
    path: str,
    source: AppendixF | None = None,
    rates: Mapping[str, float] | None = None,
    depth: int | None = None,
    sizes: tuple[float, ...] | None = None,
    columns: ColumnChoices = NO_CHOICES,
) -> ThesisJob:
    """Assemble the job for the bytes `saved` of a file of data cards, or of a network file.

    `path` names the file in messages, and the rest are the fields of `JobOptions`. Raises
    `DeckError`.
    """
    source = source or hoffmans_program()
    options = JobOptions(source, rates or {}, depth, sizes, columns)
    if holds_network(saved, path):
        if reads_other_data(source):
            raise other_data_error(source.path(GENERAL_GROUP), "a network cannot be punched for it")
    elif source.edited_files and (job := _unchecked_job(saved, path, options)):
        return job
    return ThesisJob.of(read_job_data(saved, path, options), source)


def read_job_data(saved: bytes, path: str, options: JobOptions) -> JobData:
    """Turn a file's bytes into checked data cards, punching them if it is a network file.

    Raises `DeckError` for a fault in the file.
    """
    with raising_deck_errors():
        if holds_network(saved, path):
            from pyport.network_file import parse_network_file  # Data cards do without it.

            file = parse_network_file(saved, path, options.columns)
            punched = punch_network(file, path, options.rates, options.sizes)
            return data_of_network(punched, path, options.depth)
        if options.sizes or (options.columns and options.columns.must_match):
            option = "--sizes" if options.sizes else "--column, --ignore or --sheet"
            raise rejection(path, f"these are data cards, and only a network file takes {option}")
        deck = checked_deck(saved, path, options.rates, options.source.own_inserts)
        return JobData(deck, search_depth(deck, options.depth))


def data_of_network(punched: PunchedNetwork, path: str, depth: int | None) -> JobData:
    """Parse and check the cards that were punched for a network. Raises `InputError`."""
    try:
        deck = checked_deck("\n".join(punched.cards).encode(), path, {})
        return JobData(deck, search_depth(deck, depth), punched)
    except InputError as fault:
        raise fault.at(path) from None


def insert_for(problem: Problem, depth: int, source: AppendixF) -> str:
    """Return the file name of the insert (the search for one shape) that a problem needs."""
    return source.insert_for(problem.line_count, depth, problem.has_tree_cards)


def one_insert_for(checked: JobData, source: AppendixF) -> str:
    """Return the insert's file name for a deck. Raises `DeckError` if its problems need two."""
    deck = checked.deck
    first = insert_for(deck.problems[0], checked.depth, source)
    for problem in deck.problems:
        if (insert := insert_for(problem, checked.depth, source)) != first:
            cause = (
                f"this problem needs {insert} and the first needs {first}, but the program holds "
                "one insert at a time"
            )
            raise DeckError(error_of(deck.fault(problem, cause, fix="run them as separate decks")))
    return first


def reads_other_data(source: AppendixF) -> bool:
    """Say whether the user has edited how the program, outside its insert, reads data cards."""
    own = source.file(GENERAL_GROUP)
    return data_layout(own) != data_layout(hoffmans_program().file(GENERAL_GROUP))


def insert_reads_other_data(source: AppendixF, insert: str) -> bool:
    """Say whether an insert reads cards in a way that no shipped insert does.

    Hoffman's inserts read nothing. The insert for any tree must read its three tree cards.
    """
    layout = data_layout(source.file(insert))
    tree_layout = data_layout(hoffmans_program().file(TREE_INSERT))
    return layout != tree_layout and (bool(layout) or insert == TREE_INSERT)


def other_data_error(edited_path: str, consequence: str) -> DeckError:
    """Return the error that a source file's READs were edited, ending with `consequence`."""
    return rejection(edited_path, f"its READs are not the shipped ones, so {consequence}")


def _cards_of(problem: Problem, path: str, with_tree_cards: bool) -> Sequence[Card]:
    """Return a problem's cards for the emulator, with or without the three tree cards.

    Messages show each card as it was typed, but the program reads it without any trailing label.
    """
    pairs = zip(problem.typed_cards, problem.cards, strict=True)
    cards = [Card(path, typed.number, clean, typed.text) for typed, clean in pairs]
    return cards if with_tree_cards else cards[: problem.general_card_count]


def _unchecked_job(saved: bytes, path: str, options: JobOptions) -> ThesisJob | None:
    """Return a job with unchecked data if the program's READs were edited, and otherwise None.

    All that is assumed of such data is that its first number is LINES, which chooses the insert.
    """
    source = options.source
    data = read_cards(decode(saved, path), path)
    first_word = (data[0].text.split() or [""])[0] if data else ""
    digits = first_word.partition(".")[0]
    lines = int(digits) if digits.isdecimal() and len(digits) <= 8 else 0
    allowed = [3] if options.depth == 3 else range(1, MOST_LINES + 1)
    if lines not in allowed:
        if not reads_other_data(source):
            return None
        rule = "3" if options.depth == 3 else f"1 to {MOST_LINES}"
        cause = f"LINES must come first, and be {rule}, to choose the insert"
        raise rejection(Place(data[0]) if data else path, cause)

    insert = source.insert_for(lines, options.depth or 2)
    if reads_other_data(source):
        edited = source.path(GENERAL_GROUP)
    elif insert in source.texts and insert_reads_other_data(source, insert):
        edited = source.path(insert)
    else:
        return None
    if options.rates:
        raise other_data_error(edited, "--rate cannot tell where on the cards a rate goes")
    (notice,) = other_data_error(edited, "the data cards go in as they are, unchecked").diagnostics
    notice = notice._replace(severity="warning")
    return ThesisJob(tuple(source.cards(insert)), insert, tuple(data), None, (notice,))
