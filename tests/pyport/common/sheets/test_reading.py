"""However a sheet is retyped, it gives the clean network's cost or a refusal, and never a crash."""

import csv
import io
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyport import Design, InputError, Line, Network, parse_network
from tests.pyport.sheet_checks import KM, METRE, SHEETS, TONNE, book_of, saved

# For each key: the headings that we promise to read, others, and what a title calls its figures.
WORDS = {
    "name": (["name", "Line", "Segment"], ["Strecke", "Tag"], ""),
    "to": (["to", "Flows to", "Destination"], ["Ziel", "Then", "Sink", "Receiver"], ""),
    "length_miles": (["Length", "Distance"], ["Run", "Lenght", "Länge"], "Lengths"),
    "rise_feet": (["Rise", "Elevation change", "Z_t"], ["Head", "Δ", "Vertical"], "Rises"),
    "supply_tpd": (["Supply", "Chips"], ["Menge", "Output", "Suply"], "Supply"),
}
UNITS = {
    "length_miles": {"miles": 1, "km": KM, "ft": 1 / 5280, "m": KM / 1000},
    "rise_feet": {"ft": 1, "m": METRE, "yards": 3},
    "supply_tpd": {
        "short tons/day": 1,
        "tonnes/day": TONNE,
        "short tons/yr": 1 / 365,
        "thousand tonnes a year": 1000 * TONNE / 365,
        "lb/h": 24 / 2000,
        "Mtpa": 1e6 * TONNE / 365,
    },
}
SURE_PLACES = ["heading", "beneath", "cells"]
HARMLESS_COLUMNS = {"Year": 1998, "Owner": "state", "Share of supply": "25%", "Notes": "surveyed"}
OTHER_COLUMNS = {"Road (km)": 12, "Summit (ft)": 3100, "Widgets": 7, "Bark (t/d)": 20}


@st.composite
def networks(draw):
    lines = []
    for index in range(draw(st.integers(1, 5))):
        outlet = draw(st.sampled_from([None, *(line.name for line in lines)]))
        miles, rise, tons = (draw(st.integers(*span)) for span in ((2, 90), (-9, 9), (5, 90)))
        figures = {"length_miles": miles + 0.5, "rise_feet": 50 * rise, "supply_tpd": 10 * tons}
        lines.append(Line(name=f"line {'abcde'[index]}", to=outlet, **figures))
    return Network(tuple(draw(st.permutations(lines))))


@st.composite
def retyped(draw, network, is_clear):
    """Return the network as a file. Unless `is_clear`, it may well have two readings."""
    titles, columns = [], []
    labels = ["", "Total", "Grand total"] + ([] if is_clear else ["Network", "-", "Totl"])
    total = draw(st.sampled_from(labels if len(network.lines) > 1 else [""]))
    for key, (known, unknown, subject) in WORDS.items():
        heading, beneath = draw(st.sampled_from(known if is_clear else known * 3 + unknown)), ""
        cells = [getattr(line, key) for line in network.lines]
        if key not in UNITS:
            cells = [*(cell or "Mill" for cell in cells), total if key == "name" else ""]
        else:
            unit = draw(st.sampled_from([u for u in UNITS[key] if not (is_clear and u == "Mtpa")]))
            cells = [cell / UNITS[key][unit] for cell in (*cells, sum(cells))]
            place = draw(st.sampled_from(SURE_PLACES + ([] if is_clear else ["title", "one cell"])))
            if place == "heading":
                heading = f"{heading} ({unit})"
            elif place == "beneath":
                beneath = unit
            elif place == "title":
                titles.append([f"{subject} in {unit}."])
            else:
                first_with_a_figure = next((at for at, cell in enumerate(cells) if cell), 0)
                marked = range(len(cells)) if place == "cells" else [first_with_a_figure]
                cells = [f"{c!r} {unit}" if at in marked else c for at, c in enumerate(cells)]
        columns.append([heading, beneath, *(cells if total else cells[:-1])])

    extras = HARMLESS_COLUMNS if is_clear else HARMLESS_COLUMNS | OTHER_COLUMNS
    for heading in draw(st.lists(st.sampled_from(sorted(extras)), max_size=2, unique=True)):
        columns.append([heading, "", *[extras[heading]] * (len(columns[0]) - 2)])
    rows = [list(row) for row in zip(*draw(st.permutations(columns)), strict=True)]
    footnotes = [["Source: our own survey"]] * draw(st.booleans())
    rows = [*titles, *rows, *footnotes] if draw(st.booleans()) else [*rows, *titles, *footnotes]
    if draw(st.integers(0, 9)) == 0:
        return saved(book_of(Lines=rows))
    text = io.StringIO()
    csv.writer(text, delimiter=draw(st.sampled_from(",\t|"))).writerows(rows)
    return text.getvalue()


def cost(network):
    """Price one design, since searching for the cheapest would add nothing here but time."""
    return Design(network, (10,) * len(network.lines), (0.2,) * len(network.sources)).totals()


@settings(max_examples=100)
@given(st.data(), networks())
def test_a_sheet_with_one_reading_gives_the_clean_cost(data, network):
    read = parse_network(data.draw(retyped(network, is_clear=True)), "net.csv")
    assert cost(read) == pytest.approx(cost(network))


@settings(max_examples=300)
@given(st.data(), networks())
def test_any_sheet_gives_the_clean_cost_or_a_refusal(data, network):
    with suppress(InputError):
        read = parse_network(data.draw(retyped(network, is_clear=False)), "net.csv")
        assert cost(read) == pytest.approx(cost(network))


PIECES = [
    *"\n\n\n,,,,,,;\"'()#%$=-", " ", "1", "25", "0.5", "1,250", "1e400", "km", "m", "t/d", "Total",
    "Mill", "R1", "energy_per_kwh", "sizes_mm", "Rate", "Value", "Unit", "End", "From", "Fall",
    "Existing", "Length", "Rise", "in", "per", "cost_per_ton_mile", "to_place", "²", "Notes",
]  # fmt: skip


@settings(max_examples=300)
@given(
    st.sampled_from(["named-mill.csv", "ascent.csv", "total-mill.csv", "title-km.csv"]),
    st.lists(st.tuples(st.integers(0, 200), st.integers(0, 8), st.sampled_from(PIECES))),
)
def test_a_damaged_sheet_is_read_or_refused_with_its_place(name, edits):
    text = (SHEETS / name).read_text()
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    try:
        assert parse_network(text, "net.csv").lines
    except InputError as error:
        assert all(fault.path == "net.csv" for fault in (error, *error.others))
