"""The one --rate option, for every command that prices a pipeline."""

from __future__ import annotations

import click

from pyport.errors import InputError
from pyport.network import RATE_TERMS, Rates, read_rate

RATES_HELP = "The rates, with the thesis's names: {}.".format(
    ", ".join(f"{key} ({term.symbol})" for key, term in RATE_TERMS.items())
)


def _rates(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> dict[str, float]:
    rates: dict[str, float] = {}
    try:
        for word in words:
            name, equals, written = (part.strip() for part in word.partition("="))
            if not equals:
                raise InputError(f"{word!r} should be like energy_per_kwh=0.01")
            key, value = read_rate(name, written)
            if key in rates:
                raise InputError(f"{key} is given twice")
            rates[key] = value
        Rates(**rates)
    except InputError as error:
        raise click.BadParameter(str(error)) from None
    return rates


rate_option = click.option(
    "--rate",
    "rates",
    multiple=True,
    callback=_rates,
    metavar="KEY=VALUE",
    help="Set a rate, such as R7=7000, E=65% or energy_per_kwh=0.09. Repeatable.",
)
"""Gives the command `rates`: checked values, keyed by the fields of `pyport.Rates`."""
