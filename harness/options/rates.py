"""The --rate and --rates options, for every command that prices a pipeline."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import click

from emulator.ui.shell.files import STANDARD_STREAM, declare_input
from emulator.ui.shell.terminal import say
from pyport.errors import InputError
from pyport.network import CDEV as CDEV
from pyport.network import (
    RATE_TERMS,
    Rates,
    keyed_rates,
    plugging,
    rate_warnings,
    read_rate,
    read_step,
)

RATES_HELP = "The rates, with the thesis's names: {}.".format(
    ", ".join(f"{key} ({term.symbol})" for key, term in RATE_TERMS.items())
)

# The callbacks of --rate and --rates save what they parse under these keys of click's `meta`.
_FROM_FILES = f"{__name__}.from_files"
_TYPED = f"{__name__}.typed"

Command = TypeVar("Command", bound=Callable[..., object])


def rates_text(rates: Mapping[str, float]) -> str:
    """Write rates under the thesis's symbols for them, as in `R7=7000, HSA=1200`."""
    symbols = (RATE_TERMS[key].symbol if key in RATE_TERMS else key for key in rates)
    return ", ".join(f"{s}={value:.12g}" for s, value in zip(symbols, rates.values(), strict=True))


def keyed_card_rates(rates: Mapping[str, float | str]) -> dict[str, float]:
    """Check rates that are named and written as for --rate, and key them by `Rates` field.

    CDEV, the step at which the 1967 search stops, is accepted too and keeps that name. Raises
    `InputError` for an unknown name or an impossible value.
    """
    keyed = keyed_rates({name: value for name, value in rates.items() if name.upper() != CDEV})
    Rates(**keyed)
    for name, value in rates.items():
        if name.upper() == CDEV:
            keyed[CDEV] = read_step(value)
    return keyed


def rate_option(command: Command) -> Command:
    """Add --rate and --rates. The command gets `rates`, checked values by `Rates` field name."""
    return _options(command, for_cards=False)


def card_rate_option(command: Command) -> Command:
    """Add --rate and --rates to a command that punches the rates on data cards.

    The command's `rates` may then hold CDEV, the step at which the 1967 search stops. Values that
    look mistaken are warned of as soon as the options are parsed.
    """
    return _options(command, for_cards=True)


def is_set_by_rate_option(key: str) -> bool:
    """Say whether the rate `key` was set by --rate itself, and not only by a --rates file."""
    return key in click.get_current_context().meta.get(_TYPED, ())


def _options(command: Command, for_cards: bool) -> Command:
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
    """Read the --rates files, print their warnings, and save their rates in click's context."""
    context.meta[_FROM_FILES] = {}
    for path in paths:
        from pyport.network_file import read_rates_file  # Slow to import, and seldom needed.

        if path == STANDARD_STREAM:
            raise click.BadParameter("give a file, since standard input may carry the network")
        declare_input(path)
        rates, warnings = read_rates_file(path)
        say(*warnings)
        context.meta[_FROM_FILES] |= rates


def _rates(context: click.Context, words: tuple[str, ...], for_cards: bool) -> dict[str, float]:
    """Return the rates from the --rates files, overridden by --rate's KEY=VALUE `words`.

    `for_cards` keeps CDEV among them, and prints warnings about implausible values.
    """
    try:
        typed = _typed_rates(words, for_cards)
        rates = {**context.meta[_FROM_FILES], **typed}
        checked = Rates(**{key: rates[key] for key in rates if key != CDEV})
    except InputError as error:
        raise click.BadParameter(str(error)) from None
    context.meta[_TYPED] = tuple(typed)
    if for_cards:
        for warning in (*rate_warnings(checked), *plugging(checked.max_concentration, "CMAX")):
            say(f"chipline: warning: {warning}")
    elif rates.pop(CDEV, None) is not None:
        say("chipline: note: CDEV belongs to the 1967 program's data cards, and is not used here")
    return rates


def _typed_rates(words: tuple[str, ...], for_cards: bool) -> dict[str, float]:
    """Parse the KEY=VALUE values of --rate. CDEV is accepted only if `for_cards` is true."""
    rates: dict[str, float] = {}
    for word in words:
        name, equals, written = (part.strip() for part in word.partition("="))
        if not equals:
            raise InputError(f"{word!r} should be like energy_per_kwh=0.01")
        is_cdev = for_cards and name.upper() == CDEV
        key, value = (CDEV, read_step(written)) if is_cdev else read_rate(name, written)
        if key in rates:
            raise InputError(f"{key} is given twice")
        rates[key] = value
    return rates
