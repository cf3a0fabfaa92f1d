"""The --column, --ignore and --sheet options, for every command that reads a spreadsheet."""

import click

from harness.options.rates import Command
from pyport.common.sheets.choices import ColumnChoices, is_same


def column_options(command: Command) -> Command:
    """Add --column, --ignore and --sheet. The command gets them as `columns`, a `ColumnChoices`."""
    command = click.option(
        "--sheet",
        is_eager=True,
        expose_value=False,
        callback=_store,
        metavar="NAME",
        help="Read this sheet of a workbook, where several could be meant.",
    )(command)
    command = click.option(
        "--ignore",
        multiple=True,
        is_eager=True,
        expose_value=False,
        callback=_store,
        metavar="HEADING",
        help="Pass over a column, a subheading or a workbook's sheet. Repeatable.",
    )(command)
    return click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_choices,
        metavar="HEADING=KEY",
        help="Say what a sheet's column holds, as in 'Head (ft)=rise_feet'. Repeatable.",
    )(command)


def _store(context: click.Context, option: click.Parameter, value: object) -> None:
    """Save the value of --sheet or --ignore in click's context, where `_choices` will find it.

    Those two options are eager, so click handles them before --column.
    """
    context.meta[f"{__name__}.{option.name}"] = value


def _choices(context: click.Context, _: click.Parameter, words: tuple[str, ...]) -> ColumnChoices:
    """Parse the HEADING=KEY values of --column, and combine them with --ignore and --sheet."""
    keys: dict[str, str] = {}
    ignored = context.meta[f"{__name__}.ignore"]
    for word in words:
        heading, _equals, key = (part.strip() for part in word.rpartition("="))
        if not heading or not key:
            raise click.BadParameter(f"{word!r} should be like 'Head (ft)=rise_feet'")
        if any(is_same(heading, other) for other in (*keys, *ignored)):
            raise click.BadParameter(f"{heading!r} is named twice by --column and --ignore")
        keys[heading] = key
    return ColumnChoices(keys, ignored, context.meta[f"{__name__}.sheet"])
