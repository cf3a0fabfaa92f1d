"""Turns the OCR text of a program's listing back into cards.

A reading is one guess at what a scanned statement really said. It has a cost, which adds up the
edits that lead to it and the objections to it, and the cheapest reading is the likeliest. A figure
is a number in the printout. The module `restorer` calls the stages in order:

1. `lines` tells source from comments, data and page numbers, and `grouping` joins continuations.
2. `mending` chooses a reading for each statement. `search` and `formats` propose readings by the
   misreadings in `edits`, and `judge` weighs them by the real compiler and by `unlikely`.
3. `proofreading` runs the other readings against the printout, if there is one.
4. `listing` lays the cards out, and `log` writes down each change and each remaining doubt.
"""
