"""Finds the figures of a printout, as scanned or typed, in the output of a run.

`figures` reads the rows of either text, `pairing` compares one row with another, and `placing`
decides which row of the run each printed row stands for. `verifying` is the whole check.
"""
