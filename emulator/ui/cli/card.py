"""The command `card`."""

import re
import shutil
import sys

import click

from emulator.cards import Card
from emulator.diagnostics import plural, rejection
from emulator.ui.cli.files import deck_path, read_file
from emulator.ui.cli.operator import show_diagnostics
from emulator.ui.pictures import FRAMED_WIDTH, card_as_text, cards_as_svg, unpunchable
from emulator.ui.shell.files import STANDARD_STREAM, check_outputs, save, shown_name

_MOST_CARDS_IN_SVG = 500

Ranges = list[tuple[int, int | None]]  # None runs to the last card


def _ranges(words: str) -> Ranges:
    ranges: Ranges = []
    for word in words.replace(" ", "").split(","):
        ends = re.fullmatch(r"([0-9]{1,9})(-([0-9]{1,9})?)?", word)
        if not ends or not 1 <= int(ends[1]) <= int(ends[3] or ends[1]):
            raise click.BadParameter(f"{word!r} is not a card or a range, as in 7, 1-3 or 12-")
        ranges.append((int(ends[1]), int(ends[3] or ends[1]) if ends[2] != "-" else None))
    return ranges


@click.command("card")
@click.argument("deck")
@click.option(
    "--cards",
    "ranges",
    metavar="LIST",
    default="1-",
    type=_ranges,
    help="Only these cards, by their lines in the file: 7, 1-3, 12- or 1,4-6.",
)
@click.option("-o", "--output", metavar="F.svg", help="Draw them as SVG; - is standard output.")
def command(deck: str, ranges: Ranges, output: str | None) -> None:
    """Draw a deck's cards, with their holes.

    DECK is a file, - for standard input, or the name of an example.
    """
    if output is not None and output != STANDARD_STREAM and not output.lower().endswith(".svg"):
        raise click.BadParameter("the picture is SVG, so its name ends in .svg", param_hint="-o")
    path = deck_path(deck)
    name = shown_name(deck)
    check_outputs({"-o": output}, [path])
    cards = _chosen([card._replace(path=name) for card in read_file(path)], ranges, name)
    if output is not None and len(cards) > _MOST_CARDS_IN_SVG:
        message = f"one picture holds at most {_MOST_CARDS_IN_SVG} cards, not {len(cards):,}"
        raise rejection(name, message, fix="choose some with --cards")
    show_diagnostics(warning for card in cards for warning in unpunchable(card))
    if output is None:
        _show(cards)
    else:
        save(output, cards_as_svg(cards))


def _chosen(cards: list[Card], ranges: Ranges, name: str) -> list[Card]:
    if not cards:
        raise rejection(name, "there are no cards here")
    chosen = []
    for first, last in ranges:
        within = [card for card in cards if first <= card.line <= (last or card.line)]
        if not within or (last or first) > cards[-1].line:
            message = f"there is no card {last or first}; the file has"
            raise rejection(name, f"{message} {plural(cards[-1].line, 'line')}")
        chosen += within
    return chosen


def _show(cards: list[Card]) -> None:
    hole = "■" if "■".encode(sys.stdout.encoding, "ignore") else "#"
    framed = not sys.stdout.isatty() or shutil.get_terminal_size().columns >= FRAMED_WIDTH
    for n, card in enumerate(cards):
        sys.stdout.write("\n" * (n > 0) + card_as_text(card, hole, framed))
