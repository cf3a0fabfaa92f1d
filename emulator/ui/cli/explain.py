"""The command `explain`."""

import re

import click

from emulator.session import Digits
from emulator.ui.cli import options
from emulator.ui.explain.explanation import ASSIGNMENT, explain


# An expression may begin with a minus sign, so no short option can be known to the parser.
@click.command(
    "explain", context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]}
)
@click.argument("expression")
@click.argument("givens", metavar="[NAME=VALUE]...", nargs=-1)
@options.digits
@click.pass_context
def command(
    context: click.Context, expression: str, givens: tuple[str, ...], digits: Digits | None = None
) -> None:
    """Work out an expression, and show the digits that fall off.

    Each NAME=VALUE gives a variable its value first. Quote the expression, or the shell will take
    its * and parentheses.

    \b
      explain "7500./403.*403."
      explain "B-SQRTF(B*B-4.)" B=1000.
    """
    words = [expression, *givens]
    if "-h" in words:
        click.echo(context.get_help())
        return
    if option := next((word for word in words if re.fullmatch("--[a-z-]{2,}(=.*)?", word)), None):
        raise click.NoSuchOption(option, possibilities=["--digits"])
    if not ASSIGNMENT.match(words[-1]) and all(map(ASSIGNMENT.match, words[:-1])):
        expression, givens = words[-1], tuple(words[:-1])  # the values came first
    if strays := [word for word in givens if not ASSIGNMENT.match(word)]:
        raise click.UsageError(f"{strays[0]!r} is not NAME=VALUE; put the expression in quotes")
    click.echo("\n".join(explain(expression, givens, digits, options.machine().name)))
