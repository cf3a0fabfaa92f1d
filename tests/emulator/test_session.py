"""The machine stops and goes on."""

import decimal

from emulator.compiler import compile_deck
from emulator.machine.devices import Devices
from emulator.machine.machine import Machine
from emulator.machine.runtime import Watcher
from emulator.machine.signals import Ending, State

from emulator.decks.reading import read_cards
from tests.emulator.decks import deck

CALLS = deck("I=4", "J=2*NEXT(I)", "END", "FUNCTION NEXT(K)", "NEXT=K+1", "RETURN", "END")


def machine_for(text, watcher=None):
    compiled = compile_deck([read_cards(text, "a.f")], "a.f")
    return Machine(compiled, Devices(len, len, len), watcher=watcher)


def test_stepping_stops_before_each_statement_and_enters_functions():
    machine, seen = machine_for(CALLS, Watcher()), []
    state = machine.run(0)
    while state is State.STOPPED:
        seen.append(str(machine.statement))
        state = machine.run(1)
    assert seen == ["I=4", "J=2*NEXT(I)", "NEXT=K+1", "RETURN", "END"]
    assert (machine.ending, machine.variables()["J"].value) == (Ending.EXIT, 10)


def test_a_breakpoint_shows_the_call_stack_and_a_dummys_value():
    machine = machine_for(CALLS, Watcher())
    machine.breakpoints.add(("a.f", 5))
    assert machine.run() is State.BREAKPOINT
    caller, callee = machine.call_stack()
    assert (str(caller.statement), callee.unit.name) == ("J=2*NEXT(I)", "NEXT")
    assert {name: v.value for name, v in machine.variables(callee).items()} == {
        "NEXT": None,
        "K": 4,
    }
    assert machine.run() is State.ENDED


def test_pause_and_accept_wait_for_the_operator():
    machine = machine_for(deck("PAUSE", "ACCEPT 1,I,J", "1 FORMAT(I2)", "END"))
    assert [machine.run(), machine.run(), machine.run()] == [State.PAUSED, *[State.WAITING] * 2]
    for line, state in (("12", State.WAITING), ("34", State.ENDED)):
        machine.devices.typewriter.key_in(line)
        assert machine.run() is state
    assert [variable.value for variable in machine.variables().values()] == [12, 34]


def test_the_callers_decimal_context_and_the_machines_do_not_meet():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_UP) as context:
        machine = machine_for(deck("X=2./3.", "PAUSE", "Y=2.**3.", "END"))
        while machine.run() is not State.ENDED:
            assert decimal.getcontext() is context
    assert [str(v.value) for v in machine.variables().values()] == ["0.66666666", "7.9999996"]


def test_endless_empty_pages_go_out_instead_of_filling_memory():
    written = []
    printer = Devices(written.append, print, print).printer
    for _ in range(6000):
        printer.print("1")
        printer.print(" ")
    assert "".join(written).startswith("\f\n\n" * 5000)
