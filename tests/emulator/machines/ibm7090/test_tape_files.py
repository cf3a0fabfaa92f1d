"""What becomes of the 7090's tapes, and of the files that stand for them."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import emulator
from emulator.ui.cli import fortran7090
from tests.emulator.sample_decks import deck

FORMAT = "1 FORMAT(I4)"
WRITE = "WRITE OUTPUT TAPE 3,1,N"
READ = "READ INPUT TAPE 3,1,N"
APPEND = (READ, READ, WRITE)
MASTER = "  12 Smith & Sons  \n  34 Jones\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=[["run"], ["debug", "-c", "continue"]], ids=["run", "debug"])
def command(request):
    def invoke(statements, *options):
        Path("a.f").write_text(deck("N=7", *statements, FORMAT, "CALL EXIT", "END"))
        words = [*request.param, "a.f", *options]
        return CliRunner().invoke(fortran7090, words, catch_exceptions=False)

    return invoke


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        ([WRITE], "1 record of text written to tape 3 and never read"),
        ([WRITE, WRITE, WRITE, "REWIND 3", READ, "BACKSPACE 3", READ], "2 records of text"),
        ([WRITE, "REWIND 3", WRITE, "REWIND 3", READ], "1 record of text"),
        (["WRITE TAPE 3,N"], "binary records written to tape 3 and never read"),
    ],
)
def test_what_is_written_to_a_scratch_tape_and_never_read_is_mentioned(command, statements, words):
    result = command(statements)
    assert (result.exit_code, result.stderr.count("\n")) == (0, 1)
    assert words in result.stderr
    assert "--unit 3=" in result.stderr


def test_a_tape_that_is_read_back_or_declared_scratch_is_not_mentioned(command):
    assert command([WRITE, "REWIND 3", READ]).stderr == ""
    assert command(["WRITE TAPE 3,N", "REWIND 3", "READ TAPE 3,N"]).stderr == ""
    assert command([WRITE], "--unit=3=scratch").stderr == ""


def test_json_mentions_an_unread_tape_too():
    result = CliRunner().invoke(
        fortran7090, ["run", "-", "--json"], deck("N=1", WRITE, FORMAT, "END")
    )
    (note,) = json.loads(result.stdout)["diagnostics"]
    assert "tape 3 and never read" in note["message"]


@pytest.mark.parametrize(
    "statements",
    [["WRITE TAPE 3,N", "END FILE 3"], [WRITE, "WRITE TAPE 3,N"], [WRITE, "END FILE 3", WRITE]],
)
def test_a_tape_that_text_cannot_hold_leaves_the_old_file_and_is_an_error(command, statements):
    Path("t.txt").write_text(MASTER)
    result = command(statements, "--unit=3=t.txt")
    assert (result.exit_code, Path("t.txt").read_text()) == (1, MASTER)
    assert "a text file cannot hold, so the file is left as it was" in result.stderr


def test_file_marks_at_the_end_of_a_tape_are_no_loss(command):
    result = command([WRITE, "END FILE 3", "END FILE 3"], "--unit=3=t.txt")
    assert (result.exit_code, result.stderr, Path("t.txt").read_text()) == (0, "", "   7\n")


def as_records(text, encoding):
    return "".join(line.ljust(80) for line in text.splitlines()).encode(encoding)


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("Sons", "Söhne").encode("cp1252"),
        lambda text: text.replace("Sons", "Söhne\t\xa0").encode("utf-8-sig"),
        lambda text: text.replace("\n  34 J", "\n\f\n  34 J").encode(),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: ("\ufeff" + text).encode("utf-16-be"),
        lambda text: as_records(text, "ascii"),
        lambda text: as_records(text, "cp037"),
        lambda text: as_records(text.replace("Sons", "Söhne"), "cp1252"),
        lambda text: as_records(text.replace("Sons", "Söhne"), "utf-8"),
    ],
)
def test_records_that_the_program_did_not_write_keep_their_bytes(command, saved):
    Path("t.txt").write_bytes(saved(MASTER + "  56 is written over\n"))
    assert command(APPEND, "--unit=3=t.txt").exit_code == 0
    assert Path("t.txt").read_bytes() == saved(MASTER + "  34\n")


@pytest.mark.parametrize("ending", ["", "\x1a", "\n\x1a", "\x1a\n"])
def test_a_record_added_to_a_file_with_no_last_line_end_gets_its_own_line(command, ending):
    Path("t.txt").write_text(MASTER.rstrip("\n") + ending)
    command(APPEND, "--unit=3=t.txt")
    assert Path("t.txt").read_text() == MASTER + "  34\n"


def test_a_fault_leaves_an_old_tape_but_fills_a_new_file(command):
    Path("old.txt").write_text(MASTER)
    failing = [WRITE, "READ TAPE 2,N"]
    assert "left as it was" in command(failing, "--unit=3=old.txt").stderr
    command(failing, "--unit=3=new.txt")
    assert (Path("old.txt").read_text(), Path("new.txt").read_text()) == (MASTER, "   7\n")


@pytest.mark.parametrize("other", ["--printer=new.txt", "--punch=./new.txt", "--unit=2=new.txt"])
def test_a_tape_may_not_share_a_new_file_with_another_output(command, other):
    result = command([WRITE], "--unit=3=new.txt", other)
    assert (result.exit_code, "name the same file" in result.stderr) == (2, True)
    assert not Path("new.txt").exists()


def test_leaving_the_debugger_early_keeps_the_old_tape_and_the_line_being_printed():
    Path("t.txt").write_text(MASTER)
    Path("a.f").write_text(deck("N=7", WRITE, "PRINT 1,N", "N=8", FORMAT, "END"))
    words = ["debug", "a.f", "--unit=3=t.txt", "--printer=paper", "-c", "step 3"]
    assert "left as it was" in CliRunner().invoke(fortran7090, words).stderr
    assert (Path("t.txt").read_text(), Path("paper").read_text()) == (MASTER, "  7\n")


def test_backspace_takes_the_reader_back_by_one_card():
    read = "READ INPUT TAPE 5,1,N"
    text = deck(read, read, read, "BACKSPACE 5", read, FORMAT, "END")
    assert emulator.run(text, "   1\n   2\n   3\n   4\n", machine="7090").variables == {"N": 3}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_tape_written_from_its_start_keeps_the_files_byte_order_mark(command, encoding):
    Path("t.txt").write_text(MASTER, encoding)
    command([WRITE], "--unit=3=t.txt")
    assert Path("t.txt").read_bytes() == "   7\n".encode(encoding)


def test_an_unfinished_run_may_fill_an_empty_file(command):
    Path("t.txt").touch()
    command([WRITE, "READ TAPE 2,N"], "--unit=3=t.txt")
    assert Path("t.txt").read_text() == "   7\n"


COPY = ["2 READ INPUT TAPE 2,1,N", WRITE, "IF(N)3,2,2", "3 N=0"]


@pytest.mark.parametrize("ending", ["", "~\n  56\n"])
def test_a_job_that_reads_a_tape_to_its_end_has_finished(command, ending):
    Path("in.txt").write_text(MASTER + ending)
    Path("out.txt").write_text("old")
    result = command(COPY, "--unit=2=in.txt", "--unit=3=out.txt")
    assert Path("out.txt").read_text() == "  12\n  34\n"
    assert "REWIND" not in result.stderr


def test_a_tape_that_runs_out_leaves_a_file_that_was_being_updated(command):
    Path("in.txt").write_text("   1\n")
    Path("out.txt").write_text(MASTER)
    command([READ, "REWIND 3", *COPY], "--unit=2=in.txt", "--unit=3=out.txt")
    assert Path("out.txt").read_text() == MASTER


def test_a_tape_whose_file_is_missing_is_named(command):
    result = command([READ], "--unit=3=misspelt.txt")
    assert "misspelt.txt: error: there is no such file" in result.stderr


def test_a_tapes_file_may_not_take_the_printing_too(monkeypatch):
    Path("a.f").write_text(deck(*APPEND, FORMAT, "END"))
    Path("t.txt").write_text(MASTER)
    with Path("t.txt").open("a") as appended, monkeypatch.context() as patch:
        patch.setattr("sys.stdout", appended)
        with pytest.raises(SystemExit, match="2"):
            fortran7090.main(["run", "a.f", "--unit=3=t.txt"])
    assert Path("t.txt").read_text() == MASTER


def test_python_is_told_of_an_unread_tape():
    (note,) = emulator.run(deck("N=1", WRITE, FORMAT, "END"), machine="7090").warnings
    assert "tape 3 and never read" in note.message
