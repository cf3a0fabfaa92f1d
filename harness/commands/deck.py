"""chipline deck: a network as the data cards of the 1967 program."""

import click

from emulator.ui.shell.files import check_output, save
from emulator.ui.shell.terminal import say
from harness.options.networks import Sizes, altered_network, sizes_option
from harness.options.rates import rate_option
from harness.reporting.remarks import warn
from pyport.datacards import card_order, punch_problem
from pyport.network import rate_warnings


@click.command("deck")
@click.argument("source", metavar="NETWORK")
@click.option("-o", "--output", default="-", metavar="FILE", help="Save the cards, not print them.")
@rate_option
@sizes_option
def command(source: str, output: str, rates: dict[str, float], sizes: Sizes) -> None:
    """Punch a network's data cards, to run it on the 1620.

    NETWORK is a network file, - for standard input, or a name such as table-xi. It must have
    one of the 1967 program's shapes: one line; two that join in a third; or those three, joined by
    a fourth in a fifth.

    \b
    chipline deck network.toml | chipline run -
    """
    check_output(output, source)
    with altered_network(source, rates, sizes) as network:
        cards = punch_problem(network)
    warn(network.notes, rate_warnings(network.rates))
    save(output, "".join(f"{card}\n" for card in cards))
    names = [network.lines[index].name for index in card_order(network)]
    if len(names) > 1 and any(name != str(number) for number, name in enumerate(names, start=1)):
        key = ", ".join(f"{number} = {name}" for number, name in enumerate(names, start=1))
        say(f"The 1620 will number the lines {key}")
