"""What `site` and `console` make of a teacher's decks and courses, and the course's requests."""

import json
from pathlib import Path

import pytest

from emulator.diagnostics import DeckError
from emulator.marking import mark
from emulator.ui.cli.class_material import ClassMaterial
from emulator.ui.console.catalogue import Catalogue, DeckPreparer, example_decks
from emulator.ui.console.classroom import Classroom
from emulator.ui.console.requests import Refusal
from tests.emulator.marking.marking import ENDLESS, invoke, save, thirds
from tests.emulator.sample_decks import deck

FUNCTION = deck("FUNCTION THIRD(X)", "THIRD=X/3.", "RETURN", "END")
TOTAL = Path("c/exercises/total")


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert invoke("course", "c").exit_code == 0


def content(*names, machine="1620"):
    examples = example_decks(machine)
    return ClassMaterial(names, Catalogue(examples, examples), DeckPreparer()).for_site()


def lesson_names(*names):
    return [lesson["name"] for lesson in content(*names).course["lessons"]]


def ask(request, **fields):
    plan = json.loads(json.dumps(content("c").course))
    return Classroom(plan).requests[request]({"exercise": "total"} | fields)


def test_the_written_course_builds_with_no_warning_on_either_machine(capsys):
    built = content("c")
    assert [(it.name, it.exercise) for it in built.decks[:2]] == [
        ("squares.f", ""),
        ("total", "total"),
    ]
    assert built.decks[1].text.endswith("      END\n" + (TOTAL / "open/three.txt").read_text())
    assert [step.get("breakpoints") for step in built.course["lessons"][0]["steps"]] == [
        [],
        [4],
        [],
    ]
    Path("c/course.toml").write_text("")
    assert {it.machine for it in content("c", machine="7090").decks[:2]} == {"7090"}
    assert capsys.readouterr().err == ""


def test_course_writes_over_nothing():
    Path("c/1-loops.md").write_text("mine")
    assert "there already" in invoke("course", "c").stderr
    assert Path("c/1-loops.md").read_text() == "mine"


def test_a_teacher_has_our_lessons_some_or_none():
    assert lesson_names("c") == ["1-loops"]
    assert [name.split("-")[0] for name in lesson_names()] == ["00", "0", "1", "5"]
    Path("c/course.toml").write_text('shipped_lessons = "all"')
    assert lesson_names("c") == [*lesson_names(), "1-loops"]
    Path("c/course.toml").write_text('shipped_lessons = ["reading-a-card"]')
    assert lesson_names("c") == ["1-reading-a-card", "1-loops"]
    assert list(content("c").course["exercises"]) == ["total"]


def test_nothing_that_is_published_depends_on_the_model_or_the_hidden_data():
    before = content("c")
    model = (TOTAL / "model.f").read_text().replace("TOTAL+X", "X+TOTAL")
    save(**{f"{TOTAL}/model.f": model, f"{TOTAL}/hidden/more": "200\n" + "    1.00\n" * 200})
    assert content("c") == before


def step(settings):
    return {"c/2-b.md": f'# B\n\n<!-- step "Go" {settings} -->\n'}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (step("deck=square.f"), "did you mean squares.f"),
        (step("deck=table-xi"), "no deck named table-xi"),
        (step("deck=model.f"), "no deck named model.f"),
        (step("exercise=sum"), "no exercise named sum"),
        (step("deck=primes card=NOWHERE"), "no card of primes holds"),
        (step("deck=primes stop=FORMAT"), "never executed"),
        (step("deck=primes stop=REMAINDER"), "no statement of primes holds"),
        (step("deck=primes edit=NOWHERE>X"), "0 times"),
        (step("deck=primes edit=IQUOT>X"), "3 times"),
        (step("deck=primes edit=N+2>N+2."), "does not compile on the 1620"),
        (step("deck=primes edit=N+2>N+4 name=pi"), "named pi too"),
        (step("deck=primes watch=Q"), "no variable Q"),
        (step("deck=primes switch=5"), "no switch 5"),
        (step("deck=guess machine=7090"), "does not compile on the 7090"),
        (step("explain=1.+"), "cannot be explained"),
        ({"c/decks/bad.f": thirds("X/3")}, "bad.f:3:"),
        ({"c/decks/stray.dat": "1.\n"}, "holds no main program"),
        ({"c/decks/Total": thirds()}, "named total too"),
        ({f"{TOTAL}/model.f": thirds("X/3")}, "the model does not compile"),
        ({f"{TOTAL}/hidden/bad": "  1\n1,5\n"}, "misreads its data"),
        ({"c/exercises/b/model.f": thirds(), "c/exercises/b/open/1": "1."}, "no starter.f"),
        ({"c/exercises/b/model.f": thirds(), "c/exercises/b/hidden/1": "1."}, "only hidden data"),
        ({"c/course.toml": 'shipped_lessons = ["cards"]'}, "no lesson cards"),
        ({"c/course.toml": 'shipped_lessons = ["recovering-a-rate"]'}, "needs the thesis"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_build_checks_all_that_it_is_given(files, cause):
    save(**files)
    with pytest.raises(DeckError) as refusal:
        content("c")
    assert cause in str(refusal.value)


def test_a_starter_may_be_broken_but_may_not_be_the_model(capsys):
    save(**{f"{TOTAL}/starter.f": thirds("X/3")}, **step("deck=pi edit=PI=0.>PI=* errors=expected"))
    content("c")
    assert "students will begin with this error" in capsys.readouterr().err
    save(**{f"{TOTAL}/starter.f": "C HELLO\n" + (TOTAL / "model.f").read_text()})
    with pytest.raises(DeckError, match="give the answer away"):
        content("c")


def test_a_program_that_is_left_beside_the_lessons_is_not_published(capsys):
    save(**{"c/answer.f": thirds()})
    assert "answer.f" not in [it.name for it in content("c").decks]
    assert "answer.f: warning: this program is left out" in capsys.readouterr().err


def test_a_lesson_or_program_in_another_folder_is_not_left_out_in_silence(capsys):
    save(**{"c/lessons/2-b.md": "# B\n", "c/deck/a.f": thirds(), "c/exercises/b.f": thirds()})
    save(**{"c/deck/b.f": thirds()})
    assert lesson_names("c") == ["1-loops"]
    assert capsys.readouterr().err.count(" is left out, since") == 3


@pytest.mark.parametrize("name", ["mine", "payroll", "total"])
def test_a_step_may_name_the_teachers_deck_without_its_ending(name):
    save(**{f"c/decks/{name}.f": thirds()}, **step(f"deck={name}"))
    assert content("c").course["lessons"][1]["steps"][0]["deck"]["name"] == f"{name}.f"


@pytest.mark.parametrize(
    ("names", "stacks"),
    [
        (["a.f", "one.dat", "b.f"], [["a.f", "one.dat"], ["b.f"]]),
        (["one.dat", "a.f", "third.f"], [["a.f", "third.f", "one.dat"]]),
        (["a.f", "b.f", "a.dat"], [["a.f", "a.dat"], ["b.f"]]),
    ],
)
def test_a_program_and_its_data_are_stacked(names, stacks):
    files = {"a.f": thirds(), "b.f": ENDLESS, "third.f": FUNCTION}
    files |= {"one.dat": "      RATE = 5\n1.\n", "a.dat": "2.\n"}
    save(**files)
    own = [(it.name, it.text) for it in content(*names).decks if it.group == "For this class"]
    assert own == [(stack[0], "".join(map(files.get, stack))) for stack in stacks]


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["a/lab.f", "b/lab.f"], "named lab.f too"),
        (["c/1-loops.md"], "this is a lesson"),
        (["a"], "is no course"),
    ],
)
def test_arguments_that_cannot_be_meant_are_refused(names, cause):
    save(**{"a/lab.f": thirds(), "b/lab.f": ENDLESS})
    with pytest.raises(DeckError, match=cause):
        content(*names)


@pytest.mark.parametrize(
    ("old", "new"),
    [("", ""), ("TOTAL+X", "X"), ("TOTAL+X", "TOTAL+1"), ("TOTAL=0.", "T=0."), ("F10.2", "F9.2")],
)
def test_check_agrees_with_mark(old, new):
    save(a=(TOTAL / "model.f").read_text().replace(old, new))
    [marked] = mark(TOTAL, "a")
    checked = ask("check", text=Path("a").read_text() + "  1\n   99.00\n")
    assert checked["passed"] == marked.passed == (not old)
    said = checked["message"] or "".join(it["message"] for it in checked["diagnostics"][:1])
    assert said in marked.message and bool(said) == bool(old)


def test_check_keeps_the_exercises_tolerance():
    text = (TOTAL / "model.f").read_text().replace("TOTAL=0.", "TOTAL=.01")
    assert not ask("check", text=text)["passed"]
    (TOTAL / "exercise.toml").write_text("tolerance = 1")
    assert ask("check", text=text)["passed"]


def test_hand_in_names_the_file_for_the_student_and_the_exercise():
    assert ask("handIn", text=thirds(), student="../Ann  Lee")["fileName"] == "ann-lee-total.f"
    with pytest.raises(Refusal, match="type your name"):
        ask("handIn", text=thirds(), student=" ")
    with pytest.raises(Refusal, match="no such exercise"):
        ask("check", text="", exercise="other")


def test_check_runs_with_the_exercises_switches():
    model = (TOTAL / "model.f").read_text()
    waits = "    7 IF(SENSE SWITCH 2) 8,9\n    9 CALL EXIT\n    8 CONTINUE\n" + model
    assert not ask("check", text=waits)["passed"]
    (TOTAL / "exercise.toml").write_text("switches = [2]")
    assert ask("check", text=waits)["passed"]


def test_a_step_brings_its_card_into_view_or_else_its_breakpoint():
    assert [step["card"] for step in content("c").course["lessons"][0]["steps"]] == [2, 4, None]
