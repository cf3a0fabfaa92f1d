"""The compiler's driver, which takes a stack of cards through each stage in turn."""

from collections.abc import Mapping, Sequence

from emulator import limits
from emulator.cards import Card, Place
from emulator.checker.compiled import CompiledDeck
from emulator.checker.language import Digits, Language
from emulator.checker.likely_mistakes import likely_mistakes, with_near_names
from emulator.checker.loader import Loader
from emulator.decks.columns import column_warnings
from emulator.decks.jobs import Compilation, Job, JobReader
from emulator.decks.keypunches import as_fortran_keypunch
from emulator.decks.reading import stack
from emulator.decks.sequence import sequence_warnings
from emulator.decks.statements import LAST_COLUMN, CardRules, SourceStatement
from emulator.diagnostics import DeckError, Diagnostic, Report, error, rejection, warning
from emulator.syntax.causes import Cause
from emulator.syntax.dialect import Dialect
from emulator.syntax.parser import parse_statement
from emulator.syntax.recovery.foreign import whose_deck


def compile_deck(
    language: Language,
    decks: Sequence[list[Card]],
    name: str,
    data: list[Card] | None = None,
    digits: Digits | None = None,
) -> CompiledDeck:
    """Compile the cards of one or more files, stacked in order, as one deck.

    `name` is the deck's name in messages about no particular card. `data` replaces the data of the
    last job that runs, and `digits` overrides the deck's own lengths of numbers.

    The last stage, translation into Python, waits until a job is run, because the translation
    depends on whether that run is stepped, traced or timed.
    """
    lengths = language.checked_lengths(digits)
    log = _Log(language.wordings)
    loader = language.loader(language.linker, log.report)

    reader, jobs = _read_jobs(language, decks, data, log.report)
    for job in jobs:
        errors_before = log.error_count
        units = {}
        for compilation in job.compilations:
            statements = _read_statements(compilation, language.dialect, log.report)
            trees = (parse_statement(statement, language.dialect) for statement in statements)
            units[compilation] = language.check(compilation, statements, trees, lengths, log.report)
        loader.load(job, units, has_compiled=log.error_count == errors_before)

    return _compiled_deck(name, language, decks, jobs, reader, loader, log)


def runnable(deck: CompiledDeck) -> CompiledDeck:
    """Return the deck if any of its jobs can run, and otherwise raise `DeckError`."""
    if deck.jobs:
        return deck
    if deck.errors:
        raise DeckError(*deck.diagnostics)
    fix = deck.outcome or "add the main program's deck"
    raise DeckError(*deck.diagnostics, error(deck.name, "there is no main program to run", fix=fix))


class _Log:
    """Collects what the stages report, and gives each error the wording of IBM's compiler."""

    def __init__(self, wordings: Mapping[str, str]) -> None:
        self.error_count = 0
        self._wordings = wordings
        self._diagnostics: list[Diagnostic] = []

    def report(self, diagnostic: Diagnostic) -> None:
        if isinstance(diagnostic.ibm, Cause):
            cause = diagnostic.ibm
            diagnostic = diagnostic._replace(ibm=self._wordings.get(cause), topic=str(cause))
        self._diagnostics.append(diagnostic)
        self.error_count += diagnostic.severity == "error"

    def in_card_order(self, decks: Sequence[list[Card]]) -> list[Diagnostic]:
        """Return the diagnostics without repeats, sorted by file and then by line."""
        paths = dict.fromkeys(cards[0].path for cards in decks if cards)
        ranks = {path: rank for rank, path in enumerate(paths)}
        return sorted(
            dict.fromkeys(self._diagnostics),
            key=lambda diagnostic: (ranks.get(diagnostic.path, len(ranks)), diagnostic.line or 0),
        )


def _read_jobs(
    language: Language, decks: Sequence[list[Card]], data: list[Card] | None, report: Report
) -> tuple[JobReader, list[Job]]:
    """Sort the cards into jobs, and return the job reader with them.

    If `data` is given, it replaces the data cards of the last job that runs.
    """
    rules = language.dialect.cards
    source_length = len(stack(decks))
    # Data is stacked too, so that a closing ZZZZ is read as it would be in the deck.
    cards = as_fortran_keypunch(stack([*decks, data or []]), rules, report)
    reader = language.job_reader(cards[:source_length], rules, report)
    jobs = reader.jobs()
    _check_size(jobs, rules)
    for diagnostic in sequence_warnings(cards):
        report(diagnostic)

    last_to_run = next((job for job in reversed(jobs) if job.runs), None)
    if data is not None and last_to_run:
        if own := next((card for card in last_to_run.data if not rules.is_skipped(card)), None):
            message = "the data is given separately, so the cards from here on are not read"
            report(warning(Place(own), message))
        last_to_run.data = reader.as_data(cards[source_length:])
        _warn_of_unread_data(cards[source_length:], last_to_run.data, reader, report)
    return reader, jobs


def _warn_of_unread_data(
    given: list[Card], taken: list[Card], reader: JobReader, report: Report
) -> None:
    """Warn if a data file goes on after a card that ends a job's data."""
    start = given.index(taken[-1]) + 1 if taken else 0
    for card in given[start + 1 :]:
        if not (card.is_blank or reader.is_monitor_card(card) or card.text.startswith("~")):
            message = "an earlier card ends the data, so this card and those after it are not read"
            report(warning(Place(card), message))
            return


def _check_size(jobs: list[Job], rules: CardRules) -> None:
    """Refuse a source that is past the limits, before any time is spent on parsing it."""
    statements = characters = 0
    for compilation in (compilation for job in jobs for compilation in job.compilations):
        for card in (card for card in compilation.cards if not rules.is_skipped(card)):
            statements += not rules.is_continuation(card)
            characters += len(card.text[:LAST_COLUMN].replace(" ", ""))
            if statements > limits.STATEMENTS or characters > limits.SOURCE_CHARACTERS:
                limit = (
                    f"{limits.STATEMENTS:,} statements or {limits.SOURCE_CHARACTERS:,} characters"
                )
                raise rejection(Place(card), f"the source passes the limit of {limit}")


def _read_statements(
    compilation: Compilation, dialect: Dialect, report: Report
) -> list[SourceStatement]:
    """Join a program's cards into statements, and warn of cards whose columns look mistaken."""
    cards = compilation.cards
    rules = dialect.cards
    for diagnostic in (*rules.warnings(cards), *column_warnings(cards, rules)):
        report(diagnostic)
    return [dialect.as_read(statement, report) for statement in rules.statements(cards)]


def _compiled_deck(
    name: str,
    language: Language,
    decks: Sequence[list[Card]],
    jobs: list[Job],
    reader: JobReader,
    loader: Loader,
    log: _Log,
) -> CompiledDeck:
    """Gather the loaded jobs and the diagnostics, and add any remark on the deck as a whole."""
    if not jobs:
        log.report(error(name, "there is no program here"))
    sound_units = [unit for unit in loader.all_units if unit not in loader.faulty]
    for mistake in likely_mistakes(sound_units):
        log.report(mistake)
    diagnostics = with_near_names(log.in_card_order(decks), loader.all_units)
    errors = [diagnostic for diagnostic in diagnostics if diagnostic.severity == "error"]
    outcome = ""
    if errors:
        if other_language := whose_deck(errors, language.name, name):
            diagnostics.append(other_language)
    elif not any(job.runs for job in jobs):
        outcome = reader.outcome([stored for stored in loader.stored if stored])
    source_cards = [compilation.cards for job in jobs for compilation in job.compilations]
    return CompiledDeck(
        name, language, loader.jobs, diagnostics, source_cards, loader.all_units, outcome
    )
