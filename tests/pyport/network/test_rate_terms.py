from dataclasses import fields

import pytest

from pyport import InputError, Rates
from pyport.network import RATE_KEYS, read_rate


def test_every_rate_has_its_terms():
    assert list(RATE_KEYS) == [rate.name for rate in fields(Rates)]


@pytest.mark.parametrize(
    ("name", "written", "key", "value"),
    [
        ("R7", "7000", "station_wages_per_year", 7000),
        ("r7", "$7,100 a year", "station_wages_per_year", 7100),
        ("R6", "$45k", "fixed_wages_per_year", 45000),
        ("HSA", "1,200 ft", "station_head_feet", 1200),
        ("HSA", "304.8m", "station_head_feet", pytest.approx(1000)),
        ("E", "65%", "pump_efficiency", 0.65),
        ("CMAX", "28 %", "max_concentration", 0.28),
        ("CM", "180 percent", "moisture_content", 1.8),
        ("energy_per_kwh", "$0.09", "energy_per_kwh", 0.09),
        ("Energy per kWh", "0,09", "energy_per_kwh", 0.09),
        ("R1", "9¢/kWh", "energy_per_kwh", 0.09),
        ("R1", "0.7 cents", "energy_per_kwh", 0.007),
        ("R1", "90 $/MWh", "energy_per_kwh", 0.09),
        ("R2", "2.585e3", "pipe_per_inch_mile", 2585),
    ],
)
def test_a_rate_as_people_write_it(name, written, key, value):
    assert read_rate(name, written) == (key, value)


@pytest.mark.parametrize(
    ("name", "written", "words"),
    [
        ("R1", "9%", "energy_per_kwh is in $/kWh"),
        ("E", "$65", "pump_efficiency is a fraction"),
        ("HSA", "50 psi", "station_head_feet is in ft"),
        ("R1", "/bin/bash.09", "single quotes"),
        ("R7", ",100", "single quotes"),
        ("R7", "7,10,0", "must be a number"),
        ("R4", "1", "unknown rate 'R4'"),
    ],
)
def test_a_rate_that_cannot_be_read(name, written, words):
    with pytest.raises(InputError) as refusal:
        read_rate(name, written)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "written", "value"),
    [
        ("R6", "1,000 a month", 12_000),
        ("R8", "100/km", 160.9344),
        ("R3", "100/kW", 74.5699872),
        ("R9", "1/m3", 3785.411784),
        ("HSA", "304.8 m", 1000),
    ],
)
def test_a_rate_in_another_unit_is_converted(name, written, value):
    assert read_rate(name, written)[1] == pytest.approx(value)


def test_python_takes_a_rate_as_the_command_does():
    assert Rates(R7=7100, e="70%") == Rates(station_wages_per_year=7100, pump_efficiency=0.7)
    assert Rates(R7=7100).updated({"HSA": 1000}) == Rates(R7=7100, HSA=1000)
    with pytest.raises(InputError, match="given twice"):
        Rates(R7=7100, station_wages_per_year=7000)
    with pytest.raises(InputError, match="did you mean 'energy_per_kwh'"):
        Rates(energy=0.09)
