"""One problem's cards, checked and made into a network."""

import itertools
import math

from pyport.datacards import layout
from pyport.datacards.cardtext import CARD_COLUMNS, FIELD_COLUMNS, DataCard
from pyport.datacards.layout import FOR_EACH_LINE, HEADING, INSERTS, LEAST_CMAX, MOST_SIZES, RATES
from pyport.errors import InputError
from pyport.network import FrictionlessRates, Line, Network, Rates, Stated

_LEAST_SAFE_CDEV = 1e-7
_FEWEST_CARDS = 10
_FIRST_VALUES = "LINES, NDIA, CDEV and CMAX"


def _begins_a_problem(card: DataCard) -> bool:
    try:
        lines, sizes, tolerance, limit = card.numbers(HEADING)
    except InputError:
        return False
    has_counts = int(lines) in INSERTS and 1 <= int(sizes) <= MOST_SIZES
    has_more = card.first_unread_number(len(HEADING)) is not None
    return has_counts and 0 < tolerance < limit < 1 and not has_more


def _is_listed_mark(card: DataCard) -> bool:
    """Listings print the Monitor's record marks as ZZZZ."""
    return card.text.upper().startswith("ZZZZ")


class ProblemReader:
    """Reads one problem, and remembers where each value stood so that a fault can be shown."""

    def __init__(self, cards: list[DataCard], start: int, warnings: list[str]) -> None:
        self.values: dict[str, float] = {}
        self._places: dict[str, tuple[DataCard, int]] = {}
        self.clean_cards: list[str] = []
        self._warnings = warnings
        self._first = cards[start]
        if not self._first.text:
            cause = f"a problem should begin here with {_FIRST_VALUES}, but the card is blank"
            raise self._first.error(cause)
        if _is_listed_mark(self._first):
            raise self._first.error("ZZZZ is not a record mark here: write |||| or leave it out")
        self._read(self._first, HEADING)
        self._check_heading()
        _, *later = layout.card_names(int(self.values["LINES"]), int(self.values["NDIA"]))
        rest = self._rest(cards[start + 1 : start + len(later) + _FEWEST_CARDS], later)
        for card, names in zip(rest, later, strict=True):
            self._read(card, names)
        if not rest[-1].text:
            cause = "this blank card makes every line level; if it is no card, one above is missing"
            warnings.append(rest[-1].warning(cause))

    def _read(self, card: DataCard, names: list[str]) -> None:
        for index, (name, value) in enumerate(zip(names, card.numbers(names), strict=True)):
            self.values[name] = value
            self._places[name] = card, index
        self.clean_cards.append(card.text[: len(names) * FIELD_COLUMNS].rstrip())
        if (spare := card.first_unread_number(len(names))) is not None:
            cause = f"this number is not read: the card ends with {names[-1]}"
            self._warnings.append(card.warning(cause, card.column_of(spare)))
        if len(card.text) > CARD_COLUMNS:
            cause = f"a card has {CARD_COLUMNS} columns, so the rest of this line is not read"
            self._warnings.append(card.warning(cause, CARD_COLUMNS + 1))

    def _rest(self, following: list[DataCard], later: list[list[str]]) -> list[DataCard]:
        """The cards after the first. Counting them first keeps a lost card from being misread."""
        own = list(itertools.takewhile(lambda card: not _begins_a_problem(card), following))
        order = dict.fromkeys(
            names[0].partition("(")[0] if "(" in names[0] else f"{names[0]} to {names[-1]}"
            for names in (HEADING, *later)
        )
        wanted = f"its {len(later) + 1} cards ({'; '.join(order)})"
        if (short := len(later) - len(own)) > 0:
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
        return own[: len(later)]

    def _error(self, name: str, cause: str) -> InputError:
        card, index = self._places[name]
        if not card.field(index).strip():
            cause += " (its field is blank)"
        return card.error(cause, card.column_of(index))

    def _warn(self, name: str, cause: str) -> None:
        card, index = self._places[name]
        self._warnings.append(card.warning(cause, card.column_of(index)))

    def _check_heading(self) -> None:
        lines, sizes, tolerance, _ = (self.values[name] for name in HEADING)
        if int(lines) not in INSERTS:
            if self._first.first_unread_number(len(HEADING)) is not None:
                cause = f"a card is missing: a problem begins with {_FIRST_VALUES}"
                raise self._first.error(f"{cause}, and this card holds more numbers than those")
            limit = "the 1967 program has inserts for 1, 3 and 5 lines only"
            cause = f"LINES is {lines:g}, but {limit}; chipline optimize takes any network"
            raise self._error("LINES", cause)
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

    def network(self) -> Network:
        sizes, outlets = self._sizes(), INSERTS[int(self.values["LINES"])]
        kind = Rates if self.values["F"] else FrictionlessRates
        try:
            rates = kind(**{field: self.values[name] for name, field in RATES.items()})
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
        if len(sizes) < int(self.values["NDIA"]):
            self._check_blank_sizes(network)
        self._warn_of_lost_chips(network)
        return network

    def _sizes(self) -> tuple[float, ...]:
        """In the order punched, without the zeros or blank fields after the last."""
        sizes = [self.values[f"DIAM({n})"] for n in range(1, int(self.values["NDIA"]) + 1)]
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
        """Sizes that NDIA counts but the cards omit are harmless, unless a line needs one."""
        from pyport.search import size_slopes  # brings NumPy, which a sound deck does without

        sizes = network.sizes_inches
        name = f"DIAM({len(sizes) + 1})"
        cause = f"NDIA is {int(self.values['NDIA'])}, but the sizes end after {len(sizes)}"
        for number, slopes in enumerate(size_slopes(network, sizes), start=1):
            if max(slopes) < 0:
                cause += f", and line {number} would go on to take zero for {name}"
                raise self._error(name, cause)
        self._warn(name, f"{cause}; the program takes the rest for zero")

    def _line(self, number: int, outlets: tuple[int | None, ...]) -> Line:
        own = {field: self.values[f"{name}({number})"] for name, field in FOR_EACH_LINE.items()}
        return Line(
            name=str(number),
            to=None if outlets[number - 1] is None else str(outlets[number - 1]),
            length_miles=own.pop("length_miles"),
            rise_feet=own.pop("rise_feet"),
            supply_tpd=0.0 if number in outlets else own["throughput_tpd"],
            stated=Stated(**own),
        )

    def _warn_of_lost_chips(self, network: Network) -> None:
        for index, feeders in enumerate(network.feeders):
            stated = network.throughput_tpd[index]
            arriving = sum(network.throughput_tpd[feeder] for feeder in feeders)
            if feeders and not math.isclose(stated, arriving, rel_tol=1e-6):
                name = f"W({index + 1})"
                cause = f"{name} is {stated:g}, but the lines that feed it bring {arriving:g}"
                self._warn(name, f"{cause}; the program takes W as it stands")
