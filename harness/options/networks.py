"""The NETWORK argument, and the options that alter the network that it names."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import click

from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.errors import InputError
from pyport.network import Network

Sizes = tuple[float, ...] | None


def number(word: str) -> float:
    """Read a number in an option's value, or refuse the option."""
    try:
        return float(word)
    except ValueError:
        raise click.BadParameter(f"{word!r} is not a number") from None


@contextmanager
def as_usage_error(option: str | None = None) -> Iterator[None]:
    """Report an `InputError` as a fault in an option's value."""
    try:
        yield
    except InputError as error:
        raise click.BadParameter(str(error), param_hint=option and repr(option)) from None


def _sizes(word: str) -> tuple[float, ...]:
    from pyport.network_file import read_sizes  # A run on data cards does without the readers.

    with as_usage_error():
        return read_sizes(word)


sizes_option = click.option(
    "--sizes", type=_sizes, metavar="6,8,10", help="The pipe sizes on offer, in inches or as 250mm."
)


@contextmanager
def altered_network(
    name_or_path: str,
    rates: dict[str, float],
    sizes: Sizes,
    varied: str | None = None,
    *,
    columns: ColumnChoices = NO_CHOICES,
) -> Iterator[Network]:
    """Open a network and apply the options to it. `varied` is the key that a sweep varies.

    A fault that is found while the network is in use is given its place in the file.
    """
    from pyport.network_file import open_network  # A run on data cards does without the readers.

    file = open_network(name_or_path, columns)
    network = file.network
    try:
        altered = network.rates.updated(rates)
        yield replace(network, rates=altered, sizes_inches=sizes or network.sizes_inches)
    except InputError as error:
        if error.field and error.field in (*rates, varied, "sizes_inches" if sizes else None):
            raise  # The value came from an option, not from the file.
        raise file.place(error) from None
