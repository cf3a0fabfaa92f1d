"""A job: Appendix F with the right insert, and a deck of data cards."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from emulator.cards import Card, Place
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import rejection, warning
from harness.running.appendix_f import (
    GENERAL_GROUP,
    INSERTS,
    AppendixF,
    data_layout,
    hoffmans_program,
    same_cards,
    search_outline,
)
from harness.running.data_decks import cards_of, read_data, refuse_mixed_inserts, vetted_deck
from harness.running.shipped_files import THESIS_DECKS, deck_path
from pyport.datacards import Deck


@dataclass(frozen=True)
class ThesisJob:
    program: tuple[Card, ...]
    data: tuple[Card, ...]
    depth: int
    is_edited: bool
    deck: Deck | None  # None if the program has been edited to read its data in another way
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, deck: Deck, depth: int, source: AppendixF) -> ThesisJob:
        """For problems that all take the same insert."""
        lines = deck.problems[0].line_count
        program = source.cards(lines, depth)
        is_edited = not same_cards(program, hoffmans_program().cards(lines, depth))
        return cls(tuple(program), cards_of(deck), depth, is_edited, deck, deck.warnings)

    @property
    def has_hoffmans_search(self) -> bool:
        """Whether an edit has left the search's loops and tests as they were."""
        if not self.deck:
            return False
        hoffmans = hoffmans_program().cards(self.deck.problems[0].line_count, self.depth)
        return not self.is_edited or search_outline(self.program) == search_outline(hoffmans)

    @property
    def text(self) -> str:
        """One deck, which `fortran1620 run` takes as it is."""
        return "".join(f"{card.typed}\n" for card in (*self.program, *self.data))


def assemble(
    saved: bytes,
    path: str,
    source: AppendixF | None = None,
    rates: Mapping[str, float] | None = None,
    depth: int | None = None,
) -> ThesisJob:
    """The job for these data cards. Raises `DeckError`, or the port's `InputError`."""
    source = source or hoffmans_program()
    if reads_other_data(source):
        return _unvetted(read_cards(decode(saved, path), path), path, source, rates, depth)
    deck, depth = vetted_deck(saved, path, rates, depth)
    refuse_mixed_inserts(deck)
    return ThesisJob.of(deck, depth, source)


def load_job(
    data: str,
    source: AppendixF | None = None,
    rates: Mapping[str, float] | None = None,
    depth: int | None = None,
) -> ThesisJob:
    """The same for a command's DATA: a file, - or the name of one of the thesis's decks."""
    job = assemble(*read_data(data), source, rates, depth)
    if not source:
        return job
    taken = {card.path for card in job.program}
    unused = (path for path in map(source.path, source.edited_files) if path not in taken)
    cause = "this job takes another insert, so your edits here do not bear on it"
    return replace(job, warnings=(*job.warnings, *(str(warning(path, cause)) for path in unused)))


def thesis_job(
    name: str, source: AppendixF | None = None, rates: Mapping[str, float] | None = None
) -> ThesisJob:
    """The same for one of `THESIS_DECKS`, even if a file has its name."""
    return assemble(deck_path(name).read_bytes(), name, source, rates, THESIS_DECKS[name].depth)


def reads_other_data(source: AppendixF) -> bool:
    own, hoffmans = (each.file(GENERAL_GROUP) for each in (source, hoffmans_program()))
    return data_layout(own) != data_layout(hoffmans)


def _unvetted(
    data: list[Card],
    path: str,
    source: AppendixF,
    rates: Mapping[str, float] | None,
    depth: int | None,
) -> ThesisJob:
    """We know nothing of these cards but that LINES comes first."""
    edit = source.path(GENERAL_GROUP), "its READs are not Hoffman's, so"
    if rates:
        raise rejection(edit[0], f"{edit[1]} --rate cannot tell where on the cards a rate goes")
    first = (data[0].text.split() or [""])[0] if data else ""
    lines, depth = first.partition(".")[0], depth or 2
    if not lines.isdecimal() or (int(lines), depth) not in INSERTS:
        cause = f"LINES must come first, and be {'3' if depth == 3 else '1, 3 or 5'}"
        raise rejection(Place(data[0]) if data else path, f"{cause}, to choose the insert")
    note = warning(edit[0], f"{edit[1]} the data cards go in as they are, unchecked")
    program = tuple(source.cards(int(lines), depth))
    return ThesisJob(program, tuple(data), depth, True, None, (str(note),))
