"""The layout of the 1967 program's data cards, and the three network shapes that it was coded for.

An "insert" is the part of that program that is written for one shape of network.
"""

from collections.abc import Iterator

from pyport.datacards.cardtext import FIELDS_A_CARD

MOST_SIZES = 20  # DIMENSION DIAM(20)
MOST_LINES = 9  # DIMENSION C(9), and an I1 field for a line's number
LEAST_CMAX = 0.05  # The search starts this far below CMAX.
USE_OPTIMIZE = "use `chipline optimize`, which takes a larger network"

Outlets = tuple[int | None, ...]
"""For each line, the number of the line that it feeds, or None where it reaches the plant."""

HOFFMANS_SHAPES: dict[int, Outlets] = {1: (None,), 3: (3, 3, None), 5: (4, 4, 5, 5, None)}
"""The tree that each of Hoffman's inserts describes, by its number of lines."""

HEADING = ["LINES", "NDIA", "CDEV", "CMAX"]

# These tables map a FORTRAN name to the field of `Rates`, `Line` or `Stated` that holds its value.
_CONSTANTS = {
    "CRF": "capital_recovery_factor",
    "E": "pump_efficiency",
    "F": "friction_factor",
    "HSA": "station_head_feet",
    "CM": "moisture_content",
    "SODC": "chip_specific_gravity",
    "STPU": "unit_capacity_tpd",
}
_PRICES = {
    "R1": "energy_per_kwh",
    "R2": "pipe_per_inch_mile",
    "R3": "pumps_per_hp",
    "R6": "fixed_wages_per_year",
    "R7": "station_wages_per_year",
    "R8": "upkeep_per_mile_year",
}
RATES = {"CMAX": "max_concentration", **_CONSTANTS, **_PRICES}
LINE_RATES = {"U1": "injector_cost", "U2": "separator_cost", "R9": "water_per_million_gallons"}
FOR_EACH_LINE = {**LINE_RATES, "W": "throughput_tpd", "PL": "length_miles", "ZT": "rise_feet"}

TREE_CARDS = {"NEXT": "to", "WS": "supply_tpd", "DFIX": "diameter_inches"}
"""The three further cards that the insert for any tree reads. Each has a field for each line."""

FORTRAN_NAMES = {field: name for name, field in (RATES | FOR_EACH_LINE | TREE_CARDS).items()}


def for_each_line(name: str, lines: int) -> list[str]:
    """Return the names of a FORTRAN array's elements, one for each pipeline, such as W(1)."""
    return [f"{name}({number})" for number in range(1, lines + 1)]


def card_names(lines: int, sizes: int, has_tree_cards: bool) -> Iterator[list[str]]:
    """Yield, for each data card of a problem in turn, the FORTRAN names of its values.

    `lines` and `sizes` are the numbers of pipelines and of pipe sizes.
    """
    yield HEADING
    diameters = [f"DIAM({number})" for number in range(1, sizes + 1)]
    for start in range(0, sizes, FIELDS_A_CARD):
        yield diameters[start : start + FIELDS_A_CARD]
    yield list(_CONSTANTS)
    yield list(_PRICES)
    for name in (*FOR_EACH_LINE, *(TREE_CARDS if has_tree_cards else ())):
        yield for_each_line(name, lines)
