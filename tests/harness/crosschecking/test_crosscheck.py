"""The cross-check passes a sound port, names ties and collapses, and catches planted faults."""

import functools
import json
import random
from dataclasses import replace

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.commands import main
from harness.crosschecking import check, variables
from harness.crosschecking.check import check_deck
from harness.crosschecking.judge import Verdict
from harness.crosschecking.pages import FigurePair, LayoutFault, compare_lines
from harness.crosschecking.random_decks import random_deck, random_tree
from harness.running.shipped_files import THESIS_DECKS, deck_bytes, deck_path
from pyport import (
    Line,
    Network,
    Rates,
    costs,
    objective,
    parse_deck,
    punch_problem,
    read_deck,
    report,
    search,
)
from pyport.search import newton
from tests.paths import ROOT
from tests.pyport.samples import as_text, single_line

remembered_runs = functools.cache(check.record_run)


@pytest.fixture(autouse=True)
def the_1620_runs_each_job_once(monkeypatch):
    monkeypatch.setattr(check, "record_run", remembered_runs)


def deck_of(*networks):
    return parse_deck(as_text(card for network in networks for card in punch_problem(network)))


def crosscheck(*arguments):
    return CliRunner().invoke(main, ["crosscheck", *map(str, arguments)])


@pytest.mark.parametrize(
    ("name", "moments"), [("table-i", 2), ("table-ii", 8), ("table-ix", 2), ("table-x", 8)]
)
def test_a_shipped_deck_agrees_at_every_moment_of_the_switch(name, moments):
    found = check_deck(read_deck(deck_path(name))).findings
    assert found.verdict <= Verdict.WITHIN_TOLERANCE, found.reason
    assert found.runs == 1 + moments
    assert 0 < found.largest_relative < 1e-13


@pytest.mark.parametrize("name", ["table-iii", "table-xi", "appendix-e"])
def test_a_long_shipped_deck_agrees(name):
    found = check_deck(
        read_deck(deck_path(name)), THESIS_DECKS[name].depth, random.Random(name)
    ).findings
    assert found.verdict is Verdict.WITHIN_TOLERANCE, found.reason


@pytest.mark.parametrize(
    ("case", "depth"),
    [
        ("figures-too-wide", 2),
        ("twelve-sizes-and-lost-chips", 2),
        ("third-size-left-over", 3),
        ("sizes-out-of-order", 3),
        ("no-friction", 2),
    ],
)
def test_an_odd_deck_agrees(case, depth):
    data = (ROOT / "golden" / "port" / case / "job.deck").read_text().split("      END\n")[1]
    found = check_deck(parse_deck(data), depth, random.Random(case)).findings
    assert found.verdict is Verdict.WITHIN_TOLERANCE, found.reason


@pytest.mark.parametrize(
    ("network", "verdict", "words"),
    [
        (single_line(230.4259), Verdict.TIE, "different concentrations, which cost the same"),
        (single_line(978.6496), Verdict.TIE, "different sizes, which cost the same"),
        (single_line(766.8952, rates=Rates(pipe_per_inch_mile=2509)), Verdict.TIE, "sizes to try"),
        (single_line(43, 96.9, -529, Rates()), Verdict.COLLAPSED, "near zero"),
        (single_line(41, 53.8, -420), Verdict.COLLAPSED, "near zero"),
    ],
)
def test_a_tie_or_a_collapse_is_named_and_is_no_failure(network, verdict, words, tmp_path):
    (tmp_path / "x.deck").write_text(as_text(punch_problem(network)))
    result = crosscheck(tmp_path / "x.deck")
    assert result.exit_code == 0, result.output
    (line,) = [line for line in result.stdout.splitlines() if f": {verdict.name.lower()}: " in line]
    assert words in line


def test_a_search_that_never_ends_on_the_1620_is_a_collapse_and_the_next_problem_is_checked():
    cycling = single_line(28, 19.9, -18048, Rates(max_concentration=0.5))
    found = check_deck(deck_of(cycling, single_line()), one_moment=random.Random(0)).findings
    assert found.verdict is Verdict.COLLAPSED
    assert "for ever" in found.reason
    assert found.figures["velocity", Verdict.IDENTICAL] == 4


def test_a_stack_may_change_its_insert():
    stack = as_text(punch_problem(single_line())) + deck_bytes("table-x").decode()
    found = check_deck(parse_deck(stack), one_moment=random.Random(0)).findings
    assert (found.verdict, found.runs) == (Verdict.WITHIN_TOLERANCE, 4)


def wrap(owner, name, wrapper):
    """A fault that calls `wrapper` with the sound function and its arguments, in its place."""

    def plant(monkeypatch):
        sound = getattr(owner, name)
        if isinstance(sound, property):
            monkeypatch.setattr(owner, name, property(lambda self: wrapper(sound.fget, self)))
        else:
            monkeypatch.setattr(owner, name, lambda *args, **more: wrapper(sound, *args, **more))

    return plant


def scaled(owner, name, factor):
    return wrap(owner, name, lambda sound, *args: factor * sound(*args))


def constant(owner, name, value):
    return lambda monkeypatch: monkeypatch.setattr(owner, name, value)


def true_curvature(sound, self, c, d):
    return (self.slope(c * 1.000001, d) - self.slope(c, d)) / (c * 0.000001)


def dearer_energy(sound, rates, duty):
    return sound(replace(rates, energy_per_kwh=rates.energy_per_kwh * 7535 / 7530), duty)


def dearest_kept(sound, *args):
    found = sound(*args)
    worst = max(found.trials, key=lambda trial: trial.cost_per_ton_mile)
    design = worst.diameter_inches, worst.concentration
    return replace(found, costs=costs.price(found.network.rates, found.costs.duty, *design))


def switch_read_late(sound, deck, *, depth, stop=None):
    answers = [False]
    return sound(deck, depth=depth, stop=lambda: answers.append(stop and stop()) or answers[-2])


def switch_read_if_cheap(sound, network, candidates, tolerance, stop_after):
    def stop(trial):
        return stop_after(trial) and trial.cost_per_ton_mile < 0.054

    return sound(network, candidates, tolerance, stop)


FAULTS = {
    "a constant, too slightly to print": (scaled(costs.Costs, "water", 1.000004), "X7(3)"),
    "a constant of the report": (scaled(costs.Costs, "velocity_fps", 1.000007), "V(1)"),
    "the search's constant put right": (wrap(objective.Polynomial, "of", dearer_energy), "C(1)"),
    "the curvature put right": (wrap(objective.Polynomial, "curvature", true_curvature), "C(1)"),
    "a shorter step": (scaled(newton, "_newton_step", 0.99), "C(1)"),
    "another first guess": (constant(newton, "FIRST_GUESS_BELOW_MAX", 0.04), "C(1)"),
    "the order of sizes": (wrap(search, "bracket", lambda sound, *a: sound(*a)[1::-1]), "D("),
    "the dearest kept": (wrap(report, "try_combinations", dearest_kept), "DOP("),
    "a column": (constant(report, "_TRIAL_ROW", ((11, 3), (12, 5), (14, 5))), "punch line"),
    "a decimal place": (constant(report, "_INPUT_ROW", ((10, 0), (11, 2), (10, 0))), "punch line"),
    "a blank line": (constant(report, "_TRIALS_PAGE", report._TRIALS_PAGE[1:]), "printer line"),
    "a word": (
        constant(report, "_TRIALS_CARDS", report._TRIALS_CARDS.replace("INCH", "INS.")),
        "INS.",
    ),
    "the wrong figure": (
        wrap(
            report,
            "_write_optimum",
            lambda sound, to, best: sound(to, replace(best, total_head=best.total_head / 0.65)),
        ),
        "horsepower is",
    ),
    "the switch read a combination late": (
        wrap(check, "run_deck", switch_read_late),
        "--switch 3@0, at 28 digits the 1620 tried 1 combinations and the port 2",
    ),
    "the switch read only after a cheap combination": (
        wrap(report, "try_combinations", switch_read_if_cheap),
        "--switch 3@",
    ),
    "the last word": (
        wrap(check, "run_deck", lambda sound, *a, **k: replace(sound(*a, **k), console="END\n")),
        "the 1620 typed",
    ),
}


@pytest.mark.parametrize(("plant", "words"), FAULTS.values(), ids=FAULTS)
def test_a_planted_fault_is_caught(monkeypatch, plant, words):
    plant(monkeypatch)
    result = crosscheck("table-ii")
    assert result.exit_code == 1, result.output
    (line,) = [line for line in result.stdout.splitlines() if ": diverging: " in line]
    assert words in line


def test_a_wrong_clamp_is_caught_on_a_steep_line(monkeypatch):
    def below_zero(sound, *args):
        priced = sound(*args)
        return replace(priced, total_head=priced.friction_head - 4946 / 10.9)

    for user in (search, variables):
        wrap(user, "price", below_zero)(monkeypatch)
    reason = check_deck(deck_of(single_line(1329, 10.9, -4946))).findings.reason
    assert "HT(1) is 0 on the 1620" in reason


@pytest.mark.parametrize("network", [single_line(41, 53.8, -420), single_line(978.6496)])
@pytest.mark.parametrize("fault", ["a constant, too slightly to print", "a column"])
def test_neither_a_collapse_nor_a_tie_hides_a_fault(monkeypatch, network, fault):
    FAULTS[fault][0](monkeypatch)
    assert check_deck(deck_of(network)).findings.verdict is Verdict.DIVERGING


def test_a_port_that_gives_up_early_cannot_plead_collapse(monkeypatch):
    monkeypatch.setattr(newton, "_MOST_STEPS", 1)
    found = check_deck(read_deck(deck_path("table-i"))).findings
    assert found.verdict is Verdict.DIVERGING
    assert "settles on the 1620 but not in the port" in found.reason


@pytest.mark.parametrize(
    ("machine", "port", "within"),
    [
        ("   7499.", "   7500.", True),
        ("   7498.", "   7500.", False),
        ("1000000.", "1000011.", True),
        ("1000000.", "1000012.", False),
        ("    999.", "   1000.", True),
        ("  .05356", "  .05358", False),
        ("    -95.", "     95.", False),
    ],
)
def test_the_tolerance_is_a_last_place_and_a_share_of_the_value(machine, port, within):
    (figure,) = compare_lines("punch", [machine], [port])
    assert isinstance(figure, FigurePair)
    assert (figure.difference <= figure.tolerance) == within


@pytest.mark.parametrize(
    "port", [["  1   .300"], ["  2  .300"], ["  1  .3000"], ["  1  .300", ""], []]
)
def test_any_other_difference_is_one_of_layout(port):
    assert isinstance(list(compare_lines("punch", ["  1  .300"], port))[-1], LayoutFault)


def test_random_decks_depend_on_the_seed_alone_and_cover_every_kind_and_shape():
    decks = [random_deck(7, number) for number in range(1, 49)]
    assert decks == [random_deck(7, number) for number in range(1, 49)]
    assert decks[0] != random_deck(8, 1)
    shapes = {(deck.path.split("-")[-1], deck.problems[0].line_count) for deck, _ in decks}
    assert len(shapes) == 12
    assert {depth for _, depth in decks} == {2, 3}


def test_random_trees_have_every_size_and_feature():
    problems = [random_tree(7, number)[0].problems[0] for number in range(1, 33)]
    assert {problem.line_count for problem in problems} == set(range(2, 10))
    networks = [problem.network for problem in problems]
    lines = [pair for each in networks for pair in zip(each.lines, each.feeders, strict=True)]
    assert {len(feeders) for _, feeders in lines} >= {0, 1, 2, 3}
    assert any(line.supply_tpd and feeders for line, feeders in lines)
    assert any(line.diameter_inches for line, _ in lines)
    assert any(len(network.outfalls) > 1 for network in networks)
    kinds = {(len(n.lines), random_tree(7, i)[0].path[-5:]) for i, n in enumerate(networks, 1)}
    assert len(kinds) == 32


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 8])
def test_a_random_tree_agrees(number):
    found = check_deck(random_tree(1967, number)[0], one_moment=random.Random(number)).findings
    assert found.verdict <= Verdict.WITHIN_TOLERANCE, found.reason


def test_a_network_that_is_all_built_has_one_combination_to_check():
    built = Network([Line(name="a", length_miles=9, supply_tpd=900, diameter_inches=8)])
    found = check_deck(deck_of(built), one_moment=random.Random(0)).findings
    assert (found.runs, found.verdict <= Verdict.WITHIN_TOLERANCE) == (2, True)


def test_the_json_holds_what_is_needed_to_run_a_random_deck_again():
    result = crosscheck("table-i", "--random", 3, "--seed", 5, "--json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["passed"]) == (0, True)
    assert sum(document["counts"].values()) == len(document["decks"]) == 4
    assert [deck["runs"] for deck in document["decks"]] == [3, 2, 2, 2]
    assert document["decks"][2]["cards"] == list(random_deck(5, 1)[0].cards)
    assert document["decks"][3]["cards"] == list(random_tree(5, 2)[0].cards)
    assert document["figures"]["diameter"]["largest_difference"] == 0
    assert document["at_28_digits"]["largest_relative_difference"] < 1e-9


def test_a_bad_value_is_named_before_any_run(tmp_path):
    (tmp_path / "x.deck").write_text(deck_bytes("table-i").decode().replace("  .3\n", " 30.\n"))
    result = crosscheck("table-xi", tmp_path / "x.deck")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "x.deck:1:30: error: CMAX" in result.stderr


@pytest.mark.parametrize("arguments", [("--seed", 1), ("--depth", 3), ("--random", 0)])
def test_an_option_that_would_do_nothing_is_a_usage_error(arguments):
    assert crosscheck(*arguments).exit_code == 2


@st.composite
def networks(draw):
    outlets = draw(st.sampled_from([[None], ["3", "3", None], ["4", "4", "5", "5", None]]))
    lines = []
    for number, outlet in enumerate(outlets, start=1):
        miles = draw(st.integers(10, 1500)) / 10
        lines.append(
            Line(
                name=str(number),
                to=outlet,
                length_miles=miles,
                rise_feet=round(miles * draw(st.integers(-500, 100))),
                supply_tpd=0 if str(number) in outlets else draw(st.integers(15, 2500)),
            )
        )
    rates = Rates(
        max_concentration=draw(st.integers(15, 45)) / 100,
        energy_per_kwh=draw(st.integers(0, 40)) / 1000,
        water_per_million_gallons=draw(st.integers(0, 400)),
    )
    return Network(lines, rates)


@settings(max_examples=15)
@given(networks(), st.integers(0, 99))
def test_both_engines_agree_on_any_network(network, seed):
    found = check_deck(deck_of(network), one_moment=random.Random(seed)).findings
    assert found.verdict is not Verdict.DIVERGING, found.reason
    assert found.values > 0
