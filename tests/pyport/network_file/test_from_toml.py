import pytest

from pyport import InputError, Line, Rates, load_network, parse_network, read_deck
from pyport.common.files import MAX_FILE_BYTES, MAX_LINES
from pyport.network_file import SHIPPED_NETWORKS

CLEAN = """\
sizes_inches = [6, 8, 10]
[rates]
energy_per_kwh = 0.01

[[line]]
name = "north"
to = "trunk"
length_miles = 15.7
rise_feet = -95
supply_tpd = 403

[[line]]  # name = "decoy"
name = "trunk"
length_miles = 40
diameter_inches = 8
"""


def fault(content):
    with pytest.raises(InputError) as caught:
        parse_network(content, "net.toml")
    return caught.value


def test_every_key_is_read():
    network = parse_network(CLEAN)
    assert network.lines == (
        Line(name="north", to="trunk", length_miles=15.7, rise_feet=-95, supply_tpd=403),
        Line(name="trunk", length_miles=40, diameter_inches=8),
    )
    assert network.rates == Rates(energy_per_kwh=0.01)
    assert network.sizes_inches == (6, 8, 10)


@pytest.mark.parametrize("name", SHIPPED_NETWORKS)
def test_shipped_network_is_the_problem_on_the_thesis_cards(name):
    network = load_network(name)
    on_cards = read_deck(f"cards/thesis/{name}.deck").problems[0].network
    assert network.throughput_tpd == on_cards.throughput_tpd
    assert network.downstream == on_cards.downstream
    assert network.rates == on_cards.rates
    for line, card in zip(network.lines, on_cards.lines, strict=True):
        assert (line.length_miles, line.rise_feet) == (card.length_miles, card.rise_feet)


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("decoy", "caf\xe9").encode("cp1252"),
        CLEAN.replace('name = "trunk"', 'name = " trunk "\nto = ""'),
    ],
)
def test_file_as_saved_gives_the_clean_result(saved):
    assert parse_network(saved, "net.toml") == parse_network(CLEAN)


def test_lines_may_be_numbered():
    numbered = CLEAN.replace('"trunk"', "3").replace('"north"', "1")
    assert parse_network(numbered).lines[0].to == "3"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("length_miles = 40", 'length_miles = 40\nto = "north"', 15, "there is a loop"),
        ('to = "trunk"', 'to = "north"', 7, "no way to the plant: 'north' -> 'north'"),
        ('to = "trunk"', 'to = "trnk"', 7, "no line has that name; did you mean 'trunk'?"),
        ('name = "trunk"', 'name = "north"', 13, "the name 'north' is used twice"),
        ("supply_tpd = 403", "", 5, "line 'north' carries nothing"),
        ("length_miles = 40", "lenght_miles = 40", 14, "did you mean 'length_miles'?"),
        ("energy_per_kwh", "concentration", 3, "did you mean 'max_concentration'?"),
        ("[rates]", "[rate]", 2, "did you mean 'rates'?"),
        ("diameter_inches = 8", "sizes_inches = [8]", 15, "belongs at the top of the file"),
        ("diameter_inches = 8", "pumps_per_hp = 8", 15, "belongs under [rates]"),
        ("miles = 40", "miles = nan", 14, "must be a finite number"),
        ("= -95", "= -inf", 9, "must be a finite number"),
        ("miles = 40", "miles = 0", 14, "must be more than zero"),
        ("= 403", "= -403", 10, "cannot be negative"),
        ("= 403", "= true", 10, "must be a number"),
        ("= 0.01", "= -1", 3, "cannot be negative"),
        ("energy_per_kwh = 0.01", "max_concentration = 30", 3, "for 30 percent write 0.3"),
        ("[6, 8, 10]", "[6, 0]", 1, "must be more than zero"),
        ("[6, 8, 10]", "6", 1, "must be a list"),
        ("[6, 8, 10]", str([6] * 101), 1, "too many sizes"),
        ("length_miles = 40", "", 12, "this line has no length_miles"),
        ("= 15.7", "= 15,7", 8, "takes a decimal point"),
        ("= 0.01", "= .01", 3, "needs a digit on each side"),
        ('= "north"', "= north", 6, "a name goes in quotes"),
        ('= "north"', "= \u201cnorth\u201d", 6, "plain quotes"),
        ("[[line]]  #", "#", 13, "a [[line]] heading is missing"),
        ("[[line]]", "[line]", 12, "double brackets"),
        ('"north"', '"' + "n" * 101 + '"', 6, "'name' is too long"),
        ("= 8", "= [8,", 15, "not valid TOML"),
        # These would overflow the standard parser's stack, or keep it busy for minutes.
        ("= 8", "= " + "[" * 5000, 15, "nested too deeply"),
        ("diameter_inches", "a." * 50_000 + "a", 15, "nested too deeply"),
        ("= 8", "= " + "9" * 5000, 15, "too long"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_fault_names_its_line_and_cause(old, new, line, cause):
    error = fault(CLEAN.replace(old, new))
    assert (error.path, error.line) == ("net.toml", line)
    assert cause in error.cause
    assert len(str(error)) < 600


def test_whole_message():
    assert str(fault(CLEAN.replace("rise_feet", "  rise"))) == (
        "net.toml:9:3: error: unknown key 'rise'; did you mean 'rise_feet'?\n  rise = -95\n  ^"
    )


def test_fault_is_placed_among_inline_tables_and_long_strings():
    error = fault(
        "sizes_inches = [\n  6,\n]\n"
        "rates.energy_per_kwh = 0.01\n"
        'line = [{name = """a\n[[line]]\n""", length_miles = 1, supply_tpd = 1},\n'
        "  {name = 'b]', supply_tpd = 1, 'length_miles' = -1}]\n"
    )
    assert (error.line, error.column) == (8, 33)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"# nothing\n", "the network has no lines"),
        (b"PK\x03\x04 sheet", "save the sheet as CSV"),
        (b"\x7fELF\x00\x01 program", "not a text file"),
        (b" " * (MAX_FILE_BYTES + 1), "the limit is 4 MB"),
        (b"[[line]]\n" * (MAX_LINES + 1), "the limit is 10,000"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_file_that_is_no_network(content, cause):
    assert cause in fault(content).cause


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="the shipped networks are table-i, "):
        load_network("table-xii")
    with pytest.raises(InputError, match="cannot read it"):
        load_network(tmp_path)


def test_a_file_goes_before_the_shipped_network_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table-i").write_text(CLEAN)
    assert load_network("table-i") == parse_network(CLEAN)


def test_a_title_notes_throughput_and_the_plant_by_name():
    network = parse_network(
        'title = "Scoping"\nnotes = "draft"\n'
        '[[line]]\nname = "a"\nto = "b"\nlength_miles = 1\nthroughput_tpd = 400\nnote = "old"\n'
        '[[line]]\nname = "b"\nto = "Mill"\nlength_miles = 1\nthroughput_tpd = 450\n'
    )
    assert (network.title, network.downstream) == ("Scoping", (1, None))
    assert [line.supply_tpd for line in network.lines] == [400, 50]


def test_every_fault_comes_in_one_run():
    found = fault(
        'sizes_inches = [0]\n[rates]\nE = 65\nR1 = "dear"\n'
        '[[line]]\nname = "a"\nto = "?"\nlength_miles = -1\nsuply_tpd = 4\n'
    )
    assert sorted(one.line for one in (found, *found.others)) == [1, 3, 4, 7, 8, 9]
