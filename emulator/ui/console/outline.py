"""What the page needs to know of a compiled deck, by card, so that it need know no FORTRAN."""

from itertools import chain
from typing import Any

from emulator.cards import Card
from emulator.decks.reading import stack
from emulator.session import CompiledDeck, Frame, SourceStatement, Unit
from emulator.syntax import nodes

_LIBRARY_SWITCH = 4
_DEVICES = {"PRINT": "printer", "PUNCH": "punch", "TYPE": "typewriter", "ACCEPT": "typewriter"}


def card_range(statement: SourceStatement) -> tuple[int, int]:
    return statement.cards[0].line, statement.cards[-1].line


def outline(deck: CompiledDeck | None, cards: list[Card]) -> dict[str, Any]:
    """Where it can stop, the switches and devices that it uses, and cards not punched as typed."""
    executable = [
        (unit, source, node)
        for unit in (deck.units if deck else [])
        for source, node in unit.statements
        if not isinstance(node, nodes.Declaration)
    ]
    statements = {
        card_range(source): _switch_tested(unit, node) for unit, source, node in executable
    }
    as_read = [*stack([cards]), *chain(*deck.source_cards)] if deck else []
    typed = {card.line: card.typed for card in cards}
    return {
        "statements": sorted(statements),
        "switchTests": [
            {"card": first, "switch": switch}
            for (first, _), switch in sorted(statements.items())
            if switch
        ],
        "devices": sorted({device for _, _, node in executable if (device := _device_used(node))}),
        "punchedAs": {
            card.line: card.text for card in as_read if card.text != typed.get(card.line)
        },
    }


def format_in_use(frame: Frame) -> str | None:
    """The FORMAT, less its number, that the frame's input or output statement names."""
    statements = frame.unit.statements
    node = next((node for source, node in statements if source is frame.statement), None)
    if not isinstance(node, nodes.Transfer):
        return None
    layout = next(source for source, _ in statements if source.number == node.format.number)
    return str(layout).lstrip("0123456789 ")


def _device_used(node: nodes.Node) -> str | None:
    return _DEVICES.get(node.keyword) if isinstance(node, nodes.Transfer) else None


def _switch_tested(unit: Unit, node: nodes.Node) -> int | None:
    """1620: the library tests switch 4 too, to retype an ACCEPT's line and to print a trace."""
    match node:
        case nodes.IfSenseSwitch(switch, _):
            return switch.value
        case nodes.Transfer("ACCEPT", _, _):
            return _LIBRARY_SWITCH
        case nodes.Assignment() if unit.traces_arithmetic:
            return _LIBRARY_SWITCH
        case nodes.If() if unit.traces_if:
            return _LIBRARY_SWITCH
    return None
