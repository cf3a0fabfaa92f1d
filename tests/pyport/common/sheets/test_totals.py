"""A row is a total if it is labelled so and adds up. With one of the two, it is asked about."""

import pytest

from tests.pyport.sheet_checks import column, question, read

ROWS = "Line,To,Length,Rise,Supply / a,,10.2,50,400 / b,,20.4,-10,600"


@pytest.mark.parametrize(
    "row",
    [
        "Total,,30.6,,1000",
        "Total,Mill,30.6,,1000",
        "TOTALS:,-,30.6,40,1000",
        "Grand total,,31,,1000",
        "Total network,,30.7,20,1000",
        "Total to mill,,,,1000",
        "Total (2 lines),,30.6,,",
        "North total,Mill,30.6,,1000",
        "Subtotal,a,30.6,,1000",
        "All lines,,30.6,,1000",
        "Sum,,30.6,,1000",
        "\u03a3,,30.6,,1000",
        "Gesamt,,30.6,,1000",
        ",Total,30.6,,1000",
        "Total,,,,",
        "Total length,,30.6,, / Total supply,,,,1000",
    ],
)
def test_a_labelled_row_that_adds_up_is_passed_over(row):
    network = read(f"{ROWS} / {row}")
    assert column(network, "name") == ["a", "b"]
    assert "passed over as a total" in network.notes[-1]


def test_totals_may_head_their_groups():
    groups = "North total,,30,,3 / n1,,10,,1 / n2,,20,,2 / South total,,9,,7 / s1,,4,,3 / s2,,5,,4"
    network = read(f"Line,To,Length,Rise,Supply / Total,,39,,10 / {groups}")
    assert column(network, "name") == ["n1", "n2", "s1", "s2"]


@pytest.mark.parametrize(
    "row",
    [
        "far,,30.6,,1000",
        "far,,30.6,40,1000",
        "Network,,31,20,1000",
        "Network,-,30.7,,1000",
        ",,30.6,,1000",
        "Network,Mill,30.6,,1000",
        "far,,30.6,,1000 / Source: our own survey",
    ],
)
def test_an_unlabelled_last_row_that_adds_up_is_asked_about(row):
    fault = question(f"{ROWS} / {row}")
    assert (fault.line, "no label says" in fault.cause) == (4, True)


@pytest.mark.parametrize(
    "row",
    [
        "Total,,30.6,,1005",
        "Total,Mill,32,,1000",
        "Total network,,35,,1200",
        "North total,,35,,1200",
    ],
)
def test_a_labelled_row_that_does_not_add_up_is_asked_about(row):
    assert "not the sums" in question(f"{ROWS} / {row}").cause


@pytest.mark.parametrize(
    "row",
    [
        "far,Mill,30.6,,1000",
        "far,a,30.6,,1000",
        "far,,30.6,,1001",
        "far,,30.9,,1000",
        "far,,30.6,700,1000",
        "far,,30.6,,1000 / Total,,61.2,,2000",
        "Total Petroleum spur,Mill,5,,50",
        "Totem Creek,,5,,50",
        "All Saints,,5,,50",
    ],
)
def test_a_line_is_kept(row):
    assert len(read(f"{ROWS} / {row}").lines) == 3


def test_a_total_of_throughputs_may_be_what_reaches_the_plant():
    rows = "Line,To,Length,Throughput / a,c,10,400 / b,c,20,600 / c,,5,1000"
    assert read(f"{rows} / Total,,35,1000") == read(rows)


def test_the_plants_own_row_of_sums_is_asked_about():
    sheet = "Line,To,Length,Supply / a,Mill,10,400 / b,Mill,20,600 / Mill,,30,1000"
    assert "no label says" in question(sheet).cause


def test_a_trunk_that_happens_to_add_up_is_a_line():
    network = read("Line,To,Length,Throughput / a,c,10,400 / b,c,20,600 / c,,30,1000")
    assert column(network, "supply_tpd") == [400, 600, 0]


def test_an_unlabelled_first_row_that_adds_up_three_others_is_asked_about():
    sheet = "Line,Length,Supply / Montana,65,600 / a,10,100 / b,25,{}"
    assert question(sheet.format("200 / c,30,300")).line == 2
    assert len(read(sheet.format("200 / c,30,301")).lines) == 4


@pytest.mark.parametrize("row", ["Average,,15.3,20,500", "Longest,,20.4,,600"])
def test_a_row_of_means_or_extremes_is_passed_over_if_it_is_right(row):
    assert read(f"{ROWS} / {row}") == read(ROWS)
    assert "looks like a summary" in question(f"{ROWS} / {row}7").cause
