"""Which value stands where on a problem's cards."""

from collections.abc import Iterator

from pyport.datacards.cardtext import FIELDS_A_CARD

MOST_SIZES = 20  # DIMENSION DIAM(20)

# For each insert, the number of the line that each line feeds.
INSERTS: dict[int, tuple[int | None, ...]] = {1: (None,), 3: (3, 3, None), 5: (4, 4, 5, 5, None)}

HEADING = ["LINES", "NDIA", "CDEV", "CMAX"]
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
FOR_EACH_LINE = {
    "U1": "injector_cost",
    "U2": "separator_cost",
    "R9": "water_per_million_gallons",
    "W": "throughput_tpd",
    "PL": "length_miles",
    "ZT": "rise_feet",
}
FORTRAN_NAMES = {field: name for name, field in (RATES | FOR_EACH_LINE).items()}
LEAST_CMAX = 0.05  # the search starts this far below CMAX


def card_names(lines: int, sizes: int) -> Iterator[list[str]]:
    """The names on each card of a problem."""
    yield HEADING
    diameters = [f"DIAM({number})" for number in range(1, sizes + 1)]
    for start in range(0, sizes, FIELDS_A_CARD):
        yield diameters[start : start + FIELDS_A_CARD]
    yield list(_CONSTANTS)
    yield list(_PRICES)
    for name in FOR_EACH_LINE:
        yield [f"{name}({number})" for number in range(1, lines + 1)]
