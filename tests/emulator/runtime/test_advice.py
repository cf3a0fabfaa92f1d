"""How often the adviser speaks."""

from emulator.cards import Card, Place
from emulator.diagnostics import OptionFix, warning
from emulator.runtime.advice import Adviser


def place(line):
    return Place(Card("a.f", line, "", ""))


def test_a_topic_is_raised_once_at_each_place():
    said = []
    adviser = Adviser(said.append, lambda: place(1))
    for topic, where in [("wide", None), ("wide", None), ("wide", place(2)), ("long", None)]:
        adviser.once(topic, "words", where)
    assert [(each.topic, each.line) for each in said] == [("wide", 1), ("wide", 2), ("long", 1)]


def test_later_cards_with_the_same_mistake_are_summed_up():
    said = []
    adviser = Adviser(said.append, lambda: place(1))
    for line in (7, 8, 9):
        adviser.about_data("comma", warning(place(line), "words"))
    adviser.sum_up()
    assert [each.message for each in said] == [
        "words",
        "the same again on 2 later cards (lines 8, 9)",
    ]


def test_a_fix_that_names_an_option_is_both_text_and_data():
    said = []
    fix = OptionFix("add {}", "--unit", "3=FILE", otherwise="write to tape 6")
    Adviser(said.append, lambda: place(1)).once("tape", "words", fix=fix)
    assert (said[0].fix, said[0].option_fix) == ("write to tape 6, or add --unit 3=FILE", fix)
