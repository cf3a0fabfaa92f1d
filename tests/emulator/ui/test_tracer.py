import subprocess
import sys

from click.testing import CliRunner

from emulator.ui.cli import main


def traced(deck, *words):
    words = ["run", "-", "--trace", "-", *words]
    return CliRunner().invoke(main, words, deck, catch_exceptions=False).stdout.splitlines()


def test_each_value_stands_under_the_statement_that_set_it():
    deck = """\
      DIMENSION A(2)
      DO 10 I=2,2
   10 A(I)=THIRD(
     1  1.)
      END
      FUNCTION THIRD(X)
      THIRD=X/3.
      RETURN
      END
"""
    assert traced(deck) == [
        "<stdin>:2: DO 10 I=2,2",
        "    I = 2",
        "<stdin>:3: 10 A(I)=THIRD( 1.)",
        "<stdin>:7: THIRD=X/3.",
        "    THIRD = .33333333E+00",
        "<stdin>:8: RETURN",
        "<stdin>:3: 10 A(I)=THIRD( 1.)  (continued)",
        "    A(2) = .33333333E+00",
        "<stdin>:2: DO 10 I=2,2  (continued)",
        "    I = 3",
        "<stdin>:5: END",
    ]


def test_a_pause_and_an_implied_do_are_written_once():
    deck = "      DIMENSION K(2)\n      PAUSE\n      READ 1,(K(I),I=1,2)\n"
    deck += "    1 FORMAT(2I2)\n      END\n-1 7\n"
    assert traced(deck) == [
        "<stdin>:2: PAUSE",
        "<stdin>:3: READ 1,(K(I),I=1,2)",
        *("    I = 1", "    K(1) = -1", "    I = 2", "    K(2) = 7", "    I = 3"),
        "<stdin>:5: END",
    ]


def test_tracing_leaves_the_output_as_it_was(tmp_path):
    trace = tmp_path / "trace"
    with_trace = CliRunner().invoke(main, ["run", "triangles", "--trace", str(trace)])
    assert with_trace.output == CliRunner().invoke(main, ["run", "triangles"]).output
    assert trace.read_text().endswith("50 CALL EXIT\n")


def test_a_plain_run_loads_none_of_the_teaching_tools():
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules));"
        "from emulator.ui.cli import main; main(['run', 'primes'])"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    loaded = set(run.stdout.splitlines()[-1].split())
    assert "emulator.machines.ibm1620.machine" in loaded
    unwanted = {
        "emulator.machines.ibm7090.machine",
        "emulator.ui.explain",
        "emulator.ui.debugger",
        "emulator.ui.console",
    }
    assert loaded & {*unwanted, "emulator.ui.tracer"} == set()
