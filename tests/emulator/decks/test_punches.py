import pytest

from emulator.cards import RECORD_MARK
from emulator.decks.punches import PUNCHES, ROWS, SAME_HOLES
from emulator.machines.ibm1620.characters import CHARACTER_CODES


def test_each_character_has_its_own_holes_in_row_order():
    assert set(PUNCHES) == {*CHARACTER_CODES, RECORD_MARK, *'!}"', *SAME_HOLES}
    assert len(set(PUNCHES.values())) == len(PUNCHES) - len(SAME_HOLES)
    assert all(list(rows) == sorted(rows, key=ROWS.index) for rows in PUNCHES.values())


@pytest.mark.parametrize("character", [c for c in CHARACTER_CODES if c not in " +-"])
def test_the_holes_add_up_to_the_code_that_core_holds(character):
    """The reader made a code's first digit from the zone punch, and its second from the rest."""
    rows = PUNCHES[character]
    zone = rows[0] if len(rows) > 1 and rows[0] in (12, 11, 0) else None
    number = sum(row for row in rows if row != zone)
    tens = [12, 11, 0, None].index(zone)
    is_sign = number > 9 or character == "/"
    assert CHARACTER_CODES[character] == (
        10 * tens + number % 8 if is_sign else 10 * (tens + 4) + number
    )


def test_the_marks_that_stand_outside_that_rule():
    assert [PUNCHES[c] for c in " +-" + RECORD_MARK] == [(), (12,), (11,), (0, 2, 8)]
