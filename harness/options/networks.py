"""Opens the network that a command names, and applies --rate and --sizes to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import click

from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.errors import InputError
from pyport.network import Network

Sizes = tuple[float, ...] | None


def number(word: str) -> float:
    """Parse part of an option's value as a float. Raises `click.BadParameter` if it is not one."""
    try:
        return float(word)
    except ValueError:
        raise click.BadParameter(f"{word!r} is not a number") from None


@contextmanager
def as_usage_error(option: str | None = None) -> Iterator[None]:
    """Turn an `InputError` in the `with` block into click's error for a bad value of `option`."""
    try:
        yield
    except InputError as error:
        raise click.BadParameter(str(error), param_hint=option and repr(option)) from None


def _sizes(word: str) -> tuple[float, ...]:
    from pyport.network_file import read_sizes  # Slow to import, and often not needed.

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
    """Open a network file or a thesis network, and yield it with `rates` and `sizes` applied.

    An `InputError` in the `with` block gains the place in the file of the value at fault, unless an
    option supplied that value. `varied` names the quantity that --sweep supplies, if any.
    """
    from pyport.network_file import open_network  # Slow to import, and often not needed.

    file = open_network(name_or_path, columns)
    network = file.network
    try:
        altered = network.rates.updated(rates)
        yield replace(network, rates=altered, sizes_inches=sizes or network.sizes_inches)
    except InputError as error:
        if error.field and error.field in (*rates, varied, "sizes_inches" if sizes else None):
            raise  # The value came from an option, not from the file.
        raise file.place(error) from None
