"""Reads one problem's cards, checks them, and makes a network of them."""

import itertools
import math
from collections.abc import Callable, Container

from pyport.coefficients import lines_past_the_largest_size
from pyport.common.input_warning import InputWarning
from pyport.datacards import layout
from pyport.datacards.cardtext import CARD_COLUMNS, FIELD_COLUMNS, DataCard
from pyport.datacards.deck import Problem
from pyport.datacards.layout import (
    FOR_EACH_LINE,
    HEADING,
    HOFFMANS_SHAPES,
    LEAST_CMAX,
    MOST_LINES,
    MOST_SIZES,
    RATES,
    TREE_CARDS,
    Outlets,
)
from pyport.errors import InputError
from pyport.network import FrictionlessRates, Line, Network, Rates, Stated

CardCheck = Callable[[str, int, int], None]

_LEAST_SAFE_CDEV = 1e-7
_FEWEST_CARDS = 10
_MOST_CARDS = 15
_FIRST_VALUES = "LINES, NDIA, CDEV and CMAX"
_PUNCHING_ERROR = 1e-5  # relative; a field of 8 columns holds only some seven digits


def _begins_a_problem(card: DataCard) -> bool:
    try:
        lines, sizes, tolerance, limit = card.numbers(HEADING)
    except InputError:
        return False
    has_counts = 1 <= int(lines) <= MOST_LINES and 1 <= int(sizes) <= MOST_SIZES
    has_more = card.first_unread_number(len(HEADING)) is not None
    return has_counts and 0 < tolerance < LEAST_CMAX < limit < 1 and not has_more


def _is_listed_mark(card: DataCard) -> bool:
    """Say whether a card begins with ZZZZ, as listings print the Monitor's record marks."""
    return card.text.upper().startswith("ZZZZ")


def _are_tree_cards(spare: list[DataCard], lines: int) -> bool:
    """Say whether the `spare` cards after a problem's last look like NEXT and WS cards.

    Those are the optional cards that say which pipeline each one feeds, and give its supply.
    """
    if len(spare) < 2 or not spare[1].text:
        return False
    try:
        outlets = spare[0].numbers(layout.for_each_line("NEXT", lines))
    except InputError:
        return False
    return 0 in outlets and all(outlet in range(MOST_LINES + 1) for outlet in outlets)


class ProblemReader:
    """Reads the problem that begins at `cards[start]`, and adds to `warnings` as it goes.

    It remembers where each value stood, so that a fault can be shown on its card.
    """

    def __init__(
        self,
        cards: list[DataCard],
        start: int,
        warnings: list[InputWarning],
        own_inserts: Container[int],
        check_card: CardCheck | None,
    ) -> None:
        self._values: dict[str, float] = {}
        self._places: dict[str, tuple[DataCard, int]] = {}
        self._clean_cards: list[str] = []
        self._warnings = warnings
        self._own_inserts = own_inserts
        self._check_card = check_card
        self._first = cards[start]
        self._following = cards[start + 1 : start + _MOST_CARDS + _FEWEST_CARDS]

    def problem(self) -> Problem:
        """Read and check the cards. Raises `InputError`."""
        self._read_heading()
        lines = int(self._values["LINES"])
        sizes = int(self._values["NDIA"])
        own = list(itertools.takewhile(lambda card: not _begins_a_problem(card), self._following))

        _, *later = layout.card_names(lines, sizes, has_tree_cards=False)
        rises_index = len(later) - 1
        has_insert = lines in HOFFMANS_SHAPES or lines in self._own_inserts
        has_tree_cards = not has_insert or _are_tree_cards(own[len(later) :], lines)
        _, *later = layout.card_names(lines, sizes, has_tree_cards)

        self._check_card_count(own, later, has_tree_cards)
        for card, names in zip(own, later, strict=False):
            self._read(card, names)
        if not own[rises_index].text:
            cause = "this blank card makes every line level; if it is no card, one above is missing"
            self._warnings.append(own[rises_index].warning(cause))

        network = self._network(self._outlets(has_tree_cards))
        return Problem(
            network,
            self._values["CDEV"],
            tuple(self._clean_cards),
            (self._first, *own[: len(later)]),
            blank_sizes=sizes - len(network.sizes_inches),
            has_tree_cards=has_tree_cards,
        )

    def _read_heading(self) -> None:
        if not self._first.text:
            cause = f"a problem should begin here with {_FIRST_VALUES}, but the card is blank"
            raise self._first.error(cause)
        if _is_listed_mark(self._first):
            raise self._first.error(
                "ZZZZ is not a record mark here", fix="write |||| or leave it out"
            )
        self._read(self._first, HEADING)
        self._check_heading()

    def _read(self, card: DataCard, names: list[str]) -> None:
        if self._check_card:
            self._check_card(card.text, card.number, len(names))
        for index, (name, value) in enumerate(zip(names, card.numbers(names), strict=True)):
            self._values[name] = value
            self._places[name] = card, index
        self._clean_cards.append(card.text[: len(names) * FIELD_COLUMNS].rstrip())
        if (spare := card.first_unread_number(len(names))) is not None:
            cause = f"this number is not read: the card ends with {names[-1]}"
            self._warnings.append(card.warning(cause, card.column_of(spare)))
        if len(card.text) > CARD_COLUMNS:
            cause = f"a card has {CARD_COLUMNS} columns, so the rest of this line is not read"
            self._warnings.append(card.warning(cause, CARD_COLUMNS + 1))

    def _check_card_count(
        self, own: list[DataCard], later: list[list[str]], has_tree_cards: bool
    ) -> None:
        """Raise `InputError` if the problem has too few or too many cards after its first.

        `own` are the cards found, and `later` has the field names of each card expected. Counting
        first keeps a lost card from shifting values into the wrong variables.
        """
        order = dict.fromkeys(
            names[0].partition("(")[0] if "(" in names[0] else f"{names[0]} to {names[-1]}"
            for names in (HEADING, *later)
        )
        wanted = f"its {len(later) + 1} cards ({'; '.join(order)})"
        short = len(later) - len(own)
        if has_tree_cards and short == len(TREE_CARDS):
            limit = "Hoffman wrote inserts for 1, 3 and 5 lines only"
            cause = f"LINES is {self._values['LINES']:g}, but {limit}, and no tree cards follow ZT"
            fix = (
                "add the cards NEXT, WS and DFIX, which `chipline deck` punches from a network file"
            )
            raise self._error("LINES", cause, fix)
        if short > 0:
            lost = "a card is" if short == 1 else f"{short} cards are"
            cause = f"{lost} missing: the problem ends here after {len(own) + 1} of {wanted}"
            raise (self._first, *own)[-1].error(cause)
        # Spare cards that are nearly enough for a problem are the next one, with a faulty first
        # card. That fault is reported when its turn comes.
        spare = own[len(later) :]
        for card in spare if len(spare) < _FEWEST_CARDS - 1 else []:
            if card.text and not _is_listed_mark(card):
                cause = f"there is a card too many, here or above: the problem has had {wanted}"
                raise card.error(cause)

    def _error(self, name: str, cause: str, fix: str | None = None) -> InputError:
        card, index = self._places[name]
        if not card.field(index).strip():
            cause += " (its field is blank)"
        return card.error(cause, card.column_of(index), fix)

    def _warn(self, name: str, cause: str) -> None:
        card, index = self._places[name]
        self._warnings.append(card.warning(cause, card.column_of(index)))

    def _check_heading(self) -> None:
        lines, sizes, tolerance, _ = (self._values[name] for name in HEADING)
        has_more = self._first.first_unread_number(len(HEADING)) is not None
        if has_more and int(lines) not in HOFFMANS_SHAPES and tolerance >= 1:
            cause = f"a card is missing: a problem begins with {_FIRST_VALUES}"
            raise self._first.error(f"{cause}, and this card holds more numbers than those")
        if not 1 <= int(lines) <= MOST_LINES:
            cause = f"LINES is {lines:g}, but the 1967 program takes 1 to {MOST_LINES} lines"
            raise self._error("LINES", cause, layout.USE_OPTIMIZE if lines > MOST_LINES else None)
        if not 1 <= int(sizes) <= MOST_SIZES:
            cause = f"NDIA, the number of pipe sizes, must be 1 to {MOST_SIZES}, not {sizes:g}"
            raise self._error("NDIA", cause)
        for name, count in (("LINES", lines), ("NDIA", sizes)):
            if count != int(count):
                self._warn(name, f"{name} is a count, so the program cuts {count} to {int(count)}")
        if tolerance < 0:
            raise self._error("CDEV", f"CDEV cannot be negative, as {tolerance:g} is")
        if tolerance < _LEAST_SAFE_CDEV:
            self._warn("CDEV", "CDEV is zero, so on the 1620 the search may never end")

    def _outlets(self, has_tree_cards: bool) -> Outlets:
        lines = int(self._values["LINES"])
        if not has_tree_cards:
            return HOFFMANS_SHAPES.get(lines, (None,) * lines)
        names = layout.for_each_line("NEXT", lines)
        for name in names:
            if self._values[name] not in range(lines + 1):
                rule = f"must be the number of a line, 1 to {lines}, or 0 for the plant"
                raise self._error(name, f"{name} {rule}, not {self._values[name]:g}")
        return tuple(int(self._values[name]) or None for name in names)

    def _network(self, outlets: Outlets) -> Network:
        sizes = self._sizes()
        kind = Rates if self._values["F"] else FrictionlessRates
        try:
            rates = kind(**{field: self._values[name] for name, field in RATES.items()})
            lines = (self._line(number, outlets) for number in range(1, len(outlets) + 1))
            network = Network(tuple(lines), rates, sizes)
        except InputError as error:
            name = layout.FORTRAN_NAMES[error.field or ""]
            name += "" if error.index is None else f"({error.index + 1})"
            raise self._error(name, f"{name}: {error.cause}") from None
        if rates.max_concentration <= LEAST_CMAX:
            cause = f"CMAX must be more than {LEAST_CMAX}, since the search starts that far below"
            raise self._error("CMAX", cause)
        if not rates.friction_factor:
            self._warn("F", "F is zero, so the pipes have no friction and the smallest will do")
        if len(sizes) < int(self._values["NDIA"]):
            self._check_blank_sizes(network)
        self._warn_of_lost_chips(network)
        return network

    def _sizes(self) -> tuple[float, ...]:
        """Check and return the pipe sizes in punched order, without trailing zeros or blanks."""
        sizes = [self._values[f"DIAM({n})"] for n in range(1, int(self._values["NDIA"]) + 1)]
        while len(sizes) > 1 and not sizes[-1]:
            sizes.pop()
        for number, size in enumerate(sizes, start=1):
            if size <= 0:
                name = f"DIAM({number})"
                raise self._error(name, f"{name}: a pipe size must be more than zero, not {size:g}")
        for number, (before, size) in enumerate(itertools.pairwise(sizes), start=2):
            if size < before:
                cause = f"the pipe sizes should ascend, but {size:g} follows {before:g}"
                effect = "the program takes them as they come, and may miss the cheapest"
                self._warn(f"DIAM({number})", f"{cause}; {effect}")
                break
        return tuple(sizes)

    def _check_blank_sizes(self, network: Network) -> None:
        """Warn that NDIA counts more sizes than are punched, or raise if a blank would be used."""
        sizes = network.sizes_inches
        name = f"DIAM({len(sizes) + 1})"
        cause = f"NDIA is {int(self._values['NDIA'])}, but the sizes end after {len(sizes)}"
        if lines := lines_past_the_largest_size(network):
            cause += f", and line {lines[0] + 1} would go on to take zero for {name}"
            raise self._error(name, cause, fix="add larger sizes, or lower NDIA")
        self._warn(name, f"{cause}; the program takes the rest for zero")

    def _line(self, number: int, outlets: Outlets) -> Line:
        own = {field: self._values[f"{name}({number})"] for name, field in FOR_EACH_LINE.items()}
        # Without tree cards, the lines that no other feeds are the ones with a supply.
        implied_supply = 0.0 if number in outlets else own["throughput_tpd"]
        return Line(
            name=str(number),
            to=None if outlets[number - 1] is None else str(outlets[number - 1]),
            length_miles=own.pop("length_miles"),
            rise_feet=own.pop("rise_feet"),
            supply_tpd=self._values.get(f"WS({number})", implied_supply),
            diameter_inches=self._values.get(f"DFIX({number})") or None,
            stated=Stated(**own),
        )

    def _warn_of_lost_chips(self, network: Network) -> None:
        """Warn where a pipeline's stated throughput, W, differs from the tonnage that enters it."""
        for index, (line, feeders) in enumerate(zip(network.lines, network.feeders, strict=True)):
            stated = network.throughput_tpd[index]
            entering = line.supply_tpd + sum(network.throughput_tpd[feeder] for feeder in feeders)
            if not math.isclose(stated, entering, rel_tol=_PUNCHING_ERROR):
                name = f"W({index + 1})"
                origin = "the lines that feed it"
                if line.supply_tpd:
                    origin = f"WS({index + 1}) and any lines that feed it"
                cause = f"{name} is {stated:g}, but {origin} bring {entering:g}"
                self._warn(name, f"{cause}; the program takes W as it stands")
