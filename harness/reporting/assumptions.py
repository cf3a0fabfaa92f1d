"""The cost model's assumptions and the table of rates, for the web pages that --report saves."""

from dataclasses import asdict

from pyport.common.display import Table
from pyport.common.wording import figure_of
from pyport.network import RATE_TERMS, Rates

MODEL_ASSUMPTIONS = (
    "Tons are of oven-dry chips, and the pipeline runs all day, every day of the year. Friction "
    "follows Faddick's law for woodchips in water, which comes from tests in a 4-inch pipe.",
    "A cost a ton-mile includes the share CRF of the first cost each year. Fixed wages are paid "
    "for each line. A fall that outweighs friction makes a line free to pump, but does not help "
    "the next line. Velocity and pressure have no limit.",
)


def rates_table(rates: Rates, varied: str | None = None) -> Table:
    """Tabulate every rate, with Table VIII's value of 1967 beside any that differs from it.

    `varied` is the key of a rate that a sweep varies, which is shown with no single value.
    """
    stated = asdict(Rates())
    rows = [
        (
            key,
            RATE_TERMS[key].symbol,
            RATE_TERMS[key].unit,
            "varied" if key == varied else figure_of(value, 8),
            "" if value == stated[key] and key != varied else figure_of(stated[key], 8),
        )
        for key, value in asdict(rates).items()
    ]
    headings = ("rate", "symbol", "unit", "value used", "1967 value, if different")
    return Table(headings, rows, "<<<>>", "Rates")
