"""Reading several fields in one call must not change what a READ does."""

from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import emulator
from emulator.machines.ibm7090 import transfers
from tests.emulator.machines.ibm7090.paths_of_execution import run_on_every_path
from tests.emulator.sample_decks import deck

FORMATS = ("8I2", "3I2,2X,4I1", "2(3I1),1H /2I3", "90I1", "5A1,4I2", "2I4,2F4.1", "3I30", "9E4.0")
LISTS = ("K", "(K(I),I=1,5)", "N", "N,(K(I),I=1,N)", "K(1),X,K(2),K(3)", "N,X,Y,Z")


def reader(layout, items):
    read = f"READ 1,{items}"
    return deck("DIMENSION K(100)", read, read, f"1 FORMAT({layout})", "END")


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.sampled_from(FORMATS),
    st.sampled_from(LISTS),
    st.lists(st.text("0123450123450123   -.,OE", min_size=1, max_size=20), min_size=1, max_size=6),
)
def test_the_result_is_that_of_reading_and_checking_one_field_at_a_time(layout, items, lines):
    def run():
        return emulator.run(reader(layout, items), "\n".join(lines) + "\n1\n", machine="7090")

    with (
        mock.patch.object(transfers.Input, "_words_ahead", return_value=[]),
        mock.patch.object(transfers, "_may_be_mistyped", return_value=True),
    ):
        one_at_a_time = run()
    assert run() == one_at_a_time


@pytest.mark.parametrize(("items", "calls"), [("(K(I),I=1,72)", 2), ("(K(I),I=1,9),X", 20)])
def test_a_card_of_like_fields_takes_one_call_unless_the_modes_are_mixed(items, calls):
    get = transfers.Input.get
    with mock.patch.object(transfers.Input, "get", autospec=True, side_effect=get) as spy:
        result = run_on_every_path(reader("72I1", items), "0\n" + "7" * 9 + "0" * 63 + "\n")
    assert result.variables["K"][1:9] == [7] * 8
    assert spy.call_count == 3 * calls  # once for each path


@pytest.mark.parametrize(("items", "topics"), [("X", []), ("X,Y", ["overflow"])])
def test_a_number_that_is_too_large_overflows_only_if_the_list_takes_it(items, topics):
    result = run_on_every_path(reader("2E6.0", items), "    1.    2.\n    1. 9.E99\n")
    assert [each.topic for each in result.warnings] == topics
