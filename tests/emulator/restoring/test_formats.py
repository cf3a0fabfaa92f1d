import pytest

from emulator import restore, run
from tests.emulator.restoring.scans import restored, scan_of


def printed_format(fields, machine="1620", verb="PRINT"):
    return "\n".join(restored(f"{verb} 9", f"9 FORMAT({fields})", "END", machine=machine)[1:-1])


@pytest.mark.parametrize("machine", ["1620", "7090"])
@pytest.mark.parametrize(
    ("scanned", "meant"),
    [
        ("1X,13,4F12.4", "1X,I3,4F12.4"),
        ("213/(8F9.0) ", "2I3/(8F9.0)"),
        ("1X, 1I5,21I3, 110,1015", "1X,I5,2I3,I10,10I5"),
        ("1HO,F10. 2", "1H0,F10.2"),
        ("1X,SHANGLE,SHINTEREST,1OHEIGENVALUE", "1X,5HANGLE,8HINTEREST,10HEIGENVALUE"),
        ("7H1ILENGTH,F7.2", "7H1LENGTH,F7.2"),
        ("9HISINGULAR/1H*", "9H1SINGULAR/1H+"),
        (".14X,E£15.7,F1O,2", "14X,E15.7,F10.2"),
        ("1X,3HINTEREST", "1X,8HINTEREST"),
        ("1X,6HX(I, J)", "1X,6HX(I,J)"),
        ("6H T0TAL,1PE16.6,OPF5.1", "6H TOTAL,1PE16.6,0PF5.1"),
        ("8H SLOPE,F12.6,4H R,F11.7", "8H   SLOPE,F12.6,4H   R,F11.7"),
        ("6H MEAN,F10.2", "6H  MEAN,F10.2"),
        ("1X,8HTOTAL $F10.2", "1X,8HTOTAL  $F10.2"),
        ("6H A, B,,I2", "6H A, B,,I2"),
        ("4H A, B,I2", "4H A,B,I2"),
        ("14H TWIN PAIRS,I6", "14H   TWIN  PAIRS,I6"),
        ("8H ~ LAST,55HCLIMB", "8H    LAST,5HCLIMB"),
        ("10H ", "10H          "),
    ],
)
def test_fields_are_mended_and_text_is_fitted_to_its_count(scanned, meant, machine):
    assert printed_format(scanned, machine) == f"9 FORMAT({meant})"


def test_only_the_7090_has_an_o_field():
    assert printed_format("1X,014", "7090") == "9 FORMAT(1X,O14)"
    assert "O14" not in restore(scan_of("9 FORMAT(1X,014)", "END")).deck


def test_a_first_letter_is_a_carriage_control_only_on_the_printer():
    assert printed_format("6HOUTPUT", verb="PUNCH") == "9 FORMAT(6HOUTPUT)"
    assert printed_format("1X,6HOUTPUT") == "9 FORMAT(1X,6HOUTPUT)"


def test_an_unusual_format_that_compiles_keeps_its_numbers():
    assert printed_format("1X,I04") == "9 FORMAT(1X,I04)"


def test_placed_blanks_are_marked_as_a_guess_and_a_blank_field_is_not():
    lines = "PRINT 1", "READ 2", "1 FORMAT(9H A B)", "2 FORMAT(9H )", "END"
    result = restore(scan_of(*lines))
    assert [(change.line, change.is_guess) for change in result.changes] == [(3, True), (4, False)]
    assert "line 3 (guess)" in result.log


def test_text_that_runs_on_to_another_card_prints_whole():
    text = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG AND RUNS FOR HOME"
    lines = "PRINT 1", f"1 FORMAT(1X,{len(text)}H{text[:53]}", f"1{text[53:]})", "END"
    assert run(restore(scan_of(*lines)).deck).printer.strip() == text


def test_the_number_and_the_keyword_may_be_misread_too():
    assert restored("PRINT 10", "lO F0RNAT (1X)", "END")[1] == "10 FORMAT(1X)"
    assert restored("PRINT 13", "18 FORMAT(1X)", "END")[:2] == ["PRINT 13", "13 FORMAT(1X)"]
