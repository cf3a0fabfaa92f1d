"""How a sheet says which line feeds which, and what its places are called."""

import pytest

from pyport import InputError, parse_network
from tests.pyport.sheet_checks import options_offered, question, read

FIGURES = "Length,Supply"


@pytest.mark.parametrize(
    "sheet",
    [
        f"Line,Start,End,{FIGURES} / 1,Libby,Troy,25,400 / 2,Troy,Mill,65,100",
        f"Line,Origin,Destination,{FIGURES} / 1,Libby,TROY,25,400 / 2,Troy,Noxon,65,100",
        f"Start point,End point,{FIGURES} / Libby,Troy,25,400 / Troy,Noxon works,65,100",
        f"Pipe,From node,To node,{FIGURES} / 2,1,2,25,400 / 1,2,3,65,100",
        f"Pipe,From,To,{FIGURES} / 2,1,2,25,400 / 1,2,3,65,100",
        f"Line,From,To,{FIGURES} / Troy,Libby,Troy,25,400 / Mill,Troy,Mill,65,100",
        f"Line,From,To,{FIGURES} / a,Libby,b,25,400 / b,Troy,Mill,65,100",
        f"Line,From,End,Feeds,{FIGURES} / a,Libby,Troy,b,25,400 / b,Troy,Mill,,65,100",
        f"Line,To,{FIGURES} / 1,2.0,25,400 / 2,,65,100",
        f"From,To,{FIGURES} / Libby,Troy,25,400 / Troy,Mill,65,100 / Mill,,,",
    ],
)
def test_the_first_line_feeds_the_second(sheet):
    assert read(sheet).downstream == (1, None)


def test_the_one_place_that_all_lines_lead_to_is_the_plant():
    network = read(f"Line,From,To,{FIGURES} / 1,Libby,Noxon,25,400 / 2,Troy,noxon,65,100")
    assert network.places == (("Libby", "Noxon"), ("Troy", "Noxon"))
    assert "'Noxon' is taken for the plant" in network.notes[0]
    toml = '[[line]]\nname = "a"\nto = "Noxon"\nlength_miles = 1\nsupply_tpd = 1\n'
    assert parse_network(toml).plant == "Noxon"


def test_a_sheet_with_no_places_has_none_to_show():
    assert not read(
        f"Line,Source,To,{FIGURES} / a,sawmill,b,25,400 / b,forest,Mill,65,1"
    ).has_places


@pytest.mark.parametrize("other_end", ["Noxon", "Mill", ""])
def test_two_ends_are_not_one_plant(other_end):
    with pytest.raises(InputError, match="goes to 'Harbour', but no line has that name"):
        read(f"Line,To,{FIGURES} / a,Harbour,25,400 / b,{other_end},65,100")


@pytest.mark.parametrize("word", ["?", "TBD", "#REF!"])
def test_a_placeholder_is_not_the_plant(word):
    with pytest.raises(InputError, match="no line has that name"):
        read(f"Line,To,{FIGURES} / a,{word},25,400 / b,{word},65,100")


def test_numbers_that_could_be_lines_or_places_are_asked_about():
    sheet = f"Pipe,From,To,{FIGURES} / 1,1,3,5,40 / 2,3,4,6,10 / 3,2,4,7,20"
    shapes = [read(sheet, **options).downstream for options in options_offered(question(sheet))]
    assert shapes == [(2, None, None), (1, None, None)]


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (f"Line,From,To,{FIGURES} / 1,A,B,5,4 / 2,B,Mill,6,1 / 3,B,Mill,7,2", "more than one line"),
        (f"Line,To,{FIGURES} / a,c,5,40 / b,,6,10 / c,Mill,7,", "as in the row above"),
        (f"Route,{FIGURES} / Libby - Troy,5,40 / Troy - Mill,6,10", "seems to feed 'Troy - Mill'"),
        (f"Line,{FIGURES},Notes / a,5,40,feeds the trunk / Trunk,6,10,", "seems to feed 'Trunk'"),
        (f"Line,To,{FIGURES} / a,,5,40 / #old,,6,10", "could be a comment"),
        (
            f"Line,{FIGURES},Existing?,Size / a,5,40,yes,8 / b,6,10,,8",
            "does not say that it exists",
        ),
    ],
)
def test_what_could_be_joined_or_built_in_two_ways_is_asked_about(sheet, words):
    assert words in question(sheet).cause


@pytest.mark.parametrize("rows", ["a,c,25,400 / c,,65,400", "a,b,5,300 / b,c,5,100 / c,,65,400"])
def test_a_trunk_that_repeats_the_tons_that_reach_it_is_warned_of(rows):
    assert "call them throughput_tpd" in read(f"Line,To,Length,Tons/day / {rows}").notes[-1]
