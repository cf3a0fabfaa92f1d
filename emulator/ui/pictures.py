"""Draws cards with their holes, as text or as SVG."""

from collections.abc import Iterator, Sequence
from html import escape

from emulator.cards import COLUMNS, Card, Place
from emulator.decks.punches import PUNCHES, ROWS, printed_as
from emulator.decks.statements import without_tabs
from emulator.diagnostics import Diagnostic, printable, warning

FRAMED_WIDTH = COLUMNS + 5

# A real card's measurements, in thousandths of an inch.
_WIDTH = 7375
_HEIGHT = 3250
_FIRST_COLUMN = 251
_COLUMN_PITCH = 87
_ROW_PITCH = 250
_HOLE_WIDTH = 55
_HOLE_HEIGHT = 125
_MARGIN = 60
_CAPTION = 220
_OUTLINE = (
    f"M170 0H{_WIDTH - 160}q160 0 160 160V{_HEIGHT - 160}q0 160-160 160H160q-160 0-160-160V330z"
)


def unpunchable(card: Card) -> Iterator[Diagnostic]:
    """Warn of anything in a line that a real card could not hold."""
    if "\t" in card.text:
        message = "a card has no tabs; this one is drawn as the compiler would read it"
        yield warning(Place(card, card.text.index("\t") + 1), message)
    card = without_tabs(card)
    strange = [n for n, character in enumerate(card.text[:COLUMNS]) if character not in PUNCHES]
    if strange:
        listed = " ".join(dict.fromkeys(card.typed[n] for n in strange))
        message = f"no keypunch had such a character, so nothing is punched for {listed}"
        yield warning(Place(card, strange[0] + 1), message)
    if len(card.text) > COLUMNS:
        message = f"a card ends at column {COLUMNS}, so the rest of this line is left off"
        yield warning(Place(card, COLUMNS + 1), message)


def _columns(card: Card) -> str:
    text = without_tabs(card).text[:COLUMNS].ljust(COLUMNS)
    return "".join(character if character in PUNCHES else " " for character in text)


def _caption(card: Card) -> str:
    return printable(card.where)


def card_as_text(card: Card, hole: str = "■", framed: bool = True) -> str:
    """Draw a card in characters. Without its frame, it fits a terminal of 80 columns."""
    columns = _columns(card)
    top_edge = "".join(map(printed_as, columns))
    rows = [
        "".join(hole if row in PUNCHES[c] else " " if row > 9 else str(row) for c in columns)
        for row in ROWS
    ]
    ruler = "1" + "".join(f"{column:>10}" for column in range(10, COLUMNS + 1, 10))[1:]
    if framed:
        lines = [
            "    " + "_" * COLUMNS,
            f"   /{top_edge}|",
            *(f"{number:2} |{row}|" for number, row in zip(ROWS, rows, strict=True)),
            f"   |{'_' * COLUMNS}|",
            "    " + ruler,
        ]
    else:
        lines = ["_" * COLUMNS, top_edge, *rows, "_" * COLUMNS, ruler]
    return "".join(line.rstrip() + "\n" for line in [_caption(card), *lines])


def cards_as_svg(cards: Sequence[Card]) -> str:
    """Draw the cards one below another, at their true size."""
    pitch = _HEIGHT + _CAPTION
    width, height = _WIDTH + 2 * _MARGIN, len(cards) * pitch + _MARGIN
    opening = (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
        f' width="{width / 1000}in" height="{height / 1000}in" viewBox="0 0 {width} {height}"'
        ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" text-anchor="middle">'
    )
    punched = (_punched_card(card, _MARGIN + n * pitch) for n, card in enumerate(cards))
    return "\n".join([opening, *_blank_card(), *punched, "</svg>\n"])


def _x(column: int) -> int:
    return _FIRST_COLUMN + (column - 1) * _COLUMN_PITCH


def _y(row: int) -> int:
    return (ROWS.index(row) + 1) * _ROW_PITCH


def measurements() -> dict[str, object]:
    """Return a card's measurements, in thousandths of an inch, for the web page to draw it.

    Columns and rows are given by their centres.
    """
    return {
        "width": _WIDTH,
        "height": _HEIGHT,
        "outline": _OUTLINE,
        "columns": [_x(column) for column in range(1, COLUMNS + 1)],
        "rows": {row: _y(row) for row in ROWS},
        "hole": {"width": _HOLE_WIDTH, "height": _HOLE_HEIGHT},
    }


def _blank_card() -> Iterator[str]:
    yield '<defs><g id="digits" font-size="96">'
    yield from (f'<text y="{_y(row) + 35}">{row}</text>' for row in range(10))
    yield '</g><g id="card" fill="#96805a">'
    yield f'<path d="{_OUTLINE}" fill="#f3e7c6" stroke="#b9a675" stroke-width="10"/>'
    for column in range(1, COLUMNS + 1):
        yield f'<use xlink:href="#digits" x="{_x(column)}"/>' + "".join(
            f'<text x="{_x(column)}" y="{_y(row) + 142}" font-size="52">{column}</text>'
            for row in (0, 9)
        )
    yield "</g></defs>"


def _punched_card(card: Card, top: int) -> str:
    columns = _columns(card)
    parts = [
        f'<g transform="translate({_MARGIN} {top})" fill="#241f1a" font-size="125">',
        f"<title>{escape(''.join(map(printed_as, columns)).rstrip())}</title>",
        '<use xlink:href="#card"/>',
    ]
    for column, character in enumerate(columns, 1):
        if character != " ":
            parts.append(f'<text x="{_x(column)}" y="140">{escape(printed_as(character))}</text>')
        parts += (
            f'<rect x="{_x(column) - _HOLE_WIDTH / 2}" y="{_y(row) - _HOLE_HEIGHT / 2}"'
            f' width="{_HOLE_WIDTH}" height="{_HOLE_HEIGHT}"/>'
            for row in PUNCHES[character]
        )
    parts.append(
        f'<text x="{_WIDTH - 160}" y="{_HEIGHT + 130}" text-anchor="end" font-size="100"'
        f' fill="#808080">{escape(_caption(card))}</text></g>'
    )
    return "\n".join(parts)
