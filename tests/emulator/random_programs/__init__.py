"""Random valid decks, for comparing two ways of running them.

A deck is fixed by its seed, always ends, and does nothing that its machine left undefined: every
variable is set before use, subscripts stay inside their arrays, and arguments match their dummies.

    python -m tests.emulator.random_programs SEED [7090]
"""

from tests.emulator.random_programs.decks import RandomDeck, random_deck
from tests.emulator.random_programs.ibm7090 import random_7090_deck

__all__ = ["RandomDeck", "random_7090_deck", "random_deck"]
