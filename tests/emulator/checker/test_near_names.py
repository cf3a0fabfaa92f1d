"""Which names are near enough to be suggested for a mistyped one."""

import pytest

from emulator.checker.near_names import near_name


@pytest.mark.parametrize(("name", "others"), [("SUM", ["SUM"]), ("XY", ["X"]), ("A", ["AAA"])])
def test_no_name_is_suggested_that_is_the_same_or_too_short_to_be_alike(name, others):
    assert near_name(name, others) is None


@pytest.mark.parametrize(
    ("name", "meant"),
    [("S0DC", "SODC"), ("SUMM", "SUM"), ("TOTLA", "TOTAL"), ("TOTL", "TOTAL"), ("Y", None)],
)
def test_the_nearest_name_is_chosen(name, meant):
    assert near_name(name, ["X", "SADC", "SODC", "SUMX", "SUM", "TOTAL"]) == meant
