import pytest

from harness.running.jobs import thesis_job
from harness.running.shipped_files import THESIS_DECKS
from tests.paths import GOLDEN, ROOT

RECORDED = GOLDEN / "thesis"


@pytest.mark.parametrize("name", THESIS_DECKS)
def test_program_and_data_are_the_job_that_ibms_compiler_ran(name):
    case = RECORDED / ("appendix-e-27" if name == "appendix-e" else name)
    assert f"||JOB\n||FORX5\n{thesis_job(name).text}||||\n" == (case / "job.deck").read_text()


def test_every_deck_in_the_folder_has_a_name():
    assert {path.stem for path in (ROOT / "cards" / "thesis").glob("*.deck")} == set(THESIS_DECKS)
