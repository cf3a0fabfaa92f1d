"""Random valid decks for the 7090, which keep clear of what its compiler left undefined."""

import random

from tests.emulator.random_programs.decks import RandomDeck
from tests.emulator.random_programs.ibm7090.statements import Unit

_SHAPES = ((), (), (4,), (2, 3))


def random_7090_deck(seed):
    rng = random.Random(seed)
    common = [(rng.random() < 0.5, rng.choice(_SHAPES)) for _ in range(rng.choice([0, 2, 4]))]
    units, routines = [], []
    for number in range(rng.choice([0, 0, 0, 0, 1, 1, 2])):
        name = rng.choice(["FN", "KN", "SB"]) + str(number)
        modes = [rng.random() < 0.5 for _ in range(rng.randint(1, 3))]
        units.append(Unit(rng, common, list(routines)).subprogram(name, modes))
        routines.append((name, modes))
    main = Unit(rng, common, routines)
    units.append(main.program())
    rng.shuffle(units)
    if main.passes_functions:
        units.append(
            ["      FUNCTION APPLY(FUN,X)", "      APPLY=FUNF(X)", "      RETURN", "      END"]
        )
    cards = [*(card for unit in units for card in unit), "*      DATA", *main.data]
    switches = {number: 0 for number in range(1, 7) if rng.random() < 0.3}
    return RandomDeck("".join(card.rstrip() + "\n" for card in cards), switches, "", 1)
