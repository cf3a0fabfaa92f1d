"""The command `check`."""

import sys

import click

from emulator.diagnostics import DeckError, Diagnostic, plural, printable
from emulator.session import CompiledDeck, Digits
from emulator.ui.cli import options
from emulator.ui.cli.operator import show_diagnostics
from emulator.ui.cli.reports import diagnostic_as_json
from emulator.ui.shell.files import shown_name
from emulator.ui.shell.terminal import show, show_json


@click.command("check")
@options.decks
@click.option("--each", is_flag=True, help="Take the files one by one, and not as one stack.")
@click.option("--json", "as_json", is_flag=True, help="Print one object with the diagnostics.")
@click.option(
    "--show",
    "stage",
    type=click.Choice(["tree", "typed", "python"]),
    help="Print the parser's trees, the typed program, or the Python that it becomes.",
)
@options.data
@options.digits
@options.no_warnings
def command(
    decks: tuple[str, ...],
    each: bool,
    as_json: bool,
    stage: str | None,
    data: str | None,
    digits: Digits | None,
    no_warnings: bool,
) -> None:
    """Report errors and warnings, without running.

    Exits with 1 if there is an error. A deck with no error or warning prints nothing, except
    that --each prints a line for every file.
    """
    if stage and as_json:
        raise click.UsageError("--show and --json would both print; give one of them")
    results = []
    for stack in [(name,) for name in decks] if each else [decks]:
        try:
            deck = options.load_deck(stack, data, digits)
            found = deck.diagnostics
            if stage:
                _show_stage(deck, stage)
        except DeckError as refusal:
            found = list(refusal.diagnostics)
        found = [d for d in found if d.severity == "error" or not no_warnings]
        results.append((shown_name(stack[0]), found, _count(found, "error")))
        if not as_json:
            show_diagnostics(found)
            if each:
                counts = (
                    plural(n, kind) for kind in ("error", "warning") if (n := _count(found, kind))
                )
                show(f"{shown_name(stack[0])}: {', '.join(counts) or 'sound'}")
    if as_json:
        files = [
            {"file": name, "passed": not errors, "diagnostics": [*map(diagnostic_as_json, found)]}
            for name, found, errors in results
        ]
        everything = [diagnostic_as_json(d) for _, found, _ in results for d in found]
        show_json({"diagnostics": everything, **({"files": files} if each else {})})
    sys.exit(1 if any(errors for _, _, errors in results) else 0)


def _show_stage(deck: CompiledDeck, stage: str) -> None:
    from emulator.stages import stage_lines  # imported late, since only --show needs it

    if lines := list(stage_lines(deck, stage)):
        show("\n".join(map(printable, lines)))


def _count(diagnostics: list[Diagnostic], severity: str) -> int:
    return sum(diagnostic.severity == severity for diagnostic in diagnostics)
