"""Reads and checks the deck that students begin an exercise with."""

from emulator.api import check
from emulator.cards import Card
from emulator.decks.statements import LAST_COLUMN, without_tabs
from emulator.diagnostics import Report, rejection
from emulator.machines import machine_named
from emulator.marking.exercises import MODEL_FILE, STARTER_FILE, Exercise
from emulator.marking.files import cards_at


def starter_files(exercise: Exercise, report: Report) -> list[list[Card]]:
    """Return the cards of the starter, and of the first open data file, as a list of files.

    The data is left out unless the starter ends with END. A starter that does not compile draws
    only a warning to `report`, since mending it may be the exercise. One that equals the model is
    refused.
    """
    path = exercise.folder / STARTER_FILE
    if not path.is_file():
        fix = "add the deck that students begin with; it may be empty"
        raise rejection(str(exercise.folder), f"this exercise has no {STARTER_FILE}", fix=fix)
    cards = cards_at(path)
    rules = machine_named(exercise.machine).dialect.cards

    def statements(deck: list[Card]) -> list[Card]:
        return [card for card in map(without_tabs, deck) if not rules.is_skipped(card)]

    def words(deck: list[Card]) -> list[str]:
        return [card.text[:LAST_COLUMN].replace(" ", "") for card in statements(deck)]

    if words(cards) == words(cards_at(exercise.folder / MODEL_FILE)):
        message = "the starter is the same program as the model, and would give the answer away"
        raise rejection(str(path), message, fix="take out what students are to write")
    if not statements(cards):
        return [cards]
    errors = [each for each in check(cards, machine=exercise.machine) if each.severity == "error"]
    for first in errors[:1]:
        message = f"students will begin with this error: {first.message}"
        report(first._replace(severity="warning", message=message))
    open_data = [data.cards for data in exercise.data if not data.is_hidden]
    return [cards, *open_data[:1]] if rules.is_end(statements(cards)[-1]) else [cards]
