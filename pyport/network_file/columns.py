"""The columns of a network's sheet, and how people word their headings."""

from pyport.common.sheets.headings import Column, Form
from pyport.common.sheets.units import BORE, DISTANCE, HEIGHT, TONNAGE

_LINE = "(lines?|pipe|pipeline|segment|section|route|link|branch|leg|reach|spur)"
_LEVEL = "(elevation|elev|height|altitude|level|z)"
_CHANGE = "(change|difference|diff|gain|rise|delta|δ)"
_CHIPS = "((oven dry|dry|wood|chips?|woodchips?|own|local|new|design|average|avg|total) )*"
_SIZE = "(diameter|diam|dia|size|bore|nps|ø)"
_INLET, _OUTLET = "(start|starting|inlet|from|upstream|head)", "(end|ending|outlet|to|downstream)"

FORM = Form(
    "line",
    (
        Column("name", (f"({_LINE} )?name", _LINE, f"({_LINE} )?(id|no|number|label|code)")),
        Column(
            "to",
            (
                "((flows?|goes|going|feeds?|connects?|connected|drains?|discharges?"
                "|delivers?|runs?|leads?) )?"
                f"(to|into)( ({_LINE}|node))?",
                f"(feeds|joins|destination|dest|downstream|next|outlet|parent)( ({_LINE}|node))?",
            ),
            ("destination", "downstream", "flowsto"),
        ),
        Column(
            "from",
            ("(from|origin|start)( node| point)?", "(source|site|node|location)( name)?"),
            stands_for="name",
        ),
        Column(
            "length_miles",
            (
                f"(({_LINE}|total) )?(length|len)( {_LINE})?",
                f"({_LINE} )?(distance|dist|mileage)|p?l",
            ),
            ("length", "distance"),
            DISTANCE,
            telling_units="^(miles|km|kilomet(er|re)s)$",
        ),
        Column(
            "rise_feet",
            (
                f"(net |vertical |total )?(rise|climb|lift|{_LEVEL} {_CHANGE}|{_CHANGE} {_LEVEL})",
                "zt|d[zh]|δ[zh]|delta h|static (head|lift)|rise (or )?fall",
            ),
            ("rise", "elevation", "elev", "altitude", "climb", "slope", "gradient"),
            HEIGHT,
        ),
        Column(
            "fall_feet",
            (f"(net |{_LEVEL} )?(fall|drop|descent)|{_LEVEL} loss",),
            (),
            HEIGHT,
            "rise_feet",
        ),
        Column(
            "inlet_feet", (f"{_INLET} {_LEVEL}|{_LEVEL} (at )?{_INLET}",), (), HEIGHT, "rise_feet"
        ),
        Column(
            "outlet_feet",
            (f"{_OUTLET} {_LEVEL}|{_LEVEL} (at )?{_OUTLET}",),
            (),
            HEIGHT,
            "rise_feet",
        ),
        Column(
            "supply_tpd",
            (
                f"{_CHIPS}(supply|supplied)( rate| chips| at (head|inlet|source))?",
                f"{_CHIPS}(input|injected|injection|added|inflow|feed|production)( rate)?",
                f"{_CHIPS}(chips?|woodchips?|tonnage|quantity|volume)",
            ),
            ("supply", "tonnage", "tons", "tonnes"),
            TONNAGE,
            telling_units=r"\b(tons|tonnes|(od|bd)m?t|m?tp[hdya]|t (d|day))\b",
        ),
        Column(
            "throughput_tpd",
            (
                f"{_CHIPS}(throughput|through put|thruput)",
                f"{_CHIPS}(flow|(tons )?carried|carries|load)( rate)?|w",
            ),
            ("throughput",),
            TONNAGE,
            "supply_tpd",
        ),
        Column("existing", ("existing|exists|already built",), stands_for="existing"),
        Column(
            "diameter_inches",
            (
                f"((existing|current|built|fixed|installed|nominal|inside|internal|{_LINE}) )*"
                f"{_SIZE}( (if )?existing| pipe)?",
                f"(existing|current|built|installed) {_LINE}|d",
                "existing|pipe( id)?",
            ),
            ("diameter",),
            BORE,
        ),
    ),
    ("name", "length_miles"),
    "name,to,length_miles,rise_feet,supply_tpd,diameter_inches",
)
