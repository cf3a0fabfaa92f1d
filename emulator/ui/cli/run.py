"""fortran1620 run"""

import sys

import click

from emulator.compiler import Digits
from emulator.decks.listing import source_listing
from emulator.machine.devices import Devices, SenseSwitches
from emulator.machine.machine import Machine
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.operator import (
    advice,
    at_terminal,
    interruption,
    operate,
    unkept_cards,
)
from emulator.ui.shell.inputs import STANDARD_STREAM
from emulator.ui.shell.outputs import open_outputs
from emulator.ui.shell.terminal import say, write_error


@click.command("run")
@options.decks
@click.option("--printer", metavar="F", default=STANDARD_STREAM, help="Print to this file.")
@click.option("--punch", metavar="F", help="Keep the punched cards in this file.")
@click.option("--console", metavar="F", help="Type to this file, not to standard error.")
@click.option("--listing", metavar="F", help="Write the source as the compiler saw it.")
@options.data
@options.switches
@options.typed
@options.digits
@click.option("--trace", metavar="F", help="Write each statement run, and each value it sets.")
@options.max_statements
@options.no_warnings
def command(
    decks: tuple[str, ...],
    printer: str,
    punch: str | None,
    console: str | None,
    listing: str | None,
    data: str | None,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    trace: str | None,
    max_statements: int | None,
    no_warnings: bool,
) -> None:
    """Compile and run decks, stacked in the order given.

    A DECK is a file, - for standard input, or the name of an example. It may be a Monitor job, or
    just a program, its subprograms and its data. The printer goes to standard output.
    """
    inputs = options.input_paths(decks, data, typed)
    deck = options.load_to_run(decks, data, digits, no_warnings)
    answers = [] if typed is None else read_file(typed)
    may_ask = typed is None and STANDARD_STREAM not in inputs
    if may_ask:
        inputs.append(STANDARD_STREAM)
    with open_outputs([printer, punch, console, listing, trace], inputs) as outputs:
        to_printer, to_punch, to_console, to_listing, to_trace = (
            output and output.write for output in outputs
        )
        if to_listing:
            to_listing(source_listing(deck.source_cards))
        devices = Devices(
            to_printer or _discard,
            to_punch or _discard,
            to_console or write_error,
            SenseSwitches(switches),
        )
        shows_typing = may_ask and console is None and at_terminal() and sys.stderr.isatty()
        devices.typewriter.echo = not shows_typing
        devices.typewriter.supply(answers)
        tracer = None
        if to_trace:
            from emulator.ui.tracer import Tracer  # wanted only here

            tracer = Tracer(to_trace)
        machine = Machine(deck, devices, advice(no_warnings), tracer, max_statements)
        try:
            operate(machine, may_ask, tracer.run if tracer else Machine.run)
        except KeyboardInterrupt:
            raise KeyboardInterrupt(f"\n{interruption(machine)}") from None
    if devices.punch.cards_punched and punch is None:
        say(unkept_cards(devices.punch.cards_punched))
    sys.exit(1 if machine.faults or deck.errors else 0)


def _discard(text: str) -> None:
    pass
