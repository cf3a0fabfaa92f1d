from pathlib import Path

import pytest

from tests.emulator.marking.marking import rows, save, thirds
from tests.emulator.sample_decks import deck

MAIN = thirds("THIRD(X)")
FUNCTION = deck("FUNCTION THIRD(X)", "THIRD=X/3.", "RETURN", "END")


def results(files, *words):
    save(**{f"class/{name}": text for name, text in files.items()})
    marks = rows("model", "class", *words)
    return {Path(row["file"]).as_posix(): row["result"] for row in marks}


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"a.f": MAIN, "z.f": FUNCTION}, {"class": "pass"}),
        ({"z.f": MAIN + "9.\n", "a.f": FUNCTION + "\n\n"}, {"class": "pass"}),
        ({"a.f": MAIN, "lib/z.f": FUNCTION, "notes.txt": "Sorry it is late"}, {"class": "pass"}),
        ({"a.f": MAIN, "z.f": FUNCTION.replace("3.", "3")}, {"class": "error"}),
        ({"a.f": thirds(), "a.dat": "3.\n"}, {"class": "pass"}),
        (
            {"ann/a.f": MAIN, "ann/z.f": FUNCTION, "bo/a.f": MAIN, "cy.f": thirds()},
            {"class/ann": "pass", "class/bo/a.f": "error", "class/cy.f": "pass"},
        ),
        (
            {"ann/a.f": MAIN, "bo/z.f": FUNCTION},
            {"class/ann/a.f": "error", "class/bo/z.f": "error"},
        ),
        (
            {"a.f": MAIN, "b.f": thirds(), "z.f": FUNCTION},
            {"class/a.f": "error", "class/b.f": "pass", "class/z.f": "error"},
        ),
        ({"a.f": thirds(), "b.doc": b"\0\1" * 99}, {"class/a.f": "pass", "class/b.doc": "error"}),
        ({"a.f": thirds(), "a.f~": "", "__MACOSX/a.f": "", "Thumbs.db": ""}, {"class/a.f": "pass"}),
    ],
)
def test_a_folder_with_one_main_program_is_one_submission(files, expected):
    assert results(files, "--data=six") == expected


def test_a_folders_own_data_is_read_when_the_teacher_gives_none():
    save(model=thirds() + "6.\n")
    assert results({"a.f": MAIN, "z.f": FUNCTION, "data": "6.\n"}) == {"class": "pass"}


def test_a_file_that_is_not_used_is_mentioned():
    save(**{"ann/a.f": MAIN, "ann/z.f": FUNCTION, "ann/notes": "Hello"})
    [row] = rows("model", "ann", "--data=six")
    assert [(Path(w["file"]).name, w["message"]) for w in row["warnings"]] == [
        ("notes", "this file is not used")
    ]


def test_a_link_back_to_the_folder_is_not_followed():
    save(**{"class/a.f": thirds()})
    Path("class/again").symlink_to(".")
    assert results({}, "--data=six") == {"class/a.f": "pass"}
