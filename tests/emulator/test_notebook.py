"""A run's result as a notebook shows it."""

import emulator
from tests.emulator.sample_decks import deck


def test_a_result_is_a_short_table_in_which_a_cards_text_stays_text():
    program = (
        "DIMENSION K(50)",
        "READ 2",
        "DO 1 I=1,50",
        "K(I)=I",
        "1 PRINT 2",
        "2 FORMAT(4H    )",
    )
    shown = emulator.run(deck(*program, "END"), data=" <b>")._repr_html_()
    assert (shown.count("&lt;B&gt;\n"), "<B>" in shown) == (20, False)
    assert "(50 lines in all)" in shown and "K = 1, 2, 3, 4, 5, 6, … (50 in all)" in shown
    assert ">punch<" not in shown
