"""Shorthand for writing small decks in tests."""

import re


def deck(*lines):
    """Cards from statements. Leading digits are its number; `>` gives a card as it stands."""
    cards = []
    for line in lines:
        if line.startswith(("||", "*")):
            cards.append(line)
        elif line.startswith(">"):
            cards.append(line[1:])
        else:
            number, text = re.fullmatch(r"(\d*) ?(.*)", line).groups()
            cards.append(f"{number:>5} {text}")
    return "".join(card + "\n" for card in cards)


def places(diagnostics):
    return [(diagnostic.line, diagnostic.column) for diagnostic in diagnostics]
