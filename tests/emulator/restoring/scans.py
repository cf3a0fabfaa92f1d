"""Helpers for the tests of `restore`."""

from emulator import restore


def scan_of(*lines):
    return "".join(line + "\n" for line in lines)


def restored(*lines, machine="1620"):
    """Return the cards that a scan gives, each stripped. The deck must compile."""
    result = restore(scan_of(*lines), machine=machine)
    assert result.errors == []
    return [card.strip() for card in result.deck.splitlines()]
