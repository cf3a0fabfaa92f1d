"""Runs an expression on the machine, and matches each operation seen to its part of the text."""

import itertools
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from emulator.cards import RECORD_MARK, Card, Place
from emulator.checker import typed
from emulator.checker.linker import MISSING_SUBPROGRAM
from emulator.checker.program_units import MODE_NAMES
from emulator.decks.reading import as_punched
from emulator.decks.statements import LAST_COLUMN, MARGIN, outside_parentheses
from emulator.diagnostics import DeckError, Diagnostic, rejection
from emulator.machines.description import DEFAULT_MACHINE
from emulator.session import Digits, Inspector, Number, RunSettings, Session, load
from emulator.syntax import nodes
from emulator.syntax.causes import Cause
from emulator.syntax.parser import parse
from emulator.ui.explain.mathematics import WORKING, exactly, settled
from emulator.ui.explain.steps import CONSTANT, Step, StepWatcher, worked
from emulator.ui.explain.today import on_todays_hardware
from emulator.ui.numerals import Row, column

ASSIGNMENT = re.compile(r"\s*[A-Za-z][A-Za-z0-9\s]*=")

_PATH = "expression"
_FIELD = LAST_COLUMN - MARGIN
_LONGEST = _FIELD * 4  # the first card is kept for the name of the result


class _Value(NamedTuple):
    """A part of the expression, and the value that the machine holds for it."""

    text: str
    held: Number
    exact: Decimal | None  # what it would be if no operation had dropped any digits


def explain(
    expression: str,
    givens: Sequence[str] = (),
    digits: Digits | None = None,
    machine: str = DEFAULT_MACHINE,
) -> list[str]:
    """Return the lines that explain an expression, which may also be an assignment.

    Each of `givens` is an assignment that gives a value to one of its variables.
    """
    lines = [
        Card(_PATH, n, as_punched(typed), typed)
        for n, typed in enumerate((re.sub(r"\s", " ", t) for t in [expression, *givens]), 1)
    ]
    program = _Program([*lines[1:], lines[0]])
    deck = load(program.cards, machine=machine, digits=digits, name=_PATH)
    program.refuse(deck.errors)
    recorder = _Recorder()
    session = Session(deck, settings=RunSettings(watcher=recorder))
    session.run()
    program.refuse(session.faults)
    try:
        return _Explanation(session.inspector, recorder.by_operation, program.result_name).lines
    except DeckError as refusal:
        program.refuse(refusal.diagnostics)
        raise


class _Program:
    """Turns the lines that a user typed into cards, and maps a place on a card back to them."""

    def __init__(self, lines: Sequence[Card]) -> None:
        everything = " ".join(line.text.replace(" ", "") for line in lines)
        names = (f"X{n}" for n in itertools.count())
        self.result_name = next(name for name in names if name not in everything)
        self.cards: list[Card] = []
        self._origins: list[Place] = []  # where each card's column 7 was typed
        for line in lines:
            self._check_line(line)
            text = line.text.rstrip()
            start = len(line.text) - len(line.text.lstrip())
            marks = iter(" 1234")
            if not ASSIGNMENT.match(text):
                self._punch(next(marks), f"{self.result_name}=", Place(line))
            while start < len(text):
                self._punch(next(marks), text[start : start + _FIELD], Place(line, start + 1))
                start = len(text) - len(text[start + _FIELD :].lstrip())
        self._punch(" ", "END", Place(lines[-1]))

    def _check_line(self, line: Card) -> None:
        if line.is_blank:
            raise rejection(_PATH, "it is empty", fix="try 7500./403.*403.")
        if len(line.text.rstrip()) > _LONGEST:
            message = f"an expression has at most {_LONGEST} characters, which fill four cards"
            raise rejection(Place(line, _LONGEST + 1), message)
        if RECORD_MARK in line.text:
            place = Place(line, line.text.index(RECORD_MARK) + 1)
            raise rejection(place, "a record mark cannot stand in an expression")
        if comma := re.search(",", outside_parentheses(line.text)):
            message = "a comma cannot stand here"
            raise rejection(Place(line, comma.end()), message, fix="write 7500.5, not 7,500.5")

    def _punch(self, mark: str, text: str, origin: Place) -> None:
        text = mark.rjust(MARGIN) + text
        self.cards.append(Card(_PATH, len(self.cards) + 1, text, text))
        self._origins.append(origin)

    def refuse(self, errors: Sequence[Diagnostic]) -> None:
        """Raise any errors, each with its place in what the user typed."""
        if errors:
            raise DeckError(*map(self._as_typed, errors))

    def _as_typed(self, diagnostic: Diagnostic) -> Diagnostic:
        if isinstance(diagnostic.place, str):
            return diagnostic
        card, card_column = diagnostic.place
        line, first = self._origins[card.line - 1]
        is_ours = card.text.strip() == f"{self.result_name}="
        offset = 0 if is_ours else max(card_column - MARGIN - 1, 0)
        return diagnostic._replace(place=Place(line, first + offset), fix=_fix(diagnostic))


def _fix(diagnostic: Diagnostic) -> str | None:
    """Reword a fix that calls for a card, since an expression has no cards to add."""
    if diagnostic.topic == Cause.LONG_INTEGER:
        return "add a point to make it real, or lengthen integers with --digits 8,10"
    if diagnostic.topic in (MISSING_SUBPROGRAM, Cause.ARRAY_OR_VARIABLE, Cause.BAD_LEFT_SIDE):
        return "use plain variables, and SQRTF, LOGF, EXPF, SINF, COSF, ATANF or ABSF"
    return diagnostic.fix


class _Recorder(StepWatcher):
    """Keeps the step that each typed operation made, by the operation's id."""

    def __init__(self) -> None:
        super().__init__()
        self.by_operation: dict[int, Step] = {}

    def note(self, operation: typed.Operation, step: Step) -> None:
        self.by_operation[id(operation)] = step


class _Explanation:
    """Goes over the typed program in the compiler's order, and writes out each step in `lines`."""

    def __init__(self, run: Inspector, steps: dict[int, Step], result_name: str) -> None:
        self._run = run
        self._numbers = run.numbers
        self._steps = steps
        self._result_name = result_name
        self._variables: dict[str, _Value] = {}
        self._values: dict[int, _Value] = {}  # by the id of each part that has been explained
        self._done: list[tuple[str, Step]] = []  # the steps to show, each with its title
        self._is_rearranged = False
        statements = run.program.main.statements
        *givens, last = (s.action for s in statements if isinstance(s.action, typed.Assign))
        for given in givens:
            start = len(self._done)
            self._assignment(given)
            if all(step.is_exact for _, step in self._done[start:]):
                del self._done[start:]
        value = self._assignment(last)
        self.lines = [f"{self._numbers.description} Nothing is rounded."]
        is_as_typed = statements[-2].source.text.endswith(f"={value.text}")
        if self._is_rearranged and "(" in value.text and not is_as_typed:
            self.lines.append(f"The compiler works it out as {value.text}")
        for number, (title, step) in enumerate(self._done, 1):
            self.lines += ["", f"Operation {number}: {title}"]
            self.lines += (f"   {line}" for line in worked(step, self._numbers))
        self.lines += ["", *self._summary(value), self._today()]

    def _assignment(self, assignment: typed.Assign) -> _Value:
        name = assignment.target.symbol.name
        expression = assignment.value
        if isinstance(expression, typed.Operation) and expression.routine.meaning.startswith("to_"):
            value = self._value(expression.operands[0])
            if name != self._result_name:
                mode = MODE_NAMES[expression.real]
                value = self._step(f"{name}={value.text} makes it {mode}", expression, value)
        else:
            value = self._value(expression)
        self._variables[name] = value._replace(text=name)
        return value

    def _value(self, expression: typed.Expression) -> _Value:
        if id(expression) not in self._values:
            self._values[id(expression)] = self._new_value(expression)
        return self._values[id(expression)]

    def _new_value(self, expression: typed.Expression) -> _Value:
        match expression:
            case typed.Constant(held, _, text):
                exact = Decimal(held if "H" in text else text.rstrip("E+-"))
                if exact != held:
                    step = Step(CONSTANT, (exact,), held)
                    self._done.append((f"the compiler cuts the constant {text}", step))
                return _Value(text, held, exact)
            case typed.Reference(place, symbol):
                if (name := symbol.name) not in self._variables:
                    example = f"{name}={'2.5' if symbol.real else 7}"
                    fix = f"give it one after the expression, as in {example}"
                    raise rejection(place, f"{name} has no value", fix=fix)
                return self._variables[name]
            case typed.Wrapped(_, inner):
                value = self._value(inner)
                return value._replace(text=f"({value.text})")
            case typed.Ordered(steps, result):
                self._is_rearranged = True
                return [self._value(step) for step in (*steps, result)][-1]
        assert isinstance(expression, typed.Operation)
        if expression.routine.name == "compare_order":
            return self._value(expression.operands[0])
        operands = [*map(self._value, expression.operands)]
        written = expression.routine.written
        if not expression.routine.meaning:
            return operands[0]
        texts = [operand.text for operand in operands]
        if written[:1].isalpha():
            return self._step(f"{written}({','.join(texts)})", expression, *operands)
        if self._is_rearranged:  # so parentheses must show the order
            texts = [_enclosed(text) if written else text for text in texts]
        text = written.join(texts if len(texts) > 1 else ["", *texts])
        return self._step(text, expression, *operands)

    def _step(self, text: str, operation: typed.Operation, *operands: _Value) -> _Value:
        step = self._steps[id(operation)]
        if step.routine.meaning != "store" or step.result != step.operands[0]:
            title = text if step.routine.written or "=" in text else f"{text} is stored"
            self._done.append((title, step))
        exact = exactly(step.routine.meaning, [operand.exact for operand in operands])
        return _Value(text, step.result, exact)

    def _summary(self, value: _Value) -> Iterator[str]:
        rows = [Row(f"The {self._run.machine.name} gets", value.held)]
        verdict = []
        if value.exact is None:
            verdict = ["Mathematics gives no value that can be written down."]
        elif (exact := settled(value.exact)) == value.held:
            verdict = ["That is the true value."]
        else:
            error = WORKING.subtract(Decimal(value.held), exact)
            rows.append(Row("The true value is", exact, is_stored=False))
            rows.append(Row("It is off by", error, is_stored=False, is_difference=True))
        held = value.held
        if isinstance(held, int) and self._numbers.nearest(Decimal(held), False) is None:
            rows[0] = rows[0]._replace(is_stored=False)
            verdict.append("Only the accumulator holds so much. Put I= in front to see it stored.")
        yield from column(rows, self._numbers) + verdict

    def _today(self) -> str:
        dialect = self._run.machine.dialect
        unit = self._run.program.main
        trees = (parse(source, dialect) for source, _ in unit.statements)
        assignments = [tree for tree in trees if isinstance(tree, nodes.Assignment)]
        meanings = {step.routine.written: step.routine.meaning for step in self._steps.values()}
        result = on_todays_hardware(assignments, meanings, self._result_name)
        return f"Today's 64-bit hardware gets {result}"


def _enclosed(text: str) -> str:
    """Put parentheses round an expression's text if it has an operator outside any."""
    return f"({text})" if re.search(r"(?<![0-9.]E)[-+*/]", outside_parentheses(text)) else text
