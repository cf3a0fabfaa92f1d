"""The options of every command that assembles the 1967 program with some data."""

import functools
from collections.abc import Callable
from typing import Any

from harness.options.columns import column_options
from harness.options.common import depth_option, program_option
from harness.options.networks import sizes_option
from harness.options.rates import card_rate_option
from harness.running.jobs import JobOptions


def job_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add --program, --rate, --rates, --depth, --sizes, --column, --ignore and --sheet.

    The command gets them together as `options`, a `JobOptions`.
    """

    @functools.wraps(command)
    def with_options(**arguments: Any) -> None:
        options = JobOptions(*(arguments.pop(name) for name in JobOptions._fields))
        command(options=options, **arguments)

    decorated: Callable[..., None] = with_options
    for option in (column_options, sizes_option, depth_option, card_rate_option, program_option):
        decorated = option(decorated)
    return decorated
