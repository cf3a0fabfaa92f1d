"""The 1967 program's data cards: reading a stack of problems, and punching one."""

import itertools
import os
from dataclasses import dataclass

from pyport.common.files import decode, read_bytes
from pyport.datacards import layout
from pyport.datacards.cardtext import FIELD_COLUMNS, FIELDS_A_CARD, punch_field, split_cards
from pyport.datacards.layout import FOR_EACH_LINE, INSERTS, LEAST_CMAX, MOST_SIZES, RATES
from pyport.datacards.problem_reader import ProblemReader
from pyport.errors import InputError
from pyport.network import Network, Rates

__all__ = [
    "FIELDS_A_CARD", "FIELD_COLUMNS", "MOST_BYTES", "MOST_SIZES", "Deck", "Problem", "card_order",
    "parse_deck", "punch_field", "punch_problem", "read_deck",
]  # fmt: skip

MOST_BYTES = 2_000_000


@dataclass(frozen=True)
class Problem:
    """One network's cards: ten, or up to twelve if there are more than nine sizes."""

    network: Network
    tolerance: float  # CDEV
    cards: tuple[str, ...]  # clean, and cut to the columns that the program reads
    first_card: int  # its line in the file
    blank_sizes: int = 0  # fields that NDIA counts, after the last size

    @property
    def line_count(self) -> int:
        return len(self.network.lines)


@dataclass(frozen=True)
class Deck:
    path: str
    problems: tuple[Problem, ...]
    warnings: tuple[str, ...]  # whole diagnostics, for standard error

    @property
    def cards(self) -> tuple[str, ...]:
        return tuple(card for problem in self.problems for card in problem.cards)

    def warning(self, problem: Problem, cause: str) -> str:
        return InputError(cause, path=self.path, line=problem.first_card).diagnostic("warning")


def read_deck(path: str | os.PathLike[str]) -> Deck:
    """Read a file of data cards; ``-`` is standard input. Raises `InputError`."""
    return parse_deck(*read_bytes(path, MOST_BYTES))


def parse_deck(saved: bytes | str, path: str = "<cards>") -> Deck:
    """Read data cards from a file's bytes or text. Raises `InputError`."""
    if len(saved) > MOST_BYTES:
        raise InputError(f"too large for a data deck: the limit is {MOST_BYTES:,} bytes", path=path)
    cards = split_cards(saved if isinstance(saved, str) else decode(saved), path)
    warnings: list[str] = []

    end = next((at for at, card in enumerate(cards) if card.text.startswith("||")), len(cards))
    if cards and cards[0].text.upper().startswith(("||JOB", "||FOR", "ZZJOB", "ZZFOR")):
        cause = "this is a whole job, and only its data cards are wanted here"
        raise cards[0].error(f"{cause}: fortran1620 run takes a job")
    unread = next((card for card in cards[end:] if card.text.strip("|")[:1]), None)
    if unread is not None and unread is not cards[end]:
        warnings.append(unread.warning("the deck was closed above, so this card is not read"))
    cards = cards[:end]

    # A blank card is all zeros, and may be a problem's last. After that, blank cards are ignored.
    in_use = max((at + 1 for at, card in enumerate(cards) if card.text), default=0)
    if not in_use:
        raise InputError("there are no data cards", path=path)
    problems: list[Problem] = []
    start = 0
    while start < in_use:
        reader = ProblemReader(cards, start, warnings)
        network, own = reader.network(), tuple(reader.clean_cards)
        blank_sizes = int(reader.values["NDIA"]) - len(network.sizes_inches)
        tolerance = reader.values["CDEV"]
        problems.append(Problem(network, tolerance, own, cards[start].number, blank_sizes))
        start += len(own)
    return Deck(path, tuple(problems), tuple(warnings))


def card_order(network: Network) -> tuple[int, ...]:
    """The indices of a network's lines, as an insert numbers them. Raises `InputError`."""
    for index, line in enumerate(network.lines):
        if line.diameter_inches is not None:
            cause = f"line {line.name!r} has a fixed diameter, which the 1967 program lacks"
            raise InputError(cause, field="diameter_inches", index=index)
        if line.supply_tpd and network.feeders[index]:
            cause = f"line {line.name!r} has a supply at a junction, which the 1967 program lacks"
            raise InputError(cause, field="supply_tpd", index=index)
    if wanted := INSERTS.get(len(network.lines)):
        for order in itertools.permutations(range(len(wanted))):
            outlets = [network.downstream[index] for index in order]
            if wanted == tuple(None if to is None else order.index(to) + 1 for to in outlets):
                return order
    raise InputError(
        "the 1967 program takes only three shapes: one line; two lines that join in a third; "
        "or those three, joined by a fourth in a fifth",
        field="lines",
    )


def punch_problem(network: Network, tolerance: float = 0.005) -> list[str]:
    """The data cards for a network of one of the three 1967 shapes. Raises `InputError`."""
    order, rates = card_order(network), network.rates
    if rates.gravity_ft_per_s2 != Rates().gravity_ft_per_s2:
        cause = "gravity_ft_per_s2 is written into the 1967 program as 32.2, and has no card"
        raise InputError(cause, field="gravity_ft_per_s2")
    if rates.max_concentration <= LEAST_CMAX:
        cause = f"max_concentration must be more than {LEAST_CMAX} for the 1967 program"
        raise InputError(cause, field="max_concentration")
    sizes = sorted(network.sizes_inches)
    if len(sizes) > MOST_SIZES:
        cause = f"the 1967 program has room for {MOST_SIZES} pipe sizes, not {len(sizes)}"
        raise InputError(cause, field="sizes_inches")

    values = {name: getattr(rates, field) for name, field in RATES.items()}
    values |= {"LINES": len(order), "NDIA": len(sizes), "CDEV": tolerance}
    values |= {f"DIAM({number})": size for number, size in enumerate(sizes, start=1)}
    for number, index in enumerate(order, start=1):
        own = vars(network.lines[index]) | vars(network.stated_for(index))
        values |= {f"{name}({number})": own[field] for name, field in FOR_EACH_LINE.items()}

    def punched(name: str) -> str:
        if (text := punch_field(values[name])) is None:
            raise InputError(f"{name} is {values[name]:g}, which does not fit a card's 8 columns")
        return text

    return ["".join(map(punched, names)) for names in layout.card_names(len(order), len(sizes))]
