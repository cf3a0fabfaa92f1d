"""The NETWORK argument with the options that alter it. A CSV file has no other way to set them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import click

from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.common.sheets.numbers import split_unit
from pyport.common.sheets.units import BORE
from pyport.errors import InputError
from pyport.network import Network, check_sizes
from pyport.network_file import MAX_SIZES, open_network

Sizes = tuple[float, ...] | None


def number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        raise click.BadParameter(f"{word!r} is not a number") from None


@contextmanager
def as_usage_error(option: str | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise click.BadParameter(str(error), param_hint=option and repr(option)) from None


def _inches(word: str) -> float:
    figure, written = split_unit(word.strip())
    if not (unit := BORE.unit(written)):
        raise click.BadParameter(f"{word!r} is not a size in inches or mm")
    return BORE.convert(number(figure), unit)


def _sizes(word: str) -> tuple[float, ...]:
    sizes = tuple(map(_inches, word.split(",")))
    if len(sizes) > MAX_SIZES:
        raise click.BadParameter(f"there are too many sizes: the limit is {MAX_SIZES}")
    with as_usage_error():
        check_sizes(sizes)
    return sizes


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
    """The network with the options applied. A fault found while it is in use is placed."""
    file = open_network(name_or_path, columns)
    network = file.network
    try:
        altered = replace(network.rates, **rates)
        yield replace(network, rates=altered, sizes_inches=sizes or network.sizes_inches)
    except InputError as error:
        if error.field and error.field in (*rates, varied, "sizes_inches" if sizes else None):
            raise  # the value came from an option, not from the file
        raise file.place(error) from None
