"""Runs an expression on the machine, and matches each operation seen to its part of the text."""

import itertools
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from emulator.arithmetic.numbers import Number, Precision
from emulator.cards import RECORD_MARK, Card, Place
from emulator.checker.constants import constant_value
from emulator.checker.units import is_real_name
from emulator.compiler import CompiledDeck, Digits, compile_deck
from emulator.decks.reading import as_punched
from emulator.decks.statements import CONTINUATION_CARDS, LAST_COLUMN, MARGIN, outside_parentheses
from emulator.diagnostics import DeckError, Diagnostic, rejection
from emulator.machine.devices import Devices
from emulator.machine.machine import Machine
from emulator.syntax import nodes
from emulator.ui.explain.mathematics import WORKING, exactly, settled
from emulator.ui.explain.steps import CONSTANT, Step, StepWatcher, is_exact, worked
from emulator.ui.numerals import Row, column

ASSIGNMENT = re.compile(r"\s*[A-Za-z][A-Za-z0-9\s]*=")

_PATH = "expression"
_FIELD = LAST_COLUMN - MARGIN
_LONGEST = _FIELD * CONTINUATION_CARDS  # the first card is kept for the name of the result


class _Value(NamedTuple):
    text: str
    held: Number
    exact: Decimal | None  # had nothing been dropped on the way


def explain(expression: str, givens: Sequence[str] = (), digits: Digits | None = None) -> list[str]:
    """The account, line by line. Each given is NAME=EXPRESSION, and so may the expression be."""
    lines = [
        Card(_PATH, n, as_punched(typed), typed)
        for n, typed in enumerate((re.sub(r"\s", " ", t) for t in [expression, *givens]), 1)
    ]
    program = _Program([*lines[1:], lines[0]])
    deck = compile_deck([program.cards], _PATH, digits=digits)
    program.refuse(deck.errors)
    watcher = StepWatcher()
    devices = Devices(watcher.printed, watcher.printed, watcher.printed)
    machine = Machine(deck, devices, watcher=watcher)
    machine.run()
    program.refuse(machine.faults)
    try:
        return _Account(deck, watcher.steps, program.result_name).lines
    except DeckError as refusal:
        program.refuse(refusal.diagnostics)
        raise


class _Program:
    """The user's lines punched as statements, and the way back from a card to what was typed."""

    def __init__(self, lines: Sequence[Card]) -> None:
        everything = " ".join(line.text.replace(" ", "") for line in lines)
        names = (f"X{n}" for n in itertools.count())
        self.result_name = next(name for name in names if name not in everything)
        self.cards: list[Card] = []
        self._origins: list[Place] = []  # of each card's column 7
        for line in lines:
            self._vet(line)
            text, start = line.text.rstrip(), len(line.text) - len(line.text.lstrip())
            marks = iter(" 1234")
            if not ASSIGNMENT.match(text):
                self._punch(next(marks), f"{self.result_name}=", Place(line))
            while start < len(text):
                self._punch(next(marks), text[start : start + _FIELD], Place(line, start + 1))
                start = len(text) - len(text[start + _FIELD :].lstrip())
        self._punch(" ", "END", Place(lines[-1]))

    def _vet(self, line: Card) -> None:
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
    """Advice that is meant for a deck, put for an expression."""
    if "*FANDK" in (diagnostic.fix or ""):
        return "add a point to make it real, or lengthen integers with --digits 8,10"
    if "DIMENSION" in (diagnostic.fix or ""):
        return "use plain variables, and SQRTF, LOGF, EXPF, SINF, COSF, ATANF or ABSF"
    return diagnostic.fix


class _Account:
    """Goes over the tree in the compiler's order, taking the machine's next step at each node."""

    def __init__(self, deck: CompiledDeck, steps: list[Step], result_name: str) -> None:
        unit = deck.jobs[0].program.main
        self._precision: Precision = unit.precision
        self._steps, self._result_name = iter(steps), result_name
        self._variables: dict[str, _Value] = {}
        self._done: list[tuple[str, Step, bool]] = []  # a title, a step, and if it is a constant
        *givens, last = (s.node for s in unit.statements if isinstance(s.node, nodes.Assignment))
        self.lines = [
            f"A real has {unit.precision.mantissa} digits here, and an integer"
            f" {unit.precision.integer}. Nothing is rounded."
        ]
        for given in givens:
            start = len(self._done)
            self._assignment(given)
            if all(is_exact(step) for _, step, _ in self._done[start:]):
                del self._done[start:]
        value = self._assignment(last)
        for number, (title, step, is_constant) in enumerate(self._done, 1):
            self.lines += ["", f"Operation {number}: {title}"]
            self.lines += (f"   {line}" for line in worked(step, self._precision, is_constant))
        self.lines += ["", *self._summary(value)]

    def _assignment(self, assignment: nodes.Assignment) -> _Value:
        name, value = assignment.target.name, self._value(assignment.value)
        if name == self._result_name:
            return value
        if is_real_name(name) == isinstance(value.held, int):
            mode = "a real" if is_real_name(name) else "an integer"
            value = self._step(f"{name}={value.text} makes it {mode}", value)
        self._variables[name] = value._replace(text=name)
        return value

    def _value(self, expression: nodes.Expression) -> _Value:
        match expression:
            case nodes.Integer() | nodes.Real():
                return self._constant(expression)
            case nodes.Name(place, name):
                if name not in self._variables:
                    fix = f"give it one after the expression, as in {name}={_sample(name)}"
                    raise rejection(place, f"{name} has no value", fix=fix)
                return self._variables[name]
            case nodes.Group(_, inner):
                value = self._value(inner)
                return value._replace(text=f"({value.text})")
            case nodes.Negation(_, inner):
                value = self._value(inner)
                return self._step(f"-{value.text}", value)
            case nodes.Binary(_, sign, left, right):
                a, b = self._value(left), self._value(right)
                return self._step(f"{a.text}{sign}{b.text}", a, b)
        value = self._value(expression.arguments[0])
        return self._step(f"{expression.name}({value.text})", value)

    def _constant(self, constant: nodes.Integer | nodes.Real) -> _Value:
        text = constant.text if isinstance(constant, nodes.Real) else str(constant.value)
        written, held = Decimal(text), constant_value(constant, self._precision)
        if written != held:
            title = f"the compiler cuts the constant {text}"
            self._done.append((title, Step(CONSTANT, (written,), held), True))
        return _Value(text, held, written)

    def _step(self, text: str, *operands: _Value) -> _Value:
        step = next(self._steps)
        assert step.operands == tuple(operand.held for operand in operands)
        self._done.append((text, step, False))
        exact = exactly(step.operation, [operand.exact for operand in operands])
        return _Value(text, step.result, exact)

    def _summary(self, value: _Value) -> Iterator[str]:
        rows, verdict = [Row("The 1620 gets", value.held)], []
        if value.exact is None:
            verdict = ["Mathematics gives no value that can be written down."]
        elif (exact := settled(value.exact)) == value.held:
            verdict = ["That is the true value."]
        else:
            error = WORKING.subtract(value.held, exact)
            rows.append(Row("The true value is", exact, is_stored=False))
            rows.append(Row("It is off by", error, is_stored=False, is_difference=True))
        yield from column(rows, self._precision) + verdict


def _sample(name: str) -> str:
    return "2.5" if is_real_name(name) else "7"
