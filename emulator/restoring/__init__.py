"""Turns the OCR text of a program's listing back into cards.

`restorer` calls the stages in order:

1. `lines` tells source from comments, data and page numbers, and `grouping` joins continuations.
2. `mending` chooses a reading for each statement. `search` and `formats` propose readings by the
   misreadings in `edits`, and `judge` weighs them by the real compiler and by `unlikely`.
3. `proofreading` runs the other readings against the printout, if there is one.
4. `listing` lays the cards out, and `log` writes down each change and each remaining doubt.
"""
