"""The --column and --ignore options, for every command that reads a sheet."""

import click

from harness.options.rates import Command
from pyport.common.sheets.choices import ColumnChoices, is_same

_IGNORED = f"{__name__}.ignored"


def column_options(command: Command) -> Command:
    """Add --column and --ignore. The command gets both as `columns`, a `ColumnChoices`."""
    command = click.option(
        "--ignore",
        multiple=True,
        is_eager=True,  # so that the callback of --column finds the headings stored
        expose_value=False,
        callback=lambda context, option, headings: context.meta.update({_IGNORED: headings}),
        metavar="HEADING",
        help="Pass over a sheet's column. Repeatable.",
    )(command)
    return click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_choices,
        metavar="HEADING=KEY",
        help="Say what a sheet's column holds, as in 'Head (ft)=rise_feet'. Repeatable.",
    )(command)


def _choices(context: click.Context, _: click.Parameter, words: tuple[str, ...]) -> ColumnChoices:
    keys: dict[str, str] = {}
    ignored = context.meta[_IGNORED]
    for word in words:
        heading, _equals, key = (part.strip() for part in word.rpartition("="))
        if not heading or not key:
            raise click.BadParameter(f"{word!r} should be like 'Head (ft)=rise_feet'")
        if any(is_same(heading, other) for other in (*keys, *ignored)):
            raise click.BadParameter(f"{heading!r} is named twice by --column and --ignore")
        keys[heading] = key
    return ColumnChoices(keys, ignored)
