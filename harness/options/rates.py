"""The one --rate option, for every command that prices a pipeline."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TypeVar

import click

from emulator.ui.shell.files import declare_input
from emulator.ui.shell.terminal import say
from pyport.errors import InputError
from pyport.network import RATE_TERMS, Rates, plugging, rate_warnings, read_rate

RATES_HELP = "The rates, with the thesis's names: {}.".format(
    ", ".join(f"{key} ({term.symbol})" for key, term in RATE_TERMS.items())
)


CDEV = "CDEV"
"""The step at which the 1967 search stops. It is on the data cards, and is no field of `Rates`."""

_FROM_FILES = f"{__name__}.from_files"
_TYPED = f"{__name__}.typed"

Command = TypeVar("Command", bound=Callable[..., object])


def worded(rates: Mapping[str, float]) -> str:
    """By the thesis's names, as in `R7=7000, HSA=1200`."""
    symbols = (RATE_TERMS[key].symbol if key in RATE_TERMS else key for key in rates)
    return ", ".join(f"{s}={value:.12g}" for s, value in zip(symbols, rates.values(), strict=True))


def rate_option(command: Command) -> Command:
    """Gives the command `rates`: checked values, keyed by the fields of `pyport.Rates`."""
    return _option(command, for_cards=False)


def card_rate_option(command: Command) -> Command:
    """The same for a command that punches them, which takes `CDEV` too and warns of odd values."""
    return _option(command, for_cards=True)


def is_typed(key: str) -> bool:
    """Say whether `--rate` set this rate. One that only a `--rates` file sets may be swept."""
    return key in click.get_current_context().meta.get(_TYPED, ())


def _option(command: Command, for_cards: bool) -> Command:
    command = click.option(
        "--rates",
        "rates_files",
        multiple=True,
        is_eager=True,  # so that the callback of --rate finds the files read
        expose_value=False,
        callback=_read_files,
        metavar="FILE",
        help="Take rates from a TOML, CSV or .xlsx file. --rate overrides them.",
    )(command)
    return click.option(
        "--rate",
        "rates",
        multiple=True,
        callback=lambda context, option, words: _rates(context, words, for_cards),
        metavar="KEY=VALUE",
        help="Set a rate, such as R7=7000, E=65% or energy_per_kwh=0.09. Repeatable.",
    )(command)


def _read_files(context: click.Context, _: click.Parameter, paths: tuple[str, ...]) -> None:
    rates = context.meta[_FROM_FILES] = {}
    for path in paths:
        from pyport.network_file import read_rates_file  # which most runs do without

        declare_input(path)
        rates |= read_rates_file(path)


def _rates(context: click.Context, words: tuple[str, ...], for_cards: bool) -> dict[str, float]:
    rates: dict[str, float] = {}
    try:
        for word in words:
            name, equals, written = (part.strip() for part in word.partition("="))
            if not equals:
                raise InputError(f"{word!r} should be like energy_per_kwh=0.01")
            is_cdev = for_cards and name.upper() == CDEV
            key, value = (CDEV, _step(written)) if is_cdev else read_rate(name, written)
            if key in rates:
                raise InputError(f"{key} is given twice")
            rates[key] = value
        context.meta[_TYPED] = tuple(rates)
        rates = {**context.meta[_FROM_FILES], **rates}
        checked = Rates(**{key: rates[key] for key in rates if key != CDEV})
    except InputError as error:
        raise click.BadParameter(str(error)) from None
    if for_cards:
        for doubt in (*rate_warnings(checked), *plugging(checked.max_concentration, "CMAX")):
            say(f"chipline: warning: {doubt}")
    return rates


def _step(written: str) -> float:
    with suppress(InputError):
        if 0 <= (step := read_rate("CMAX", written)[1]) < 1:  # both are concentrations
            return step
    raise InputError(f"CDEV is a step in concentration, such as 0.005, and cannot be {written!r}")
