"""Describes a compiled deck card by card, so that the page needs to know no FORTRAN."""

from itertools import chain
from typing import Any

from emulator.cards import Card
from emulator.checker import typed
from emulator.decks.reading import stack
from emulator.session import CompiledDeck, Frame, SourceStatement, Unit

_LIBRARY_SWITCH = 4
PANE_NAMES = {"console": "typewriter"}  # Any other device's pane has the device's own name.
DEVICES_WITHOUT_PANES = ("reader", "disk", "tapes", "tape-in")


def card_range(statement: SourceStatement) -> tuple[int, int]:
    """Return the numbers of a statement's first and last cards."""
    return statement.cards[0].line, statement.cards[-1].line


def outline(deck: CompiledDeck | None, cards: list[Card]) -> dict[str, Any]:
    """Return a deck's statements, the switches and devices that it uses, and its numbers' lengths.

    `punchedAs` has the text of each card that the machine reads otherwise than it was typed.
    """
    statements = {
        card_range(source): _switch_tested(unit, action)
        for unit in (deck.units if deck else [])
        for source, action in unit.statements
        if action is not None
    }
    as_read = [*stack([cards]), *chain(*deck.source_cards)] if deck else []
    as_typed = {card.line: card.typed for card in cards}
    return {
        "statements": sorted(statements),
        "switchTests": [
            {"card": first, "switch": switch}
            for (first, _), switch in sorted(statements.items())
            if switch
        ],
        "devices": sorted(_devices_used(deck) if deck else ()),
        "digits": _digits(deck) if deck else [],
        "punchedAs": {
            card.line: card.text for card in as_read if card.text != as_typed.get(card.line)
        },
    }


def action_of(frame: Frame) -> typed.Action | None:
    """Return the typed form of the statement that a frame has reached."""
    statements = frame.unit.statements
    return next((action for source, action in statements if source is frame.statement), None)


def format_in_use(frame: Frame) -> str | None:
    """Return the FORMAT that the frame's input or output statement names, without its number."""
    statements = frame.unit.statements
    node = action_of(frame)
    if not isinstance(node, typed.Transfer) or node.format is None:
        return None
    layout = next(source for source, _ in statements if source.number == node.format)
    return str(layout).lstrip("0123456789 ")


def _digits(deck: CompiledDeck) -> list[int]:
    """Return the lengths of a real and of an integer, if the machine lets a deck choose them."""
    if not (deck.jobs and deck.language.lengths):
        return []
    numbers = deck.jobs[0].program.main.numbers
    return [numbers.mantissa, numbers.integer]


def _devices_used(deck: CompiledDeck) -> set[str]:
    actions = (action for unit in deck.units for _, action in unit.statements)
    used = {action.device for action in actions if isinstance(action, typed.Transfer)}
    programs = (program for job in deck.jobs for program in job.programs)
    callees = (callee for program in programs for callee in program.callees.values())
    used |= {callee.device for callee in callees if isinstance(callee, typed.Routine)}
    return {
        PANE_NAMES.get(name, name) for name in used if name and name not in DEVICES_WITHOUT_PANES
    }


def _switch_tested(unit: Unit, action: typed.Action) -> int | None:
    """Return the sense switch that a statement tests, if any.

    1620: the library tests switch 4 too, to have an ACCEPT's line retyped and to print a trace.
    """
    match action:
        case typed.Jump(_, typed.Operation(routine, (typed.Constant(switch),))):
            return int(switch) if routine.code == "sense_switch" else None
        case typed.Transfer(device="console", is_input=True):
            return _LIBRARY_SWITCH
        case typed.Assign() if "*ARITHMETIC TRACE" in unit.options:
            return _LIBRARY_SWITCH
        case typed.If() if "*IF TRACE" in unit.options:
            return _LIBRARY_SWITCH
    return None
