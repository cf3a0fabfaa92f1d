"""Warnings about rates and concentrations that are valid but probably mistaken."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from pyport.network.rate_terms import RATE_TERMS

if TYPE_CHECKING:
    from pyport.network import Rates

PLUGGING_CONCENTRATION = 0.43  # by the thesis

# Generous bounds of our own, wide enough for the prices of 1967 and of today. With each goes the
# likely mistake behind a value that is below them, and the one behind a value above them.
_THOUSANDS = "in thousands of dollars"
_USUAL = {
    "max_concentration": (0.02, 1, "divided by 100 twice", ""),
    "capital_recovery_factor": (0.015, 2, "for a month, not a year", ""),
    "pump_efficiency": (0.1, 1, "divided by 100 twice", ""),
    "friction_factor": (0.007, 0.1, "Fanning's, a quarter of Darcy's", "a percentage"),
    "gravity_ft_per_s2": (31, 33, "in m/s2", "in inches or centimetres"),
    "station_head_feet": (100, 10_000, "in bar or MPa", "in kPa"),
    "moisture_content": (0.8, 4, "on a wet basis, where the dry basis is wanted", "a percentage"),
    "unit_capacity_tpd": (100, 50_000, "for an hour", "for a year"),
    "energy_per_kwh": (0, 0.6, "", "in cents, or for a MWh"),
    "pipe_per_inch_mile": (300, 1e6, f"for a foot, or {_THOUSANDS}", "for the whole diameter"),
    "pumps_per_hp": (5, 20_000, _THOUSANDS, "for a whole station"),
    "fixed_wages_per_year": (1000, math.inf, f"for an hour or a day, or {_THOUSANDS}", ""),
    "station_wages_per_year": (500, math.inf, f"for an hour or a day, or {_THOUSANDS}", ""),
    "water_per_million_gallons": (8, 50_000, "for a cubic metre or 1,000 gallons", "in cents"),
    "chip_specific_gravity": (0.2, 1, "in another unit", "a density, in lb/ft3 or kg/m3"),
    "injector_cost": (1000, math.inf, _THOUSANDS, ""),
    "separator_cost": (1000, math.inf, _THOUSANDS, ""),
}


def rate_warnings(rates: Rates) -> list[str]:
    """Return a warning for each non-zero rate whose size suggests that it is in the wrong unit."""
    warnings = []
    for key, (least, most, if_low, if_high) in _USUAL.items():
        value = getattr(rates, key)
        unit = RATE_TERMS[key].unit
        if value and not least <= value <= most:
            taken = f"a plain {unit}" if unit in ("fraction", "number") else unit
            side, mistake = ("low", if_low) if value < least else ("high", if_high)
            warnings.append(
                f"{key}={value:.12g} is taken as {taken}, and looks {side} for that unit: "
                f"is it {mistake}?"
            )
    return warnings


def plugging(concentration: float, what: str) -> list[str]:
    """Return a list of one warning if a chip concentration would plug a pipe, or else of none.

    `what` is the warning's subject, such as `line 'north'`.
    """
    if concentration <= PLUGGING_CONCENTRATION * (1 + 1e-9):
        return []
    return [
        f"{what} is {concentration:.1%} chips, past the {PLUGGING_CONCENTRATION:.0%} at which the "
        "thesis says that a pipe plugs; the cost model takes no account of that"
    ]
