import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.scans import SCANS, total
from emulator import DeckError, check, restore, verify
from tests.emulator.restoring.scans import scan_of
from tests.paths import GOLDEN


def test_hoffmans_own_scan_prints_all_of_table_xi():
    scan, data, printed = (
        SCANS / "hoffman" / name for name in ("scan.txt", "data.deck", "printed.txt")
    )
    result = restore(scan, data, printed, max_seconds=3600)
    assert [change.line for change in result.changes] == [
        12, 72, 81, 84, 89, 151, 176, 195, 199, 203, 227, 246, 274,
    ]  # fmt: skip
    verification = verify(result.deck, printed, data)
    assert (verification.matching, verification.figures) == (81, 81)


def test_scans_alone_keep_what_is_sound_and_mend_most_of_the_rest():
    counts = total(SCANS / "first", with_printout=False)
    assert counts["sound right"] == counts["sound"] > 300
    assert counts["damaged right"] >= 0.8 * counts["damaged"] > 30


def test_with_its_printout_each_scan_prints_every_figure():
    counts = total(SCANS / "first", with_printout=True)
    assert counts["same"] == counts["programs"] == 10


def test_every_recorded_deck_that_compiles_comes_through_unchanged():
    count = 0
    for path in sorted(GOLDEN.rglob("job.deck")):
        machine = "7090" if "7090" in path.parts else "1620"
        # The thesis's decks are long, and differ from each other in little but their data.
        is_repeat = "thesis" in path.parts and path.parent.name != "table-i"
        if not (is_repeat or (path.parent / "error.txt").exists()):
            result = restore(path, machine=machine, max_seconds=3600)
            cards = [card.rstrip() for card in path.read_text().splitlines()]
            assert (result.deck.splitlines(), result.changes) == (cards, []), path
            count += 1
    assert count > 200


@pytest.mark.parametrize(
    ("scan", "message"),
    [("X=1.\n" * 10_001, "limit of 10,000 lines"), ("X" * 1001, "limit of 1,000 characters")],
    ids=["lines", "characters"],
)
def test_a_scan_past_a_limit_is_refused(scan, message):
    with pytest.raises(DeckError, match=message):
        restore(scan)


@pytest.mark.parametrize("scan", ["", "\n\n", "Just some words.\n"])
def test_a_scan_with_no_program_is_refused(scan):
    with pytest.raises(DeckError, match="no FORTRAN statement"):
        restore(scan)


def test_with_no_time_the_columns_are_still_put_back():
    result = restore(scan_of("X=1.", "ST0P 1", "1 Y=$ODC", "END"), max_seconds=0)
    assert result.ran_out_of_time
    assert "    1 Y=$ODC\n" in result.deck


PIECES = [
    *"\n\n\n  ()=,.*/-+1I0OHXCBF$|\t",
    *("FORMAT(", "1 FORMAT(", "END\n", "DO ", "IF(", "DIMENSION ", "CALL ", "PRINT 1,", "5H"),
    *("X(", "      ", "     1", "SUBROUTINE ", "* DATA\n", "ZZJOB\n", "99999999999", "²", "ß"),
]


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(PIECES) | st.text(max_size=1), max_size=20).map("".join),
    st.sampled_from(["1620", "7090"]),
)
def test_any_text_gives_a_deck_and_says_truly_whether_it_compiles(scan, machine):
    result = restore("X=1.\n" + scan, machine=machine, max_seconds=3600)
    errors = [each for each in check(result.deck, machine=machine) if each.severity == "error"]
    assert bool(errors) == bool(result.errors)
    assert result.log
