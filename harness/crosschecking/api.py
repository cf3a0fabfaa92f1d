"""The documented Python call that does what `chipline crosscheck` does."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace

from harness.crosschecking.batch import DEFAULT_SEED, check_decks
from harness.crosschecking.summary import Crosscheck
from harness.running.api import Data, job_data_of, options_of
from harness.running.shipped_files import THESIS_DECKS
from pyport.common.sheets.choices import ColumnChoices


def crosscheck(
    *data: Data,
    random: int = 0,
    seed: int = DEFAULT_SEED,
    program: str | os.PathLike[str] | None = None,
    rates: Mapping[str, float | str] | None = None,
    depth: int | None = None,
    sizes: Iterable[float] | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    sheet: str | None = None,
) -> Crosscheck:
    """Check the Python port against the emulated 1620, as `chipline crosscheck` does.

    `random` is how many random decks to check besides `data`. With neither, every deck of the
    thesis is checked. A difference between the two is reported in the result, while a fault in a
    file raises `DeckError`. The other arguments are the command's options of the same names.
    """
    if random < 0:
        raise ValueError(f"random is a count of decks, and cannot be {random}")
    choices = replace(ColumnChoices.of(columns, ignore, sheet), must_match=len(data) == 1)
    options = options_of(program, rates, depth, sizes, choices)
    named = [job_data_of(each, options) for each in data or (() if random else THESIS_DECKS)]
    return check_decks(named, random, seed, options)
