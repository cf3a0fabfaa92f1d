"""The --depth, --program and --json options, and a type for numbers within limits."""

from typing import Any

import click

from harness.running.appendix_f import AppendixF, hoffmans_program

depth_option = click.option(
    "--depth",
    type=click.Choice([2, 3]),
    help="Sizes to try for each line; 3 is for three lines only.  [default: 2; 3 for appendix-e]",
)


def _source(_: click.Context, __: click.Parameter, folder: str | None) -> AppendixF:
    return hoffmans_program() if folder is None else AppendixF.read(folder)


program_option = click.option(
    "--program",
    "source",
    callback=_source,
    metavar="FOLDER",
    help="Run your edited source files, from `chipline program --copy FOLDER`.",
)
"""Adds --program. The command gets `source`, an `AppendixF` of the user's files or Hoffman's."""


class Quantity(click.types.FloatParamType):
    """A click type for a float from `least` to `most`. `wanted` words that range for the error.

    Click's own `FloatRange` lets nan through, and clutters the help.
    """

    def __init__(self, least: float, most: float, wanted: str) -> None:
        self._least = least
        self._most = most
        self._wanted = wanted

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        number: float = super().convert(value, param, ctx)
        if not self._least <= number <= self._most:
            self.fail(f"it must be {self._wanted}, not {value}", param, ctx)
        return number


json_option = click.option("--json", "as_json", is_flag=True, help="Write the result as JSON.")
