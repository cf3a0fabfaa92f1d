"""The call stack, the place of a stop and the watcher's hooks, on both machines."""

import pytest

import emulator
from emulator.session import RunSettings, Session, State, Watcher
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN

both_machines = pytest.mark.parametrize("machine", ["1620", "7090"])


def stack(session):
    frames = session.inspector.call_stack()
    return [(frame.unit.name, str(frame.statement)) for frame in frames]


@both_machines
@pytest.mark.parametrize("stepping", [True, False])
def test_a_pause_in_a_nest_of_calls_shows_each_caller_and_then_goes_on(machine, stepping):
    cards = deck(
        "OWNF(Z)=F(Z)+1.", "X=2.", "Y=OWNF(X)", "END",
        "FUNCTION F(A)", "CALL S(A)", "F=A", "RETURN", "END",
        "SUBROUTINE S(B)", "PAUSE", "B=B*3.", "RETURN", "END",
    )  # fmt: skip
    session = Session(cards, machine=machine, settings=RunSettings(stepping=stepping))
    assert session.run() is State.PAUSED
    assert stack(session) == [
        ("MAIN", "Y=OWNF(X)"),
        ("MAIN", "OWNF(Z)=F(Z)+1."),
        ("F", "CALL S(A)"),
        ("S", "PAUSE"),
    ]
    assert session.get("B") == 2
    assert (session.run(), session.get("Y")) == (State.ENDED, 7)


@pytest.mark.parametrize(
    ("machine", "case"),
    [("1620", "language/mutual-calls"), ("7090", "7090/language/second-return")],
)
def test_subprograms_that_call_each_other_are_each_shown_once(machine, case):
    session = Session(GOLDEN / case / "job.deck", machine=machine)
    session.break_at("PING:2")
    session.run()
    assert [name for name, _ in stack(session)] == ["MAIN", "PONG", "PING"]
    assert not session.diagnostics
    session.inspector.breakpoints.clear()
    session.run()
    assert {warning.topic for warning in session.diagnostics} == {"second return"}


@both_machines
def test_a_fault_keeps_the_stack_and_has_the_place_of_its_statement(machine):
    cards = deck("CALL S(3)", "END", "SUBROUTINE S(I)", "X=1.", "GO TO (1,1),I", "1 RETURN", "END")
    session = Session(cards, machine=machine, settings=RunSettings(stepping=False))
    session.run()
    assert session.faults[0].line == 5
    assert stack(session) == [("MAIN", "CALL S(3)"), ("S", "GO TO (1,1),I")]


@both_machines
def test_a_watcher_is_told_of_each_statement_as_it_starts(machine):
    class Lines(Watcher):
        def starting(self, statement):
            lines.append(statement.cards[0].line)

    lines = []
    cards = deck("DO 1 I=1,70", "1 X=1.", "END")
    Session(cards, machine=machine, settings=RunSettings(watcher=Lines())).run()
    assert lines == [1, *[2] * 70, 3]


@both_machines
def test_an_empty_last_line_of_data_is_warned_of(machine):
    cards = deck("1 READ 2,X", "2 FORMAT(F5.0)", "GO TO 1", "END")
    for data, expected in (("1.\n\n", [("blank", 2)]), ("\n1.\n", [])):
        warnings = emulator.run(cards, data, machine=machine).warnings
        assert [(each.topic, each.line) for each in warnings] == expected
