"""Reads the steps of a lesson, and checks each against the deck that it names.

A step is a comment such as `<!-- step "Load payroll" deck=payroll watch=PAY -->`, which the page
shows as a button. docs/teachers.md lists its settings.
"""

import difflib
import re
import shlex
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from emulator.cards import Place
from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, error, rejection
from emulator.machines import MACHINE_NAMES, machine_named
from emulator.marking.file_kinds import is_program
from emulator.session import CompiledDeck, load

PANES = ("deck", "card", "printer", "typewriter", "storage", "punch", "plotter")

_STRAIGHT_QUOTES = str.maketrans("\u201c\u201d", '""')
# Each setting has a pattern for its value, and an example for the error message.
_SETTINGS = {
    "deck": (".+", "primes"),
    "exercise": (".+", "total"),
    "name": (".+", "changed"),
    "machine": ("|".join(MACHINE_NAMES), " or ".join(MACHINE_NAMES)),
    "edit": ("[^>]+>[^>]*", '"OLD>NEW"'),
    "stop": (".+", '"20 CONTINUE"'),
    "card": (".+", "READ"),
    "watch": (".*", '"X A(3)"'),
    "switch": ("[1-9]", "3"),
    "speed": ("real|full|[1-9][0-9]{0,5}", "10, real or full"),
    "show": ("|".join(PANES), ", ".join(PANES)),
    "errors": ("expected", "expected"),
    "explain": (".+", '"1./3."'),
    "givens": (".*", '"A=1. B=2."'),
    "digits": ("[0-9]{1,2}", "12"),
}
_REPEATABLE = ("edit", "stop", "switch")


class Deck(NamedTuple):
    """A deck that a step can load. If it is an exercise's starter, `exercise` names that."""

    name: str
    text: str
    machine: str
    exercise: str = ""


class Step(NamedTuple):
    """One button of a lesson, as written. `settings` are its pairs of key and value, in order."""

    place: Place
    label: str
    settings: list[tuple[str, str]]

    def get(self, key: str, default: str = "") -> str:
        """Return the value of a setting that is given at most once."""
        return dict(self.settings).get(key, default)

    def all(self, key: str) -> list[str]:
        """Return every value of a setting that may be repeated."""
        return [value for each, value in self.settings if each == key]


class Setup(NamedTuple):
    """The deck that a step loads, with its edits made, and how the page is to be set for it.

    `breakpoints` are cards to stop at, and `card` is the one to show, counted from 1. `switches`
    are the sense switches to turn on.
    """

    deck: Deck
    breakpoints: list[int]
    card: int | None
    switches: list[int]


def read_step(words: str, place: Place) -> Step:
    """Parse the label and settings that follow `step` in a lesson's comment at `place`."""
    try:
        label, *fields = shlex.split(words.translate(_STRAIGHT_QUOTES)) or [""]
    except ValueError:
        raise rejection(place, "this step has a quotation mark that is not closed") from None
    if not label.strip() or label.partition("=")[0] in _SETTINGS:
        fix = 'begin with the words for its button, as in <!-- step "Load primes" deck=primes -->'
        raise rejection(place, "this step has no label", fix=fix)
    step = Step(place, label, [])
    for key, _, value in (field.partition("=") for field in fields):
        if key not in _SETTINGS:
            fix = (
                f"put words with blanks between them in quotes; a step takes {', '.join(_SETTINGS)}"
            )
            raise rejection(place, f"a step has no setting {key}", fix=fix)
        pattern, example = _SETTINGS[key]
        if not re.fullmatch(pattern, value):
            raise rejection(place, f"{key} cannot be {value!r}", fix=f"write {key}={example}")
        if step.all(key) and key not in _REPEATABLE:
            raise rejection(place, f"this step gives {key} twice")
        step.settings.append((key, value))
    _check_combination(step)
    return step


def _check_combination(step: Step) -> None:
    if step.get("exercise"):
        barred = ["deck", "edit", "name", "machine", "stop", "card"]
        reason = "an exercise opens the student's own deck"
    elif step.get("deck"):
        return
    elif step.get("explain"):
        barred = ["edit", "name", "stop", "card", "watch", "switch", "speed", "show"]
        reason = "this step loads no deck"
    else:
        raise rejection(step.place, "this step does nothing", fix="give deck, exercise or explain")
    if key := next(filter(step.all, barred), None):
        raise rejection(step.place, f"{reason}, so it takes no {key}")


def set_up(step: Step, decks: Mapping[str, Deck]) -> Setup | None:
    """Find a step's deck in `decks`, make its edits, and find the cards that it names.

    Return None if the step loads no deck. Raise `DeckError` if anything that it names is missing.
    """
    if not (step.get("deck") or step.get("exercise")):
        return None
    deck = _named_deck(step, decks)
    text = deck.text
    for old, _, new in (edit.partition(">") for edit in step.all("edit")):
        if (count := text.count(old)) != 1:
            message = f"{deck.name} holds {old!r} {count} times, so the edit cannot be made"
            fix = "give more of the card" if count else "copy the words from the deck as it is"
            raise rejection(step.place, message, fix=fix)
        text = text.replace(old, new)
    name = step.get("name", deck.name + ("-edited" if text != deck.text else ""))
    deck = deck._replace(name=name, text=text, machine=step.get("machine", deck.machine))
    switches = list(map(int, step.all("switch")))
    if (highest := max(switches, default=1)) not in machine_named(deck.machine).switches:
        raise rejection(step.place, f"the {deck.machine} has no switch {highest}")
    breakpoints = [_card_holding(words, deck, step, is_source=True) for words in step.all("stop")]
    shown = _card_holding(step.get("card"), deck, step) if step.get("card") else None
    return Setup(deck, breakpoints, shown or next(iter(breakpoints), None), switches)


def _named_deck(step: Step, decks: Mapping[str, Deck]) -> Deck:
    if name := step.get("exercise"):
        decks = {deck.exercise: deck for deck in decks.values() if deck.exercise}
        kind = "exercise"
        fix = f"make the folder exercises/{name}"
    else:
        name = step.get("deck")
        kind = "deck"
        fix = f"put it in the course's decks/, or in a block marked file={name}"
        # The teacher's payroll.f is the likelier meaning of "payroll" than our example is.
        for deck in decks.values():
            stem = deck.name.rpartition(".")[0]
            if stem == name and is_program(read_cards(deck.text, deck.name)):
                return deck
    if name in decks:
        return decks[name]
    for near in difflib.get_close_matches(name, decks, n=1, cutoff=0.8):
        fix = f"did you mean {near}? If not, {fix}"
    raise rejection(step.place, f"there is no {kind} named {name}", fix=fix)


def _card_holding(words: str, deck: Deck, step: Step, is_source: bool = False) -> int:
    """Return the number of the first card that holds `words`. `is_source` skips comments."""
    for card in read_cards(deck.text, deck.name):
        if words.upper() in card.typed.upper() and not (is_source and card.is_comment):
            return card.line
    raise rejection(
        step.place, f"no {'statement' if is_source else 'card'} of {deck.name} holds {words!r}"
    )


def check_setup(step: Step, setup: Setup) -> None:
    """Compile a step's deck, and refuse errors, a breakpoint on a declaration or an unknown name.

    An exercise's starter, and a step with errors=expected, are not checked.
    """
    deck = setup.deck
    if deck.exercise or step.get("errors"):
        return
    compiled = load(deck.text, machine=deck.machine, name=deck.name)
    if compiled.errors:
        message = f"{deck.name} does not compile on the {deck.machine}"
        fix = "mend it, or add errors=expected if the step is meant to show an error"
        raise DeckError(error(step.place, message, fix=fix), *compiled.errors)
    if idle := set(setup.breakpoints) - set(_executed_cards(compiled)):
        message = f"card {min(idle)} of {deck.name} is never executed, so nothing can stop there"
        raise rejection(step.place, message)
    known = {name for unit in compiled.units for name in unit.symbols}
    for name in re.findall(r"[A-Z]\w*(?![\w:])", step.get("watch").upper()):
        if name not in known:
            raise rejection(step.place, f"{deck.name} has no variable {name} to watch")


def _executed_cards(compiled: CompiledDeck) -> Iterable[int]:
    statements = (each for unit in compiled.units for each in unit.statements)
    return (
        card.line for source, action in statements if action is not None for card in source.cards
    )
