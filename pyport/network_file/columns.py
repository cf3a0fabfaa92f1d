"""The columns of a network's sheet, and how people word their headings."""

from collections.abc import Collection

from pyport.common.sheets.form import Column, Form
from pyport.common.sheets.units import BORE, DISTANCE, HEIGHT, PERCENT, TONNAGE
from pyport.network_file.rate_rows import RATE_HINTS, is_setting

_LINE = "(lines?|pipe|pipeline|segment|section|route|link|branch|leg|reach|spur)"
_PLACE = "(node|point|place|location|site|junction|town)"
_LEVEL = "(elevation|elev|height|altitude|level|z)"
_CHANGE = "(change|difference|diff|rise|delta|δ)"
_CHIPS = "((oven dry|dry|wood|chips?|woodchips?|own|local|new|design|average|avg|total) )*"
_SIZE = "(diameter|diam|dia|size|bore|nps|ø)"
_INLET = "(start|starting|inlet|from|upstream|head)"
_OUTLET = "(end|ending|outlet|to|downstream)"
_HEIGHT_HINTS = ("elevation", "elev", "altitude", "height", "head", "lift", "static", "vertical")

_NAMES = (
    Column("name", (f"({_LINE} )?name", _LINE, f"({_LINE} )?(id|no|number|label|code)")),
    Column(
        "to",
        (
            "((flows?|goes|going|feeds?|connects?|connected|drains?|discharges?|joins"
            f"|delivers?|runs?|leads?) )?(to|into)( {_LINE})?( id| name)?",
            f"(feeds|joins|destination|dest|downstream|next|outlet|parent)( {_LINE})?( id| name)?",
        ),
        ("destination", "downstream", "flowsto", "outlet", "terminus", "target", "discharge"),
        meaning="the line or the place that each line leads to",
    ),
    Column(
        "from",
        (
            f"(from|origin|start|begin|inlet|upstream) {_PLACE}( id| name)?"
            "|from|origin|start|begin|inlet|upstream|(starts?|begins?) at",
            "(source|site|node|location)( name)?",
        ),
        stands_for="name",
    ),
    Column(
        "to_place",
        (f"(to|end|destination|downstream|outlet|next) {_PLACE}( id| name)?|end|finish|ends? at",),
        stands_for="to",
    ),
)
_HEIGHTS = (
    Column(
        "rise_feet",
        (
            f"(net |vertical |total )?(rise|lift|{_LEVEL} {_CHANGE}|{_CHANGE} {_LEVEL})"
            f"|net (climb|ascent|({_LEVEL} )?gain)",
            "z ?t|d[zh]|δ ?[zh]|delta [zh]|static (head|lift)|rise (or )?fall",
        ),
        (*_HEIGHT_HINTS, "rise", "climb", "slope", "gradient", "grade"),
        HEIGHT,
        sign=1,
        meaning="the height of each line's outlet above its inlet",
    ),
    Column(
        "ascent_feet",
        (f"(total |vertical )?(ascent|climb|uphill|up|({_LEVEL} )?gain)|gain {_LEVEL}",),
        (),
        HEIGHT,
        "rise_feet",
        sign=1,
    ),
    Column(
        "fall_feet",
        (f"(net |total |vertical |{_LEVEL} )?(fall|drop|descent)|{_LEVEL} loss|downhill|down",),
        ("fall", "descent"),
        HEIGHT,
        "rise_feet",
        sign=-1,
    ),
    Column(
        "inlet_feet",
        (f"{_INLET} {_LEVEL}|{_LEVEL} (at )?{_INLET}",),
        (),
        HEIGHT,
        "rise_feet",
        may_be_shared=True,
    ),
    Column(
        "outlet_feet",
        (f"{_OUTLET} {_LEVEL}|{_LEVEL} (at )?{_OUTLET}",),
        (),
        HEIGHT,
        "rise_feet",
        may_be_shared=True,
    ),
    # A grade may be a pipeline's steepest or its mean, so it is read only if named by its key.
    Column("grade_percent", (), (), PERCENT, "rise_feet", sign=1, may_be_shared=True),
)
_TONNAGES = (
    Column(
        "supply_tpd",
        (
            f"{_CHIPS}(supply|supplied)( rate| chips| at (head|inlet|source))?",
            f"{_CHIPS}(input|injected|injection|added|inflow|feed|production)( rate)?",
            f"{_CHIPS}(chips?|woodchips?|tonnage|quantity|volume)",
        ),
        ("supply", "tonnage", "tons", "tonnes", "chips", "residue"),
        TONNAGE,
        telling_units=r"\b(tons|tonnes|(od|bd)m?t|[mk]?tp[hdya]|k?t (per )?(d|day|a|y|yr|year))\b",
        is_added=True,
        meaning="the oven-dry chips put in at each line's inlet",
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
)
_LENGTH = Column(
    "length_miles",
    (
        f"(({_LINE}|total) )?(length|len)( {_LINE})?",
        f"({_LINE} )?(distance|dist|mileage)|p?l",
    ),
    ("length", "distance"),
    DISTANCE,
    telling_units="^(miles|km|kilomet(er|re)s)$",
    meaning="each line's own length",
)
_PIPES = (
    Column("existing", ("existing|exists|already built",)),
    Column(
        "diameter_inches",
        (
            f"((existing|current|built|fixed|installed|nominal|inside|internal|{_LINE}) )*"
            f"{_SIZE}( (if )?existing| pipe)?",
            f"(existing|current|built|installed) {_LINE}|d",
            "existing|pipe( id)?",
        ),
        ("diameter", "dia", "bore", "dn", "nps", "od"),
        BORE,
        may_be_shared=True,
    ),
)


def _missing(keys: Collection[str]) -> list[str]:
    """Return which of length, supply, rise and destination cannot be had from columns `keys`."""
    ways_to_give = {
        "length_miles": [{"length_miles"}],
        "supply_tpd": [{"supply_tpd"}, {"throughput_tpd"}],
        "rise_feet": [
            {"rise_feet"},
            {"grade_percent"},
            {"ascent_feet", "fall_feet"},
            {"inlet_feet", "outlet_feet"},
        ],
        "to": [{"to"}, {"to_place"}],
    }
    return [key for key, ways in ways_to_give.items() if not any(w <= set(keys) for w in ways)]


FORM = Form(
    noun="line",
    columns=(*_NAMES, _LENGTH, *_HEIGHTS, *_TONNAGES, *_PIPES),
    required_keys=("name", "length_miles"),
    example="name,to,length_miles,rise_feet,supply_tpd,diameter_inches",
    missing=_missing,
    results=(
        r"(supply_)?concentration|(velocity|water|friction_head|total_head|installed)_\w+"
        r"|\w+_per_(ton_mile|tonne_km)|(\w+_)?first_cost|annual_expense|cost_per_day"
    ),
    signature="cost_per_(ton_mile|tonne_km)",
    is_setting=is_setting,
    setting_hints=rf"{RATE_HINTS}|^(r[1-9]|u[12]|cm|e|f)$",  # The thesis's symbols name rates too.
    leading_key="length_miles",
)
