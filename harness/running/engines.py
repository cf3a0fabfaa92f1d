"""What the two engines have in common, and the Python one."""

from collections.abc import Callable
from typing import NamedTuple

from pyport.datacards import Deck


class Outputs(NamedTuple):
    """Where a run's text goes as it is made. A device's ends in a newline; a warning does not."""

    printer: Callable[[str], None]
    punch: Callable[[str], None]
    console: Callable[[str], None]
    warn: Callable[[str], None]
    trace: Callable[[str], None] | None = None
    time: Callable[[str], None] | None = None  # takes the report of the 1620's clock


def run_in_python(deck: Deck, depth: int, switch_3: Callable[[], bool], outputs: Outputs) -> None:
    from pyport.report import run_deck  # brings NumPy, which the 1620 does without

    result = run_deck(
        deck,
        depth=depth,
        stop=switch_3,
        printer=lambda line: outputs.printer(line + "\n"),
        punch=lambda line: outputs.punch(line + "\n"),
        note=outputs.warn,
    )
    outputs.console(result.console)
