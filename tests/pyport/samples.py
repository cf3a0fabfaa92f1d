"""Networks and cards that several tests of the port share."""

from hypothesis import strategies as st

from pyport import Line, Network, Rates

THESIS_RATES = Rates(station_wages_per_year=7100, station_head_feet=1000)

TABLE_X = [
    "      3.      9.    .005      .3",
    "      4.      6.      8.     10.     12.     14.     16.     18.     20.",
    "      .2     .65    .018   1000.     1.8      .4   1500.",
    "    .007   2585.     90.  45000.   7100.    100.",
    "   7500.   7500.      0.",
    "      0.      0.  15000.",
    "      0.      0.     80.",
    "    403.    734.   1137.",
    "    50.2    44.4    40.4",
    "    105.    144.    260.",
]


def as_text(cards):
    return "".join(f"{card}\n" for card in cards)


def single_line(tons=1000, miles=50, rise=0, rates=THESIS_RATES):
    """Table I's line, unless told otherwise."""
    return Network((Line(name="1", length_miles=miles, rise_feet=rise, supply_tpd=tons),), rates)


@st.composite
def trees(draw, most_lines=5):
    """Any tree: lines in series, wide junctions, supplies at junctions and fixed pipes."""
    count = draw(st.integers(1, most_lines))
    outlets = [None, *(draw(st.integers(0, index - 1)) for index in range(1, count))]
    lines = []
    for index, outlet in enumerate(outlets):
        supplied = index not in outlets or draw(st.booleans())
        miles = draw(st.floats(0.5, 150))
        lines.append(
            Line(
                name=f"line {index}",
                to=None if outlet is None else f"line {outlet}",
                length_miles=miles,
                rise_feet=miles * draw(st.floats(-1500, 300)),
                supply_tpd=draw(st.floats(1, 3000)) if supplied else 0,
                diameter_inches=draw(st.sampled_from([None, None, None, 3.0, 9.0, 30.0])),
            )
        )
    return Network(tuple(lines), Rates(max_concentration=draw(st.floats(0.02, 0.8))))
