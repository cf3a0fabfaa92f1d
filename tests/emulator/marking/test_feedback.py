from pathlib import Path

import pytest

from emulator.diagnostics import DeckError
from emulator.marking import mark
from emulator.marking.feedback import note_names
from emulator.marking.hand_in import Label, checked_name, labelled
from emulator.session import Session
from tests.emulator.marking.marking import invoke, rows, save, thirds
from tests.emulator.sample_decks import deck

EXERCISE = {"ex/model.f": thirds(), "ex/open/1": "3.\n", "ex/hidden/secret": "231.\n"}


def note_for(submission, **changes):
    save(**{**EXERCISE, "class/ann.f": submission, **changes})
    invoke("mark", "ex", "class", "--feedback=notes")
    return Path("notes/ann-feedback.txt").read_text("utf-8")


def test_a_note_gives_the_line_the_fix_and_the_open_difference():
    assert "ann.f:3:" in (broken := note_for(thirds("X/3")))
    assert "fix: write 3. with a point" in broken
    assert "expected|  1.000000\n   found|  1.500000" in note_for(thirds("X/2."))
    assert "Passed, on all 2 sets of data." in note_for(thirds())


def test_a_note_gives_warnings_even_with_a_pass():
    note = note_for(thirds().replace("      Y=", "      K=9999\n      K=K+2\n      Y="))
    assert "Passed" in note
    assert note.count("ann.f:4:") == 1


@pytest.mark.parametrize(
    "submission",
    [
        thirds("X-2."),
        thirds("X/3.+.0001*(X-3.)"),
        thirds("X/3.+(X-3.)*100."),
        thirds().replace("F5.0", "I5"),
        thirds().replace("F5.0", "F2.0"),
        deck("DIMENSION A(5)", "READ 1,X", "1 FORMAT(F5.0)", "I=X", "A(I)=1.", "END"),
    ],
)
def test_a_note_holds_nothing_of_the_hidden_data_or_its_answers(submission):
    note = note_for(submission)
    assert "Not passed" in note and "hidden" in note
    for secret in ("23", "77", "229", "228", "secret"):
        assert secret not in note


def test_the_teachers_data_files_are_hidden_too():
    save(ann=thirds("X-2."))
    invoke("mark", "model", "ann", "--data=six", "--feedback=notes")
    assert "2.000" not in Path("notes/ann-feedback.txt").read_text()


def test_no_two_notes_share_a_name():
    names = note_names(["c/ann/hw.f", "c/bo/hw.f", "c/bo/HW.deck", "c/ann-hw.f"])
    assert names[:2] == ["ann-hw-feedback.txt", "bo-hw-feedback.txt"]
    assert len({name.lower() for name in names}) == 4


def test_notes_among_the_submissions_are_not_marked_next_time():
    save(**EXERCISE, **{"class/ann.f": thirds()})
    for _ in range(2):
        assert len(rows("ex", "class", "--feedback=class")) == 1


def test_a_note_never_replaces_a_submission():
    save(**EXERCISE, **{"class/ann.f": thirds(), "class/ann-feedback.txt": thirds()})
    assert "is an input too" in invoke("mark", "ex", "class", "--feedback=class").stderr


@pytest.mark.parametrize("machine", ["1620", "7090"])
@pytest.mark.parametrize("student", ["Ann Lee", "José O'Brien", "李 明", "x" * 52])
def test_a_handed_in_deck_carries_its_label_and_still_runs(machine, student):
    label = Label(checked_name(f" {student}\n"), "ex", machine)
    once = labelled(thirds() + "6.", Label("Someone else", "ex", machine))
    text = labelled(once, label)
    assert text.splitlines()[:6] == thirds().splitlines()[:6]
    session = Session(text, machine=machine)
    session.run()
    assert (session.output().strip(), session.diagnostics) == ("2.000000", [])
    save(**EXERCISE, **{label.file_name: text})
    [result] = mark("ex", label.file_name, machine=machine)
    assert (result.passed, result.student, result.warnings) == (True, student, [])


@pytest.mark.parametrize("name", ["", " \n", "...", "x" * 53])
def test_a_name_is_needed_and_must_fit_a_card(name):
    with pytest.raises(DeckError):
        checked_name(name)


def test_a_deck_for_another_exercise_or_machine_is_pointed_out():
    [row] = rows("ex", "a", **EXERCISE, a=labelled(thirds(), Label("Ann", "sum", "7090")))
    assert [warning["message"] for warning in row["warnings"]] == [
        "it was handed in for sum, not for ex",
        "it was written for the 7090, but ran on the 1620",
    ]


def test_an_exercise_has_settings_and_takes_its_courses_machine():
    files = {f"c/exercises/{name}": text for name, text in EXERCISE.items()}
    save(**files, a=thirds("X/3.+.00001"), unset=thirds("Y+X/3."))
    assert [each.passed for each in mark("c/exercises/ex", ["a", "unset"])] == [False, False]
    save(**{"c/course.toml": "machine = 7090", "c/exercises/ex/exercise.toml": 'tolerance = "1%"'})
    assert [each.passed for each in mark("c/exercises/ex", ["a", "unset"])] == [True, True]
    assert "name one exercise" in invoke("mark", "c", "a").stderr


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("exercise.toml", "tolerence = 1", "there is no setting tolerence"),
        ("exercise.toml", "tolerance = 1.5", "is neither"),
        ("exercise.toml", "ignore_spacing = 'yes'", "write ignore_spacing = true"),
        ("exercise.toml", "machine = 1401", "no machine 1401"),
        ("exercise.toml", "switches = [9]", "switches are 1 to 4"),
        ("exercise.toml", "device = 'drum'", "devices are"),
        ("exercise.toml", "machine 1620", "not valid TOML"),
        ("Hidden/1", "3.", "a folder named hidden"),
        ("hiden/1", "3.", "a folder named hidden"),
        ("hidden-data/1", "3.", "a folder named hidden"),
        ("open.txt", "3.", "a folder named open"),
        ("excercise.toml", "switches = [1]", "go in exercise.toml"),
    ],
)
def test_a_faulty_exercise_is_refused(file, text, cause):
    save(**{"ex/model.f": thirds() + "3.", f"ex/{file}": text})
    result = invoke("mark", "ex", "model")
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


def test_a_tape_record_made_from_hidden_data_is_not_quoted():
    copy = ("WRITE OUTPUT TAPE 3,2,X", "REWIND 3", "IF(X-9.) 5,5,4", "4 READ INPUT TAPE 3,3,K")
    formats = ("1 FORMAT(F5.0)", "2 FORMAT(1HX,F6.0)", "3 FORMAT(I7)")
    submission = deck("READ 1,X", *copy, "5 CALL EXIT", *formats, "END")
    note = note_for(submission, **{"ex/exercise.toml": "machine = 7090"})
    assert "hidden data: error" in note and "231" not in note


@pytest.mark.parametrize(
    ("statements", "told"),
    [
        (["K=X", "READ INPUT TAPE K,1,X"], "there is no tape ..."),
        (["K=X", "F(K)=1."], "F(...) is outside F(2), and outside the program's variables"),
        (["READ 2,F", "2 FORMAT(2A6)", "PRINT F,X"], "the array's FORMAT ended the job: ...\n"),
    ],
)
def test_an_error_on_hidden_data_is_told_without_its_values(statements, told):
    opening = ("DIMENSION F(2)", "READ 1,X", "1 FORMAT(F5.0)", "IF(X-9.) 5,5,4", "4 CONTINUE")
    submission = deck(*opening, *statements, "5 CALL EXIT", "END")
    files = {"ex/exercise.toml": "machine = 7090", "ex/hidden/secret": "231.\n(QUAGGA)\n"}
    note = note_for(submission, **files)
    assert told in note and "231" not in note and "Q" not in note


def test_an_option_that_the_exercises_machine_lacks_is_refused():
    save(**EXERCISE, **{"ex/exercise.toml": "machine = 7090"})
    assert "this exercise is for the 7090" in invoke("mark", "ex", "model", "--digits=9").stderr
