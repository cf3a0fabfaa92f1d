"""The --sweep option of `chipline optimize` and `chipline compare`."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import click

from harness.options.networks import as_usage_error, number
from harness.options.rates import Command, is_set_by_rate_option
from pyport.network import rate_key, read_rate

_POINTS = 11
_MOST_POINTS = 1001


@dataclass(frozen=True)
class SweepRange:
    """The parsed value of --sweep: the quantity to vary, and each value that it takes."""

    quantity: str
    values: tuple[float, ...]

    def refuse_if_also_set(self) -> None:
        """Raise a usage error if `--rate` sets the rate that is swept."""
        if is_set_by_rate_option(self.quantity):
            raise click.UsageError(f"{self.quantity} is both set by --rate and varied by --sweep")


def sweep_option(purpose: str) -> Callable[[Command], Command]:
    """Make the --sweep option, with the clause `purpose` in its help.

    The command gets `sweep_range`, which is a `SweepRange`, or None without the option.
    """
    return click.option(
        "--sweep",
        "sweep_range",
        multiple=True,  # Otherwise click would drop all but the last without a word.
        callback=_sweep_range,
        metavar="KEY=FROM:TO[:POINTS]",
        help="Vary a rate, the total supply_tpd or length_miles, or one line's NAME.supply_tpd or "
        f"NAME.length_miles, {purpose}. There are {_POINTS} points unless POINTS is given.",
    )


def _sweep_range(
    _: click.Context, __: click.Parameter, words: tuple[str, ...]
) -> SweepRange | None:
    """Parse KEY=FROM:TO[:POINTS] into evenly spaced values. Return None without --sweep."""
    if not words:
        return None
    word, *others = words
    if others:
        raise click.BadParameter("one quantity is swept at a time; fix the other with --rate")
    quantity, _equals, limits = word.rpartition("=")
    parts = limits.split(":")
    if not quantity or len(parts) not in (2, 3):
        raise click.BadParameter(f"{word!r} should be like energy_per_kwh=0.005:0.02")
    key = rate_key(quantity)
    with as_usage_error():
        start, end = (read_rate(key, part)[1] if key else number(part) for part in parts[:2])
    count = number(parts[2]) if parts[2:] else float(_POINTS)
    if start == end or not math.isfinite(end - start):
        raise click.BadParameter("FROM and TO must be finite, and differ")
    if not (count.is_integer() and 2 <= count <= _MOST_POINTS):
        raise click.BadParameter(f"POINTS must be a whole number from 2 to {_MOST_POINTS}")
    values = (start + (end - start) * step / (count - 1) for step in range(1, int(count) - 1))
    between = (float(f"{value:.12g}") for value in values)
    return SweepRange(key or quantity.strip(), (start, *between, end))
