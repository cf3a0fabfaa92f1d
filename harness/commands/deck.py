"""chipline deck: punches a network as the data cards of the 1967 program."""

import click

from emulator.ui.shell.files import STANDARD_STREAM, check_outputs, save, shown_name
from emulator.ui.shell.terminal import say
from harness.options.columns import column_options
from harness.options.networks import Sizes, sizes_option
from harness.options.rates import card_rate_option
from harness.running.network_decks import punch_network, worded_line_key
from pyport.common.sheets.choices import ColumnChoices
from pyport.network_file import open_network


@click.command("deck")
@click.argument("network", metavar="NETWORK")
@click.option(
    "-o",
    "--output",
    default=STANDARD_STREAM,
    metavar="FILE",
    help="Save the cards, not print them.",
)
@card_rate_option
@sizes_option
@column_options
def command(
    network: str, output: str, rates: dict[str, float], sizes: Sizes, columns: ColumnChoices
) -> None:
    """Punch a network's data cards for the 1967 program.

    NETWORK is a network file of up to nine lines, - for standard input, or a name such as
    table-xi. A network that has none of Hoffman's three shapes gets three more cards, which
    describe its tree.

    \b
    chipline deck network.toml -o mine.deck
    chipline run mine.deck
    """
    check_outputs({"--output": output}, [network])
    punched = punch_network(open_network(network, columns), shown_name(network), rates, sizes)
    say(*map(str, punched.diagnostics))
    save(output, "".join(f"{card}\n" for card in punched.cards))
    say(*worded_line_key(punched.line_key))
