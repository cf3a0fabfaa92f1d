import pytest

from tests.pyport.sheet_checks import column, options_offered, question, read


def sheet(headings, first, second):
    return f"Line,To,Miles,Tons/day,{headings} / a,b,25,400,{first} / b,,65,,{second}"


@pytest.mark.parametrize(
    "cells",
    [
        ("Z_t (ft)", "250", "-20"),
        ("Z\u209c", "250", "20-"),
        ("\u2206h", "+250", "- 20"),
        ("Ascent,Descent", "300,50", ",20"),
        ("Total ascent (ft),Total descent (ft)", "300,-50", "0,-20"),
        ("Up (ft),Down (ft)", "300,50", "10,30"),
        ("Elevation gain,Elevation loss", "300,50", "10,30"),
        ("Rise,Fall", "300,50", "-,20"),
        ("Rise,Fall", "250,-250", "-20,20"),
        ("Climb,Drop,Net rise", "300,50,250", "10,30,-20"),
        ("Start elev,End elev,Rise", "1000,1250,250", "1250,1230,"),
        ("Fall", "-250", "20"),
    ],
    ids=str,
)
def test_each_way_to_give_a_rise(cells):
    assert column(read(sheet(*cells)), "rise_feet") == [250, -20]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (("Net rise,Descent", "250,50", "-20,20"), "but 'Descent' gives -50"),
        (("Start elev,End elev,Rise", "1000,1250,25", "1250,1230,-20"), "but 'End elev' gives 250"),
        (("Descent,Montée", "50,300", "20,0"), "'Montée' is not read"),
        (("Drop", "-250", "-20"), "could mean down or up"),
    ],
    ids=str,
)
def test_rises_that_have_two_readings_are_asked_about(cells, words):
    fault = question(sheet(*cells))
    assert words in fault.cause
    assert read(sheet(*cells), **options_offered(fault)[-1])
