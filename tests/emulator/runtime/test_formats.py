"""The walk through a FORMAT, which input and output share on both machines."""

from itertools import islice

from emulator.runtime.formats import FormatCursor, walk
from emulator.syntax.nodes import Field, Format, Repeat, Scale, Skip, Slash, Text

WHOLE = Field(1, "I", 4, 0)
PAIR = Field(2, "F", 8, 2)


class Recorder(FormatCursor):
    def __init__(self, *elements):
        super().__init__(Format(list(elements), restart=0))
        self.obeyed = []

    def obey_text(self, index, element):
        self.obeyed.append((index, element.text))

    def obey_skip(self, width):
        self.obeyed.append(width)


def test_a_walk_repeats_fields_and_groups_and_goes_back_to_the_last_group():
    layout = Format([WHOLE, PAIR, Skip(1), Repeat(start=1, times=2)], restart=1)
    group = [PAIR, PAIR, Skip(1)] * 2
    expected = [WHOLE, *group, None, *group, None]
    assert [element for _, element in islice(walk(layout), len(expected))] == expected


def test_a_cursor_obeys_what_takes_no_item_and_stops_at_the_rest():
    cursor = Recorder(Skip(3), Text("A="), Scale(2), WHOLE, Slash(), Text("B"))
    assert (cursor.advance(), cursor.obeyed, cursor.scale) == (WHOLE, [3, (1, "A=")], 2)
    assert cursor.advance() == Slash()
    assert (cursor.advance(), cursor.obeyed[-1]) == (None, (5, "B"))
