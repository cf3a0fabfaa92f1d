"""Takes a stack of cards through every stage before running, and collects all that they report."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator import limits
from emulator.arithmetic.numbers import INTEGER_DIGITS, MANTISSA_DIGITS, Precision
from emulator.cards import Card, Place
from emulator.checker.linker import Program, link
from emulator.checker.statements import check_unit
from emulator.checker.units import Unit
from emulator.decks.columns import column_warnings
from emulator.decks.jobs import Compilation, Deletion, Execution, Job, read_jobs
from emulator.decks.reading import stack
from emulator.decks.statements import LAST_COLUMN, is_continuation, is_skipped
from emulator.diagnostics import DeckError, Diagnostic, error, rejection, warning

Digits = int | tuple[int, int]


class CompiledJob(NamedTuple):
    program: Program
    linked_programs: dict[str, Program]  # those that CALL LINK can reach
    data: Sequence[Card]


class CompiledDeck(NamedTuple):
    """The jobs that can run, and what is wrong with any that cannot."""

    name: str
    jobs: list[CompiledJob]
    diagnostics: list[Diagnostic]
    source_cards: list[list[Card]]  # of each compilation

    @property
    def errors(self) -> list[Diagnostic]:
        return [d for d in self.diagnostics if d.severity == "error"]

    @property
    def units(self) -> list[Unit]:
        """Of every job, and of every program that one links to."""
        programs = (p for job in self.jobs for p in (job.program, *job.linked_programs.values()))
        return list(dict.fromkeys(unit for program in programs for unit in program.units))

    def with_data(self, data: Sequence[Card]) -> "CompiledDeck":
        """The same deck with other data cards for its last job."""
        *earlier, last = self.jobs
        return self._replace(jobs=[*earlier, last._replace(data=_before_monitor_card(data))])


def compile_deck(
    decks: Sequence[list[Card]],
    name: str,
    data: list[Card] | None = None,
    digits: Digits | None = None,
) -> CompiledDeck:
    """Compile decks stacked in order. `name` stands for them where no card is at fault.

    `digits` overrides *FANDK: the mantissa's length, or that and the integer's.
    """
    cards = stack(decks)
    compiler = _Compiler(checked_digits(digits))
    jobs = read_jobs(cards, compiler.report)
    _check_size(jobs)
    if data is not None:
        # Stacked too, so that a closing ZZZZ is read as it would be in the deck.
        compiler.replace_data(jobs, stack([*decks, data])[len(cards) :])
    for job in jobs:
        compiler.compile(job)
    if not jobs:
        compiler.report(error(name, "there is no program here"))
    paths = {path: n for n, path in enumerate(dict.fromkeys(d[0].path for d in decks if d))}
    in_order = sorted(
        dict.fromkeys(compiler.diagnostics),
        key=lambda d: (paths.get(d.path, len(paths)), d.line or 0),
    )
    return CompiledDeck(name, compiler.jobs, in_order, compiler.source_cards)


def runnable(deck: CompiledDeck) -> CompiledDeck:
    """The deck, if any of its jobs can run."""
    if deck.jobs:
        return deck
    if deck.errors:
        raise DeckError(*deck.diagnostics)
    fix = "add the main program's deck; in a Monitor job it follows ||FORX, or ||XEQS names it"
    raise DeckError(*deck.diagnostics, error(deck.name, "there is no main program to run", fix=fix))


def checked_digits(digits: Digits | None) -> tuple[int, ...]:
    lengths = () if digits is None else (*digits,) if isinstance(digits, Sequence) else (digits,)
    pairs = zip(lengths, (MANTISSA_DIGITS, INTEGER_DIGITS), strict=False)
    if len(lengths) > 2 or not all(isinstance(n, int) and n in allowed for n, allowed in pairs):
        raise ValueError("a mantissa has 2 to 28 digits, and an integer 4 to 10")
    return lengths


def _before_monitor_card(cards: Sequence[Card]) -> Sequence[Card]:
    return cards[: next((n for n, card in enumerate(cards) if card.is_monitor_card), len(cards))]


def _check_size(jobs: list[Job]) -> None:
    statements = characters = 0
    for step in (step for job in jobs for step in job.steps if isinstance(step, Compilation)):
        for card in (card for card in step.cards if not is_skipped(card)):
            statements += not is_continuation(card)
            characters += len(card.text[:LAST_COLUMN].replace(" ", ""))
            if statements > limits.STATEMENTS or characters > limits.SOURCE_CHARACTERS:
                raise rejection(
                    Place(card),
                    f"the source passes the limit of {limits.STATEMENTS:,} statements"
                    f" or {limits.SOURCE_CHARACTERS:,} characters",
                )


class _Compiler:
    def __init__(self, lengths: tuple[int, ...]) -> None:
        self._lengths = lengths
        self._stored: dict[str, Unit] = {}
        self._faulty: set[Unit] = set()
        self._error_count = 0
        self.diagnostics: list[Diagnostic] = []
        self.jobs: list[CompiledJob] = []
        self.source_cards: list[list[Card]] = []

    def report(self, diagnostic: Diagnostic) -> None:
        self.diagnostics.append(diagnostic)
        self._error_count += diagnostic.severity == "error"

    def replace_data(self, jobs: list[Job], data: list[Card]) -> None:
        if job := next((job for job in reversed(jobs) if job.runs), None):
            if own := next((card for card in job.data if not is_skipped(card)), None):
                message = "the data is given separately, so the cards from here on are not read"
                self.report(warning(Place(own), message))
            job.data = list(_before_monitor_card(data))

    def compile(self, job: Job) -> None:
        errors_before = self._error_count
        main, units = None, []
        for step in job.steps:
            if isinstance(step, Deletion):
                self._stored.pop(step.name, None)
            elif isinstance(step, Execution):
                main = self._stored_main(step)
            else:
                units.append(self._unit(step))
                main = units[-1] if step.runs else None
        compiled = self._error_count == errors_before
        if main and main.keyword:
            message = f"{main.name} is a subprogram, and cannot be run by itself"
            self.report(error(main.place, message, fix="compile it with ||FOR and *LDISK"))
        elif main and compiled:
            self._load(main, job.data)
        if not compiled:
            # A job with an error stores nothing, but its units stay known to those that call them.
            self._faulty.update(units)

    def _unit(self, compilation: Compilation) -> Unit:
        asked = compilation.precision or Precision()
        precision = Precision(*self._lengths, *asked[len(self._lengths) :])
        self.source_cards.append(compilation.cards)
        self.diagnostics += column_warnings(compilation.cards)
        unit = check_unit(compilation, precision, self.report)
        if compilation.stored_as is not None:
            # 1620: a subprogram takes its own name, whatever the card says.
            name = unit.name if unit.keyword else compilation.stored_as
            older = self._stored.get(name)
            if older is None or older in self._faulty:
                self._stored[name] = unit
            elif name:  # 1620: the older program stays
                where = f"{older.place.card.path}:{older.place.card.line}"
                self.report(
                    warning(unit.place, f"{name} is already stored, from {where}, and stays")
                )
        return unit

    def _stored_main(self, execution: Execution) -> Unit | None:
        unit = self._stored.get(execution.name) if execution.name else None
        if unit is None:
            message = f"no program is stored under the name {execution.name or '(blank)'}"
            fix = "compile it earlier in the deck, with *LDISK and its name in columns 7-12"
            self.report(error(Place(execution.card, 7), message, fix=fix))
        return unit

    def _load(self, main: Unit, data: Sequence[Card]) -> None:
        errors_before = self._error_count
        programs = [link(main, self._stored, self.report)]
        linked: dict[str, Program] = {}
        for program in programs:  # grows as CALL LINK reaches more
            for name in (name for unit in program.units for name in unit.links):
                target = self._stored.get(name.name)
                if target is None or target.keyword:
                    self.report(warning(name.place, f"no main program is stored as {name.name}"))
                elif name.name not in linked:
                    linked[name.name] = link(target, self._stored, self.report)
                    programs.append(linked[name.name])
        sound = not any(unit in self._faulty for program in programs for unit in program.units)
        if sound and self._error_count == errors_before:
            self.jobs.append(CompiledJob(programs[0], linked, data))
