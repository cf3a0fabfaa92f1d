"""The NETWORK argument with the options that alter it. A CSV file has no other way to set them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import click

from pyport.errors import InputError
from pyport.network import Line, Network
from pyport.network_file import MAX_SIZES, open_network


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


def _sizes(_: click.Context, __: click.Parameter, word: str | None) -> tuple[float, ...]:
    if word is None:
        return ()
    sizes = tuple(map(number, word.split(",")))
    if len(sizes) > MAX_SIZES:
        raise click.BadParameter(f"there are too many sizes: the limit is {MAX_SIZES}")
    with as_usage_error():
        Network((Line(name="any", length_miles=1, supply_tpd=1),), sizes_inches=sizes)
    return sizes


sizes_option = click.option(
    "--sizes", callback=_sizes, metavar="6,8,10", help="The pipe sizes on offer, in inches."
)


@contextmanager
def altered_network(
    name_or_path: str, rates: dict[str, float], sizes: tuple[float, ...], varied: str | None = None
) -> Iterator[Network]:
    """The network with the options applied. A fault found while it is in use is placed."""
    file = open_network(name_or_path)
    network = file.network
    try:
        yield replace(
            network,
            rates=replace(network.rates, **rates),
            sizes_inches=sizes or network.sizes_inches,
        )
    except InputError as error:
        if error.field and error.field in (*rates, varied, "sizes_inches" if sizes else None):
            raise  # the value came from an option, not from the file
        raise file.place(error) from None
