"""The translator by itself, and its pages and calls on both machines."""

import pytest

import emulator
from emulator.checker.typed import Routine
from emulator.machines import machine_named
from emulator.machines.ibm1620 import routines as routines_1620
from emulator.machines.ibm7090 import routines as routines_7090
from emulator.session import Session, load
from emulator.translator import blocks
from emulator.translator.code import Atom, Code, Hooks, Literal
from emulator.translator.expressions import may_call_in_a_circle, sum_of
from emulator.translator.programs import translate
from tests.emulator.machines.ibm7090.paths_of_execution import run_on_every_path
from tests.emulator.sample_decks import deck

both_machines = pytest.mark.parametrize("machine", ["1620", "7090"])


def translated(machine, *statements, hooks=None):
    program = load(deck(*statements), machine=machine).jobs[0].program
    return translate(program, machine_named(machine).processor.translator, 0, hooks or Hooks())


def run(machine, *statements):
    if machine == "7090":
        return run_on_every_path(deck(*statements))
    return emulator.run(deck(*statements), max_seconds=20)


def routines_in(table):
    if isinstance(table, Routine):
        yield table
    elif isinstance(table, dict | tuple):
        for each in table.values() if isinstance(table, dict) else table:
            yield from routines_in(each)


@pytest.mark.parametrize(("machine", "table"), [("1620", routines_1620), ("7090", routines_7090)])
def test_every_routine_in_a_machines_table_exists(machine, table):
    # A trace makes the 1620 use the arithmetic that has the reversed operations too.
    cards = ["*ARITHMETIC TRACE"] * (machine == "1620") + ["X=1.", "END"]
    processor = Session(deck(*cards), machine=machine)._run._processor
    names = {name: value for name, value in vars(table).items() if name.isupper()}
    routines = list(routines_in(names))
    assert len(routines) > 40
    assert all(callable(routine.bound(processor)) for routine in routines)


def test_only_a_value_that_is_no_atom_is_given_a_temporary():
    code = Code(0, Hooks())
    code.begin_block(1)
    atoms = [Literal(-7), Atom("constant1"), code.temporary()]
    assert [*map(code.held, atoms)] == ["-7", "constant1", "t1"]
    assert code.held("name") == "t2"
    code.end_page(None, [])
    assert code.pages[0].source == "def page0(at):\n while True:\n  t2 = name"


def test_a_sum_leaves_out_factors_of_one_and_a_constant_of_zero():
    assert sum_of([("i", 1), ("j", 5)], -6) == "i + j * 5 - 6"
    assert (sum_of([("i", 1)], 0), sum_of([], -3)) == ("i", "-3")


@both_machines
def test_no_text_of_the_users_reaches_the_source(machine):
    code = translated(
        machine, "ZEBRA=1.", "CALL OKAPI(ZEBRA)", "PRINT 1,ZEBRA", "1 FORMAT(6H LLAMA,F5.1)", "END",
        "SUBROUTINE OKAPI(TAPIR)", "TAPIR=2.", "RETURN", "END",
    )  # fmt: skip
    source = "".join(page.source for page in code.pages).upper()
    assert not [word for word in ("ZEBRA", "OKAPI", "LLAMA", "TAPIR") if word in source]


@both_machines
def test_a_plain_run_pays_for_no_hook(machine):
    statements = ("X=1.", "Y=X+X", "END")
    (plain,) = translated(machine, *statements).pages
    (hooked,) = translated(machine, *statements, hooks=Hooks(steps=True, stores=True)).pages
    assert (plain.is_generator, "stored(" in plain.source) == (False, False)
    assert (hooked.is_generator, hooked.source.count("stored(")) == (True, 2)


@both_machines
@pytest.mark.parametrize("characters", [0, 12, 30, 45, 70, 10_000])
def test_loops_jumps_and_calls_cross_pages(machine, characters, monkeypatch):
    monkeypatch.setattr(machine_named(machine).processor.translator, "page_size", characters)
    monkeypatch.setattr(blocks, "_SHORT_LOOP", 0)
    result = run(
        machine,
        "HALF(X)=X/2.", "TWICF(X)=X+X", "S=0.", "N=0", "DO 3 I=1,4", "DO 2 J=1,3", "N=N+1",
        "IF(J-2)2,1,2", "1 S=S+HALF(8.)*TWICF(ADD(1.,2.))", "2 CONTINUE", "IF(I-3)3,4,3",
        "3 CONTINUE", "4 K=I", "END",
        "FUNCTION ADD(A,B)", "ADD=A", "DO 1 I=1,2", "1 ADD=ADD+B", "RETURN", "END",
    )  # fmt: skip
    assert [result.variables[name] for name in "SNK"] == [120, 9, 3]


def test_a_unit_of_two_pages_has_two_functions(monkeypatch):
    monkeypatch.setattr(machine_named("1620").processor.translator, "page_size", 5)

    assert len(translated("1620", "X=1.", "END").pages) == 1
    assert len(translated("1620", "X=1.", "Y=2.", "END").pages) == 2
    assert len(translated("1620", "DO 1 I=1,2", "X=1.", "Y=2.", "1 Z=3.", "END").pages) == 2


@both_machines
def test_partial_results_outlast_the_calls_in_an_expression(machine):
    result = run(
        machine,
        "DIMENSION A(3)", "I=2", "X=3.", "A(I)=X*X+F(X*2.)*(X+1.)-F(F(X))*F(1.)", "END",
        "FUNCTION F(Y)", "F=Y*Y+Y*2.", "RETURN", "END",
    )  # fmt: skip
    assert result.variables["A"][1] == 9 + 48 * 4 - 255 * 3


@pytest.mark.parametrize(
    ("second_calls", "expected"), [("CONTINUE", False), ("CALL THIRD", False), ("CALL FIRST", True)]
)
def test_a_circle_of_calls_is_found(second_calls, expected):
    cards = deck(
        "CALL FIRST", "CALL THIRD", "END",
        "SUBROUTINE FIRST", "CALL SECOND", "RETURN", "END",
        "SUBROUTINE SECOND", second_calls, "RETURN", "END",
        "SUBROUTINE THIRD", "RETURN", "END",
    )  # fmt: skip
    assert may_call_in_a_circle(load(cards, machine="7090").jobs[0].program) is expected
