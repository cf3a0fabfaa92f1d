"""Files whose lines end in something other than LF or CR."""

import pytest

import emulator
from tests.emulator.sample_decks import deck


@pytest.mark.parametrize("line_end", ["\x85", "\u2028"])
def test_each_line_is_a_card_whatever_ends_it(line_end):
    program = deck("READ 1,I,J,K", "1 FORMAT(I2)", "END").replace("\n", line_end).encode()
    data = "11\n22\n33\n".replace("\n", line_end).encode()
    assert emulator.run(program, data).variables == {"I": 11, "J": 22, "K": 33}
