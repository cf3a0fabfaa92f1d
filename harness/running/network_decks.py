"""Punches the data cards for a network file, and says which number each pipeline gets."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from emulator.diagnostics import Diagnostic, OptionFix, warning
from harness.options.rates import CDEV
from harness.running.port_diagnostics import warning_of
from pyport.coefficients import lines_past_the_largest_size
from pyport.datacards import DEFAULT_TOLERANCE, card_order, punch_problem
from pyport.errors import InputError
from pyport.network import Network, plugging, rate_warnings

if TYPE_CHECKING:
    from pyport.network_file import NetworkFile


class PunchedNetwork(NamedTuple):
    """A network's data cards, and what the user should be told about them."""

    cards: list[str]
    names: tuple[str, ...]  # the pipelines' names, in the order of their numbers on the cards
    line_key: str  # such as "1 = Libby, 2 = trunk"; empty if the numbers are obvious
    diagnostics: list[Diagnostic]


def punch_network(
    file: "NetworkFile", path: str, rates: Mapping[str, float], sizes: tuple[float, ...] | None
) -> PunchedNetwork:
    """Return a network's data cards, with any `rates` and `sizes` in place of its own.

    Raises `InputError` for a value that the cards cannot take. The error gives the place in the
    file, unless the value came from `rates` or `sizes`.
    """
    own = file.network
    prices = {key: value for key, value in rates.items() if key != CDEV}
    try:
        network = replace(
            own, rates=replace(own.rates, **prices), sizes_inches=sizes or own.sizes_inches
        )
        cards = punch_problem(network, rates.get(CDEV, DEFAULT_TOLERANCE))
    except InputError as fault:
        if fault.field in prices or (sizes and fault.field == "sizes_inches"):
            raise
        raise file.place(fault) from None
    diagnostics = [warning_of(note) for note in network.notes]
    diagnostics += [warning(path, cause) for cause in _implausible_rates(own, network)]
    diagnostics += _too_few_sizes(network, path)
    names = tuple(network.lines[index].name for index in card_order(network))
    return PunchedNetwork(cards, names, _line_key(network), diagnostics)


def worded_line_key(line_key: str) -> list[str]:
    """Return a list of one sentence on how the pipelines are numbered, or [] for an empty key."""
    return [f"The 1620 will number the lines {line_key}"] if line_key else []


def _implausible_rates(own: Network, altered: Network) -> list[str]:
    """Return warnings about implausible rates that the file sets and no option has replaced.

    `own` is the network as read, and `altered` has the options applied. Rates from the options were
    warned of when those were parsed.
    """
    before, after = (
        [*rate_warnings(network.rates), *plugging(network.rates.max_concentration, "CMAX")]
        for network in (own, altered)
    )
    return [cause for cause in after if cause in before]


def _too_few_sizes(network: Network, path: str) -> list[Diagnostic]:
    """Return a warning if a pipeline's cost is still falling at the largest size on offer.

    The 1967 report gives no sign of that.
    """
    names = [repr(network.lines[index].name) for index in lines_past_the_largest_size(network)]
    if not names:
        return []
    largest = f"the largest size on offer, {max(network.sizes_inches):g} inches"
    cause = f"the cost of {', '.join(names)} is still falling at {largest}"
    return [warning(path, cause, fix=OptionFix("offer larger sizes with {}", "--sizes"))]


def _line_key(network: Network) -> str:
    """Return text such as "1 = Libby, 2 = trunk", or "" if the pipelines' numbers are obvious."""
    entries = {}
    for number, index in enumerate(card_order(network), start=1):
        name = network.lines[index].name
        inlet, outlet = network.places[index] if network.has_places else (None, None)
        if inlet and outlet:
            route = f"{inlet} to {outlet}"
            name = route if name in (inlet, str(number)) else f"{name} ({route})"
        entries[str(number)] = name
    if len(entries) == 1 or all(name == number for number, name in entries.items()):
        return ""
    return ", ".join(
        f"{number} = {'your line ' if name.isdecimal() else ''}{name}"
        for number, name in entries.items()
    )
