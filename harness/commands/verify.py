"""chipline verify: checks every table and every claim of the thesis."""

import click

from emulator.ui.shell.files import check_outputs, save
from emulator.ui.shell.terminal import say, show_json
from harness.options.common import json_option, program_option
from harness.options.rates import card_rate_option
from harness.reporting.documents import report_option
from harness.running.appendix_f import AppendixF


@click.command("verify")
@program_option
@card_rate_option
@json_option
@report_option
def command(source: AppendixF, rates: dict[str, float], as_json: bool, report: str | None) -> None:
    """Check every table and claim of the thesis.

    Each claim holds, fails or cannot be computed, and is shown with the figures that settle it.
    The tables that the 1620 printed are run again on the emulator, and those worked by hand are
    recomputed. Each difference is shown with its reason. The exit status is 1 if any has none; a
    claim that fails does not alter it.

    With --program or --rate it also shows which figures moved, and by how much.
    """
    # These imports load NumPy, which --help must not wait for.
    from harness.verification.page import verification_page
    from harness.verification.report import as_document, show_verification
    from harness.verification.verifying import verify_source

    check_outputs({"--json": "-" if as_json else None, "--report": report}, source.paths)
    found = verify_source(source, rates)
    say(*found.warnings)
    if report is not None:
        save(report, verification_page(found))
    if as_json:
        show_json(as_document(found))
    elif report != "-":
        show_verification(found)
    if not found.passed:
        raise SystemExit(1)
