import os
import pty
import re
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from emulator.ui.cli import main
from emulator.ui.debugger.commands import COMMANDS
from tests.paths import GOLDEN

DEVICES = ("printer", "punch", "console")
PROGRAM = """\
      DIMENSION A(2,3)
      COMMON TOTAL
      HALF(X)=X/2.
      TOTAL=0.
C     EACH COLUMN IN TURN
      DO 10 J=1,3
      A(2,J)=HALF(3.)+
     1 TWICE(1./3.)
   10 CALL ADD(A(2,J))
      PRINT 20,(A(2,J),J=1,3)
   20 FORMAT(1X,3F5.1)
      END
      FUNCTION TWICE(Y)
   10 TWICE=Y+Y
      RETURN
      END
      SUBROUTINE ADD(Z)
      COMMON SUM
      SUM=SUM+Z
      RETURN
      END
"""


@pytest.fixture(autouse=True)
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p.f").write_text(PROGRAM)


def invoke(script, *words):
    script = script.replace(";", "\n") if isinstance(script, str) else script
    return CliRunner().invoke(main, ["debug", *(words or ["p.f"])], script, catch_exceptions=False)


def last_reply(script, *words):
    result = invoke(script, *words)
    assert result.exit_code == 0, result.stderr
    return result.stdout.rpartition("(1620) ")[2].splitlines()[1:]


def stops(script, *words):
    """The line of each statement that the machine stood before."""
    return [int(n) for n in re.findall(r"(?m)^> .*?:(\d+):", invoke(script, *words).stdout)]


@pytest.mark.parametrize(
    ("script", "lines"),
    [
        ("step 9", [4, 6, 7, 14, 15, 9, 19, 20, 7, 14]),
        ("next 5", [4, 6, 7, 9, 7, 9]),
        ("s 3;finish", [4, 6, 7, 14, 9]),
        ("break 10;c;c", [4, 9, 9]),
        ("break twice:10;c", [4, 14]),
        ("b ADD;c;b 10;c", [4, 19, 9]),
        ("break card 8;c", [4, 7]),
        ("break card p.f:5;c", [4, 6]),
        ("break p.f:9;c", [4, 9]),
        ("break TWICE;next 5", [4, 6, 7, 14]),
        ("b 10;b card 10;delete 10;c", [4, 10]),
        ("b 10;watch J;delete;c", [4]),
        ("watch A(2,3);c;restart;c", [4, 9, 4, 9]),
        ("watch J;delete J;b 10;c;restart;c", [4, 9, 4, 9]),
        ("# a remark;;n;;quit;n", [4, 6]),
    ],
)
def test_where_the_machine_stops(script, lines):
    assert stops(script) == lines


def test_a_watch_sees_a_change_made_under_another_name():
    assert last_reply("n;watch TOTAL;c") == [
        "TOTAL has changed from 0. to 2.1666666  (mantissa 21666666, exponent +01)",
        "> p.f:20: RETURN",
    ]
    assert last_reply("watch A;c;c")[0].startswith("A(2,2) has changed from unset to 2.1666666")


def test_next_shows_only_what_its_own_statement_sets():
    assert last_reply("n 3;n") == [
        "    J = 2  (digits 0002)",
        "> p.f:7: A(2,J)=HALF(3.)+ TWICE(1./3.)",
    ]


def test_explain_takes_in_a_statement_function_but_not_a_subprogram():
    assert [line for line in last_reply("n 2;explain") if "Operation" in line] == [
        "  Operation 1: 3./2.",
        "  Operation 2: 1./3.",
        "  Operation 3: 1.5+.66666666",
    ]


def test_explain_shows_a_report():
    Path("p.f").write_text("      X=1./0.\n      END\n")
    assert any("The printer shows ER E7" in line for line in last_reply("explain"))


def test_print():
    value = "2.1666666  (mantissa 21666666, exponent +01)"
    assert last_reply("b ADD;c;c;print z, main:a(2, j-1) TWICE:TWICE main:j") == [
        f"Z = {value}",
        f"A(2,1) = {value}",
        "TWICE = .66666666  (mantissa 66666666, exponent +00)",
        "J = 2  (digits 0002)",
    ]
    assert last_reply("n 3;p A") == [
        "A(1,1) is not set",
        f"A(2,1) = {value}",
        "A(1,2) to A(2,3) are not set",
    ]
    assert last_reply("c;p") == [
        "A is an array of 6, with 3 set",
        "TOTAL = 6.4999998  (mantissa 64999998, exponent +01)",
        "J = 4  (digits 0004)",
    ]


def test_set_changes_what_the_program_does_next():
    assert last_reply("set a(2, 1) = -1.234567891") == [
        "A(2,1) = -1.2345678  (mantissa -12345678, exponent +01)"
    ]
    assert last_reply("n;watch TOTAL;set TOTAL=10;c")[0].startswith(
        "TOTAL has changed from 10. to 12.166666"
    )


def test_commands_as_options_give_the_same_session():
    script = "b card 10;c;s;3;p IREPLY"
    result = invoke("quit", "guess", *(f"--command={line}" for line in script.split(";")))
    assert (result.exit_code, result.stdout) == (0, invoke(script, "guess").stdout)
    assert invoke("", "p.f", "-c", "step", "-c", "frob").stderr.startswith("command 2: error: ")


def test_a_subroutines_own_name_is_not_listed_as_an_unset_variable():
    assert [line.split()[0] for line in last_reply("b ADD;c;p")] == ["Z", "SUM"]


def test_where_list_and_card():
    assert last_reply("b ADD;c;where") == [
        "MAIN    p.f:9: 10 CALL ADD(A(2,J))",
        "ADD     p.f:19: SUM=SUM+Z",
    ]
    marked = [line for line in last_reply("b card 6;list") if not line.startswith("  ")]
    assert marked == [" >   4        TOTAL=0.", "*    6        DO 10 J=1,3"]
    assert [line for line in last_reply("card card 7") if "p.f" in line] == ["p.f:7", "p.f:8"]


def test_every_command_has_help():
    assert [line.split()[0] for line in last_reply("help")[:-1]] == list(COMMANDS)
    assert any("break card 12" in line for line in last_reply("help b"))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("frob", "there is no command frob"),
        ("step 0", "0 is not a number of statements"),
        ("continue 3", "takes nothing after it"),
        ("finish", "no subprogram is running"),
        ("break 7", "for line 7, say card 7"),
        ("break 20", "statement 20 is never executed"),
        ("break card 99", "no statement from card 99 on"),
        ("break card q.f:1", "no statement comes from a file named q.f"),
        ("break SUB", "the units are MAIN, TWICE, ADD"),
        ("delete 10", "is not a breakpoint"),
        ("print SUM", "try ADD:SUM"),
        ("print ADD:Z", "which is not running"),
        ("print A(3,3)", "is outside A(2,3)"),
        ("print A(1)", "A takes 2 subscripts"),
        ("print A(1,J)", "J is not set"),
        ("print A(1", "is not a variable or an element"),
        ("set J", "give a name and a number"),
        ("set A=1.", "A"),
        ("set J=2.5", "J"),
        ("set J=ten", "ten"),
        ("set J=10000", "10000"),
        ("set TOTAL=1E999", "1E999"),
        ("set TOTAL=nan", "nan"),
        ("switch 5", "the switches are 1 to 4"),
    ],
)
def test_a_bad_command_is_reported_and_the_script_goes_on(command, message):
    result = invoke(f"list;{command};step")
    assert result.exit_code == 1
    assert result.stderr.startswith("<stdin>:2: error: ")
    assert message in result.stderr
    assert result.stdout.endswith("> p.f:6: DO 10 J=1,3\n")


def test_a_script_saved_on_windows_gives_the_same_session():
    assert (
        invoke(b"\xef\xbb\xbfSTEP\r\nPRINT TOTAL\r\n").stdout == invoke("STEP;PRINT TOTAL").stdout
    )
    assert "not a command in UTF-8" in invoke("step".encode("utf-16")).stderr


def test_a_pause_halts_and_a_switch_set_there_takes_effect():
    assert "Halted at a PAUSE. Set the switches, then continue." in last_reply("c", "degrees")
    assert stops("c;s;s", "degrees") == [3, 4, 5, 6]
    assert stops("c;switch 2;s;s", "degrees") == [3, 4, 5, 12]
    assert stops("c;switch 2 off;s;s", "degrees", "--switch=2") == [3, 4, 5, 6]


def test_accept_takes_the_next_line_and_never_hangs():
    assert last_reply("b card 10;c;s;3", "guess") == [
        "ACCEPT> 3",
        "    IREPLY = 3  (digits 0003)",
        "> guess:11: IF(IREPLY-2) 30,50,40",
    ]
    result = invoke("c", "guess")
    assert result.exit_code == 1
    assert "ACCEPT has no line to read" in result.stderr


def test_the_variables_can_be_read_after_a_fault():
    Path("p.f").write_text("      I=3\n      GO TO (1,1),I\n    1 CONTINUE\n      END\n")
    result = invoke("c;p I;where;s")
    assert result.exit_code == 1
    assert "I = 3  (digits 0003)\n(1620) where\nMAIN    p.f:2:" in result.stdout
    assert "computed GO TO" in result.stderr
    assert "the job has ended" in result.stderr


def test_a_watch_follows_its_name_into_the_next_job():
    job = "||JOB\n||FORX5\n      I={}\n      {}=0\n      END\n||||\n"
    Path("p.f").write_text(job.format(1, "J") + job.format(2, "K"))
    reply = last_reply("watch I J;c;c;c")
    assert reply[0] == "I has changed from unset to 2  (digits 0002)"
    assert "MAIN:J is not in core now, and is no longer watched." in reply


def test_a_deck_cannot_come_from_standard_input_and_its_text_stays_text():
    assert invoke("", "-").exit_code == 2
    Path("p.f").write_text("C     \x1b[2J\n      END\n")
    assert "\x1b" not in invoke("list;print \x1b").output


def recorded(path):
    return path.read_bytes().decode() if path.exists() else ""


@pytest.mark.parametrize("script", ["", "watch;" + "explain 7;step 7;print;where;list;" * 6])
@pytest.mark.parametrize(
    "case",
    [
        *(GOLDEN / "examples" / n for n in ("guess", "payroll", "degrees", "pi-switch-3", "plot")),
        *(GOLDEN / "thesis" / n for n in ("table-ix", "two-problems-stacked")),
        *sorted(GOLDEN.glob("language/*link*")),
        *sorted(GOLDEN.glob("language/*statement-function*")),
        GOLDEN / "arithmetic" / "order-of-fault-messages",
    ],
    ids=lambda case: case.name,
)
def test_debugging_does_not_change_ibms_output(case, script):
    words = [str(case / "job.deck"), *(f"--{device}={device}" for device in DEVICES)]
    words += [f"--switch={switch}" for switch in recorded(case / "switches.txt").split()]
    if (case / "typed.txt").exists():
        words.append(f"--typed={case / 'typed.txt'}")
    assert "The job has ended" in invoke(script + "c;c", *words).stdout
    for device in DEVICES:
        assert recorded(Path(device)) == recorded(case / f"{device}.txt"), device


def test_at_a_terminal_enter_repeats_and_ctrl_c_only_stops_the_machine():
    Path("p.f").write_text(
        "      I=5\n      I=7\n      TYPE 2\n    1 GO TO 1\n    2 FORMAT(7HLOOPING)\n      END\n"
    )
    keyboard, terminal = pty.openpty()
    start = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", f"{start}; from emulator.ui.cli import main; main()"]
    debugger = subprocess.Popen(
        [*command, "debug", "p.f"], stdin=terminal, stdout=terminal, stderr=terminal
    )

    def expect(pattern):
        screen = b""
        while not re.search(pattern, screen, re.DOTALL):
            assert select.select([keyboard], [], [], 120)[0], screen
            screen += os.read(keyboard, 4096)

    try:
        expect(rb"\(1620\) ")
        for keys, reply in [(b"s\n", rb"I = 5.*1620"), (b"\n", rb"I = 7.*1620"), (b"c\n", b"LOOP")]:
            os.write(keyboard, keys)
            expect(reply)
        debugger.send_signal(signal.SIGINT)
        expect(rb"Stopped.*GO TO 1.*1620")
        os.write(keyboard, b"quit\n")
        assert debugger.wait(120) == 0
    finally:
        debugger.kill()
        os.close(keyboard)
        os.close(terminal)
