"""The port's page and cards against those that IBM's compiler gave."""

import itertools
import re
import subprocess
import sys

import pytest

import pyport
from pyport import InputError, parse_deck, punch_problem, read_deck, run_deck
from pyport.report.devices import Figure
from tests.paths import ROOT
from tests.pyport.samples import TABLE_X, as_text, single_line

RECORDED = [
    case
    for folder in ("thesis", "port", "trees")
    for case in sorted((ROOT / "golden" / folder).iterdir())
    # The first is another program. In the second, a collapse magnifies the 1620's truncation.
    if case.name not in ("table-i-without-sm-card", "collapsed") and (case / "job.deck").exists()
]
FIGURE = re.compile(r"\d*\.\d+(?:E[+-]\d\d)?|\d+\.")


def switch_on_after(tests_off):
    tests = itertools.count()
    return lambda: next(tests) >= tests_off


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: case.name)
def test_column_for_column_and_figure_for_figure(case):
    program, data = (case / "job.deck").read_text().split("      END\n")
    stop = None
    if (case / "switches.txt").exists():
        stop = switch_on_after(int((case / "switches.txt").read_text().partition("@")[2] or 0))
    output = run_deck(parse_deck(data), depth=3 if "J=1,3" in program else 2, stop=stop)

    for device in ("printer", "punch", "console"):
        recorded, written = (case / f"{device}.txt").read_text(), getattr(output, device)
        assert re.sub(r"\d", "9", written) == re.sub(r"\d", "9", recorded)
        assert FIGURE.sub("", written) == FIGURE.sub("", recorded)
        for theirs, ours in zip(FIGURE.findall(recorded), FIGURE.findall(written), strict=True):
            last_place = 0 if "E" in theirs else 10 ** -len(theirs.partition(".")[2])
            assert abs(float(ours) - float(theirs)) <= last_place + 1e-5 * float(theirs)
    assert bool(output.notes) == (case.name in ("collapsed-winner", "third-size-left-over"))


@pytest.mark.parametrize(
    ("value", "width", "places", "text"),
    [
        (-0.259, 4, 2, "-.25"),
        (-0.259, 6, 0, "    0."),
        (-0.004, 5, 2, " 0.00"),
        (9.259, 5, 2, " 9.25"),
        (9.259, 4, 2, None),
        (0.3, 6, 4, " .3000"),
        (0.1 + 0.7, 4, 1, "  .8"),
        (123456789.9, 11, 0, " 123456780."),
        (float("inf"), 11, 0, None),
    ],
)
def test_a_field_cuts_digits_off_as_the_1620_does(value, width, places, text):
    assert Figure(value, width, places).text == text


def test_with_nothing_kept_the_report_ends_at_the_combinations_and_says_why():
    collapsing = punch_problem(single_line(41, 53.8, -420))
    output = run_deck(parse_deck(as_text(punch_problem(single_line()) + collapsing), "x.deck"))
    assert output.printer.count("INVESTIGATED") == 2
    assert output.printer.count("OPTIMUM CONDITIONS FOR") == 1
    (note,) = output.notes
    assert note.startswith("x.deck:11: warning: the 1967 search collapsed in 2 of 2 combinations")


def test_a_third_size_that_is_not_there_is_refused_only_when_the_search_comes_to_it():
    deck = parse_deck(as_text(["      3.      4.    .005      .3", *TABLE_X[1:]]))
    assert len(run_deck(deck).searches[0].trials) == 8
    assert len(run_deck(deck, depth=3, stop=switch_on_after(1)).searches[0].trials) == 2
    with pytest.raises(InputError, match="line 3 needs a size above 10 inches"):
        run_deck(deck, depth=3, stop=switch_on_after(2))


def test_a_combination_is_handed_over_before_the_switch_is_tested():
    page, cards, seen = [], [], []
    output = run_deck(
        parse_deck(as_text(punch_problem(single_line()))),
        stop=lambda: seen.append(page[-1].strip()),
        printer=page.append,
        punch=cards.append,
    )
    assert seen == [".05356", ".05426"]
    assert (as_text(page), as_text(cards)) == (output.printer, output.punch)


def test_every_documented_name_is_there():
    assert sorted(itertools.chain(*pyport._MODULES.values())) == sorted(pyport.__all__)
    assert all(callable(getattr(pyport, name)) for name in pyport.__all__)
    assert not hasattr(pyport, "no_such_name")


@pytest.mark.parametrize(
    ("name", "unwanted"),
    [("read_deck", "numpy"), ("run_deck", "matplotlib emulator harness")],
)
def test_a_name_imports_only_what_it_needs(name, unwanted):
    script = f"import sys; from pyport import {name}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert not set(unwanted.split()) & set(loaded.stdout.split())


def test_a_deck_may_be_given_by_name_or_as_a_network_file(tmp_path):
    assert run_deck("table-x").printer.split()[-1] == ".05707"
    sheet = tmp_path / "mine.csv"
    sheet.write_text("name,to,length_km,supply_tpd\na,b,30,400\nb,,20,100\n")
    assert list(read_deck(sheet).cards) == punch_problem(sheet)
    assert run_deck(sheet).printer == run_deck(read_deck(sheet)).printer != ""
