"""The checker alone: statements in, and typed actions and a layout of storage out."""

import pytest

from emulator.checker import typed
from emulator.checker.program_units import COMMON, Kind
from emulator.session import load
from tests.emulator.sample_decks import deck


def unit(*statements):
    compiled = load(deck(*statements, "END"))
    assert compiled.errors == []
    return compiled.all_units[0]


def last_action(*statements):
    return unit(*statements).statements[-2].action


def test_an_assignment_across_modes_has_its_conversion_written_out():
    conversion = last_action("I=1", "X=I+2").value
    (total,) = conversion.operands
    assert (conversion.real, total.real, total.routine.written) == (True, False, "+")
    assert total.operands[1].value == 2


def test_declarations_tell_an_element_from_a_call():
    element, call = last_action("DIMENSION A(2)", "FUN(Y)=Y", "X=A(1)+FUN(1.)").value.operands
    assert (type(element), element.symbol.kind) == (typed.Reference, Kind.ARRAY)
    assert (type(call), call.symbol.kind) == (typed.Call, Kind.STATEMENT_FUNCTION)


@pytest.mark.parametrize(
    ("written", "parts"),
    [("3", (0, None, 3)), ("I", (1, "I", 0)), ("I-2", (1, "I", -2)), ("4*I+1", (4, "I", 1))],
)
def test_a_subscript_is_a_factor_a_variable_and_a_constant(written, parts):
    target = last_action("DIMENSION A(9)", "I=1", f"A({written})=0.").target
    ((factor, variable, constant),) = target.subscripts
    assert (factor, variable and variable.symbol.name, constant) == parts


def test_a_test_of_a_switch_chooses_its_first_target_when_the_switch_is_on():
    jump = unit("IF (SENSE SWITCH 1) 1,2", "1 X=1.", "2 X=2.").statements[0].action
    assert (jump.targets[True], jump.targets[False]) == (1, 2)


def test_the_1620_lays_variables_upward_and_common_downward():
    symbols = unit("DIMENSION A(3)", "COMMON X,N", "I=1", "Y=1.").symbols
    offsets = {name: (symbol.region == COMMON, symbol.offset) for name, symbol in symbols.items()}
    assert offsets == {
        "A": (False, 0),
        "X": (True, -10),
        "N": (True, -14),
        "I": (False, 30),
        "Y": (False, 34),
    }


def test_equivalence_puts_a_name_on_an_element():
    symbols = unit("DIMENSION A(3)", "EQUIVALENCE (X,A(3))").symbols
    assert symbols["X"].offset - symbols["A"].offset == 20


def test_an_element_is_named_with_its_first_subscript_fastest():
    array = unit("DIMENSION A(2,3)").symbols["A"]
    assert [array.element_name(index) for index in (0, 1, 2, 5)] == [
        "A(1,1)",
        "A(2,1)",
        "A(1,2)",
        "A(2,3)",
    ]
