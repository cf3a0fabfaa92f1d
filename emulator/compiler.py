"""Takes a stack of cards through every stage before running, and collects all that they report."""

from collections.abc import Sequence

from emulator import limits
from emulator.cards import Card, Place
from emulator.checker.compiled import CompiledDeck, CompiledJob
from emulator.checker.language import Digits, Language, Lengths
from emulator.checker.linker import Program
from emulator.checker.program_units import Unit
from emulator.decks.columns import column_warnings
from emulator.decks.jobs import Compilation, Deletion, Execution, Job
from emulator.decks.keypunches import as_fortran_keypunch
from emulator.decks.reading import stack
from emulator.decks.sequence import sequence_warnings
from emulator.decks.statements import LAST_COLUMN, CardRules
from emulator.diagnostics import DeckError, Diagnostic, error, rejection, warning
from emulator.syntax.causes import Cause
from emulator.syntax.recovery.foreign import whose_deck

_LARGEST_SOURCE = f"{limits.STATEMENTS:,} statements or {limits.SOURCE_CHARACTERS:,} characters"


def compile_deck(
    language: Language,
    decks: Sequence[list[Card]],
    name: str,
    data: list[Card] | None = None,
    digits: Digits | None = None,
) -> CompiledDeck:
    """Compile decks stacked in order. `name` stands for them where no card is at fault."""
    compiler = _Compiler(language, language.checked_lengths(digits))
    rules, length = language.dialect.cards, len(stack(decks))
    # Data is stacked too, so that a closing ZZZZ is read as it would be in the deck.
    cards = as_fortran_keypunch(stack([*decks, data or []]), rules, compiler.report)
    reader = language.job_reader(cards[:length], rules, compiler.report)
    jobs = reader.jobs()
    _check_size(jobs, rules)
    compiler.diagnostics += sequence_warnings(cards)
    if data is not None:
        compiler.replace_data(jobs, cards[length:])
    for job in jobs:
        compiler.compile(job)
    if not jobs:
        compiler.report(error(name, "there is no program here"))
    paths = {path: n for n, path in enumerate(dict.fromkeys(d[0].path for d in decks if d))}
    in_order = list(dict.fromkeys(compiler.diagnostics))
    in_order.sort(key=lambda d: (paths.get(d.path, len(paths)), d.line or 0))
    deck = CompiledDeck(name, language, compiler.jobs, in_order, compiler.source_cards)
    if deck.errors and (verdict := whose_deck(deck.errors, language.name, name)):
        in_order.append(verdict)
    if not deck.errors and not any(job.runs for job in jobs):
        return deck._replace(outcome=reader.outcome(list(filter(None, compiler.stored))))
    return deck


def runnable(deck: CompiledDeck) -> CompiledDeck:
    """The deck, if any of its jobs can run."""
    if deck.jobs:
        return deck
    if deck.errors:
        raise DeckError(*deck.diagnostics)
    fix = deck.outcome or "add the main program's deck"
    raise DeckError(*deck.diagnostics, error(deck.name, "there is no main program to run", fix=fix))


def _check_size(jobs: list[Job], rules: CardRules) -> None:
    statements = characters = 0
    for step in (step for job in jobs for step in job.compilations):
        for card in (card for card in step.cards if not rules.is_skipped(card)):
            statements += not rules.is_continuation(card)
            characters += len(card.text[:LAST_COLUMN].replace(" ", ""))
            if statements > limits.STATEMENTS or characters > limits.SOURCE_CHARACTERS:
                raise rejection(Place(card), f"the source passes the limit of {_LARGEST_SOURCE}")


class _Compiler:
    def __init__(self, language: Language, lengths: Lengths) -> None:
        self._language, self._lengths = language, lengths
        self._rules = language.dialect.cards
        self._faulty: set[Unit] = set()
        self._error_count = 0
        self.stored: dict[str, Unit] = {}
        self.diagnostics: list[Diagnostic] = []
        self.jobs: list[CompiledJob] = []
        self.source_cards: list[list[Card]] = []
        self._linker = language.linker(self.stored, self.report)

    def report(self, diagnostic: Diagnostic) -> None:
        if isinstance(diagnostic.ibm, Cause):
            diagnostic = diagnostic._replace(ibm=self._language.wordings.get(diagnostic.ibm))
        self.diagnostics.append(diagnostic)
        self._error_count += diagnostic.severity == "error"

    def replace_data(self, jobs: list[Job], data: list[Card]) -> None:
        if job := next((job for job in reversed(jobs) if job.runs), None):
            if own := next((card for card in job.data if not self._rules.is_skipped(card)), None):
                message = "the data is given separately, so the cards from here on are not read"
                self.report(warning(Place(own), message))
            job.data = self._language.job_reader.as_data(data)

    def compile(self, job: Job) -> None:
        errors_before = self._error_count
        main, units = None, []
        if not self._language.keeps_programs:
            self.stored.clear()
        for step in job.steps:
            if isinstance(step, Deletion):
                self.stored.pop(step.name, None)
            elif isinstance(step, Execution):
                main = self._stored_main(step)
            else:
                units.append(self._unit(step))
                main = units[-1] if step.runs else None
        compiled = self._error_count == errors_before and not job.is_refused
        if main and main.keyword:
            message = f"{main.name} is a subprogram, and cannot be run by itself"
            self.report(error(main.place, message, fix="compile it with ||FOR and *LDISK"))
        elif main and compiled:
            self._load(main, job.data)
        elif main:
            for call in self._linker.missing(self._linker.reachable(main)):
                self.report(self._linker.not_found(call))
        if not compiled:
            # A job with an error stores nothing, but its units stay known to those that call them.
            self._faulty.update(units)

    def _unit(self, compilation: Compilation) -> Unit:
        language, cards = self._language, compilation.cards
        self.source_cards.append(cards)
        self.diagnostics += [*self._rules.warnings(cards), *column_warnings(cards, self._rules)]
        sources = list(self._rules.statements(cards))
        numbers = language.numbers(self._lengths, compilation.lengths)
        unit = Unit(numbers, sources[0].place(), compilation.options)
        language.checker(unit, sources, self.report).check_all()
        if compilation.stored_as is not None:
            # A subprogram takes its own name, whatever the card says.
            self._store(unit.name if unit.keyword else compilation.stored_as, unit)
        return unit

    def _store(self, name: str, unit: Unit) -> None:
        older, keeps = self.stored.get(name), self._language.keeps_programs
        if older is None or older in self._faulty or not keeps:
            self.stored[name] = unit
        if name and older and older not in self._faulty:
            where = older.place.card.where
            fate = "stays" if keeps else "is replaced by this"
            self.report(warning(unit.place, f"{name} is already stored, from {where}, and {fate}"))

    def _stored_main(self, execution: Execution) -> Unit | None:
        unit = self.stored.get(execution.name) if execution.name else None
        if unit is None:
            message = f"no program is stored under the name {execution.name or '(blank)'}"
            fix = "compile it earlier in the deck, with *LDISK and its name in columns 7-12"
            self.report(error(Place(execution.card, 7), message, fix=fix))
        return unit

    def _load(self, main: Unit, data: Sequence[Card]) -> None:
        errors_before = self._error_count
        programs = [self._linker.link(main)]
        linked: dict[str, Program] = {}
        for program in programs:  # grows as CALL LINK reaches more
            for name in (name for unit in program.units for name in unit.links):
                target = self.stored.get(name.name)
                if target is None or target.keyword:
                    self.report(warning(name.place, f"no main program is stored as {name.name}"))
                elif name.name not in linked:
                    linked[name.name] = self._linker.link(target)
                    programs.append(linked[name.name])
        job = CompiledJob(programs[0], linked, data)
        if self._faulty.isdisjoint(job.units) and self._error_count == errors_before:
            self.jobs.append(job)
