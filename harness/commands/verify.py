"""chipline verify: every table of the thesis, against what we get for it."""

import click

from emulator.ui.shell.terminal import say, show_json
from harness.options.common import json_option, program_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF


@click.command("verify")
@program_option
@card_rate_option
@json_option
def command(source: AppendixF, rates: dict[str, float], as_json: bool) -> None:
    """Check every table of the thesis, figure by figure.

    The tables that the 1620 printed are run again on the emulator, and those worked by hand are
    recomputed. Each difference is shown with its reason. The exit status is 1 if any has none.

    With --program or --rate it also shows which figures moved, and by how much.
    """
    # These bring NumPy, as --help must not.
    from harness.verification.report import as_document, show_verification
    from harness.verification.verifying import verify

    found = verify(source, rates)
    say(*found.warnings)
    if as_json:
        show_json(as_document(found))
    else:
        show_verification(found)
    if found.unexplained:
        raise SystemExit(1)
