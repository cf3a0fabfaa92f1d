"""Which names are near enough to be suggested for a mistyped one."""

import pytest

from emulator.checker.likely_mistakes import near_name


@pytest.mark.parametrize(("name", "others"), [("SUM", ["SUM"]), ("XY", ["X"]), ("A", ["AAA"])])
def test_no_name_is_suggested_that_is_the_same_or_too_short_to_be_alike(name, others):
    assert near_name(name, others) is None
