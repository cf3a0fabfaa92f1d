"""Session, the front door: it stops, goes on, and lets its caller look and touch."""

import decimal
from decimal import Decimal

import pytest

import emulator
from emulator import Session, State
from emulator.session import Ending, RunSettings
from tests.emulator.sample_decks import deck

CALLS = deck("I=4", "J=2*NEXT(I)", "END", "FUNCTION NEXT(K)", "NEXT=K+1", "RETURN", "END")
SWITCHED = deck("K=0", "IF (SENSE SWITCH 3) 1,2", "1 K=1", "2 STOP", "END")
BOTH = pytest.mark.parametrize("machine", ["1620", "7090"])


@BOTH
def test_stepping_stops_before_each_statement_and_enters_functions(machine):
    session, seen = Session(CALLS, machine=machine), []
    while session.state is State.STOPPED:
        seen.append(str(session.statement))
        session.step()
    assert seen == ["I=4", "J=2*NEXT(I)", "NEXT=K+1", "RETURN", "END"]
    assert (session.inspector.ending, session.get("J")) == (Ending.EXIT, 10)


@BOTH
def test_a_breakpoint_shows_the_call_stack_and_a_dummy_can_be_set(machine):
    session = Session(CALLS, machine=machine)
    session.break_at("NEXT")
    assert session.run() is State.BREAKPOINT
    caller, callee = session.inspector.call_stack()
    assert (str(caller.statement), callee.unit.name) == ("J=2*NEXT(I)", "NEXT")
    assert (session.get("K"), session.get("MAIN:I")) == (4, 4)
    session.set("K", 20)
    assert session.run() is State.ENDED
    assert session.variables() == {"I": 20, "J": 42}


@BOTH
def test_a_breakpoint_on_the_first_statement_stops_a_run_once_and_a_step_never(machine):
    running, stepping = Session(CALLS, machine=machine), Session(CALLS, machine=machine)
    running.break_at("MAIN")
    assert (running.run(), running.inspector.statements_run) == (State.BREAKPOINT, 0)
    assert running.run() is State.ENDED
    stepping.break_at("MAIN")
    assert (stepping.step(), stepping.get("I")) == (State.STOPPED, 4)


@pytest.mark.parametrize(
    "lines", ["12\n\n34", "12\r\n\r\n34\r\n", "12\r\r34\r", "12\r\r\n\r\r\n34\r\r\n"]
)
def test_an_answer_of_several_lines_is_as_many_answers(lines):
    session = Session(deck("ACCEPT 1,I,J,K,L", "1 FORMAT(I2)", "END"))
    session.answer(lines)
    assert session.run() is State.WAITING
    assert session.variables() == {"I": 12, "J": 0, "K": 34, "L": None}


@pytest.mark.parametrize(
    ("method", "arguments"),
    [("step", ()), ("run", (5,)), ("run", (None, 0.1)), ("break_at", ("NEXT",))],
)
def test_a_session_that_cannot_stop_part_way_says_so(method, arguments):
    with pytest.raises(ValueError, match="stepping=False"):
        getattr(Session(CALLS, settings=RunSettings(stepping=False)), method)(*arguments)


@pytest.mark.parametrize(
    ("call", "refusal", "words"),
    [
        (lambda: Session(CALLS).set_switch(1, "off"), TypeError, "True or False"),
        (lambda: Session(CALLS, machine="7090").light("1"), TypeError, "light"),
        (lambda: Session(CALLS).run(seconds=float("nan")), ValueError, "seconds"),
        (lambda: Session(CALLS).step("1"), TypeError, "seconds"),
        (lambda: Session(CALLS, mounted=["carriage"]), TypeError, "mounted"),
        (lambda: Session(CALLS, mounted={"tape-in": ["12"]}), TypeError, "tape-in"),
        (lambda: Session(CALLS, machine="7090", mounted={"units": {3: ["1"]}}), TypeError, "units"),
    ],
)
def test_a_wrong_argument_to_a_session_is_named(call, refusal, words):
    with pytest.raises(refusal, match=words):
        call()


def test_time_that_is_already_spent_stops_a_run_at_once():
    assert Session(deck("1 I=1", "GO TO 1", "END")).run(seconds=-1) is State.STOPPED


def test_pause_and_accept_wait_for_the_operator():
    session = Session(deck("PAUSE", "ACCEPT 1,I,J", "1 FORMAT(I2)", "END"))
    assert [session.run(), session.run(), session.run()] == [State.PAUSED, *[State.WAITING] * 2]
    for line, state in (("12", State.WAITING), ("34", State.ENDED)):
        session.answer(line)
        assert session.run() is state
    assert (session.variables(), session.output("console")) == ({"I": 12, "J": 34}, "12\n34\n")


@BOTH
def test_a_switch_can_be_flipped_part_way(machine):
    session = Session(SWITCHED, machine=machine)
    session.step()
    session.set_switch(3)
    session.run()
    assert session.get("K") == 1


def test_a_value_that_is_set_is_cut_as_a_constant_would_be():
    session = Session(deck("DIMENSION A(2)", "X=A(1)", "END"))
    session.set("A(2)", "1.99999999999")
    assert session.get("A") == [None, Decimal("1.9999999")]


@pytest.mark.parametrize(
    ("name", "value", "refusal"),
    [("I", 1.5, ValueError), ("I", 10000, ValueError), ("I", "x", ValueError),
     ("I", float("nan"), ValueError), ("I", True, TypeError), ("Q", 1, ValueError)],
)  # fmt: skip
def test_a_value_that_cannot_be_set_is_refused(name, value, refusal):
    with pytest.raises(refusal):
        Session(CALLS).set(name, value)


def test_a_deck_is_text_bytes_or_a_path(tmp_path):
    (path := tmp_path / "calls.f").write_text(CALLS, encoding="utf-16")
    for source in (CALLS, CALLS.encode(), path):
        assert emulator.run(source).variables["J"] == 10


@pytest.mark.parametrize(
    ("arguments", "refusal"),
    [
        ({"deck": 5}, TypeError),
        ({"data": 5}, TypeError),
        ({"switches": {3: False}}, TypeError),
        ({"switches": {3: True}}, TypeError),
        ({"switches": [3]}, TypeError),
        ({"switches": {5: 0}}, ValueError),
        ({"switches": {3: -1}}, ValueError),
        ({"digits": 29}, ValueError),
        ({"digits": 8, "machine": "7090"}, ValueError),
        ({"machine": "360"}, ValueError),
        ({"max_statements": "9"}, TypeError),
        ({"max_seconds": -1}, ValueError),
    ],
)
def test_a_wrong_argument_is_a_plain_error(arguments, refusal):
    with pytest.raises(refusal):
        emulator.run(**{"deck": SWITCHED, **arguments})


def test_the_callers_decimal_context_and_the_machines_do_not_meet():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_UP) as context:
        session = Session(deck("X=2./3.", "PAUSE", "Y=2.**3.", "END"))
        while session.run() is not State.ENDED:
            assert decimal.getcontext() is context
    assert [*map(str, session.variables().values())] == ["0.66666666", "7.9999996"]


def test_endless_empty_pages_go_out_instead_of_filling_memory():
    session = Session(deck("1 PRINT 2", "GO TO 1", "2 FORMAT(1H1/1H )", "END"))
    session.run(12_000)
    assert session.output().startswith("\f\n\n" * 5000)


def test_the_clock_is_the_same_stepped_and_free():
    stepped, free = Session(CALLS), Session(CALLS, settings=RunSettings(stepping=False, timed=True))
    times = []
    while stepped.step() is not State.ENDED:
        times.append(stepped.clock.seconds)
    free.run()
    assert times == sorted(times) and times[0] < times[-1]
    assert stepped.clock.seconds == free.clock.seconds > 0


@BOTH
def test_a_unit_too_long_for_one_python_function_runs_the_same(machine):
    padding = ["KOUNT=KOUNT+1-1+1-1+1-1+1-1+1-1+1-1+1-1+1"] * 600
    function = ["FUNCTION KOUNT(N)", "KOUNT=0", "DO 2 I=1,N", "IF (I-2) 1,2,1", "1 KOUNT=KOUNT+1"]
    source = deck("K=KOUNT(3)", "END", *function, *padding, "2 CONTINUE", "RETURN", "END")
    assert emulator.run(source, machine=machine).variables == {"K": 2 * 601}


def printing(lines, text):
    return deck(f"DO 1 I=1,{lines}", "1 PRINT 2", f"2 FORMAT(2H {text})", "END")


@BOTH
@pytest.mark.parametrize("text", ["X", " "])
def test_a_device_may_reach_its_limit_of_lines_and_not_pass_it(machine, text):
    settings = RunSettings(max_lines=5)
    full = Session(printing(5, text), machine=machine, settings=settings)
    over = Session(printing(6, text), machine=machine, settings=settings)
    assert full.run() is over.run() is State.ENDED
    assert not full.faults
    assert [fault.message for fault in over.faults] == [
        "the printer has reached its limit of 5 lines"
    ]
    assert full.output() == over.output() == ("X\n" * 5 if text == "X" else "")


def test_output_that_is_read_part_way_is_still_whole_at_the_end():
    session, seen = Session(printing(3, "X")), set()
    while session.step() is not State.ENDED:
        seen.add(session.output())
    assert sorted(seen) == ["", "X\n", "X\nX\n", "X\nX\nX\n"]
