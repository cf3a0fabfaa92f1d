"""Finds the figures of a printout, as scanned or typed, in the output of a run.

A figure is a printed number, and a row is a line of text that is not blank. The module `figures`
reads the rows of either text, `pairing` compares one row with another, and `placing` decides which
row of the run each printed row stands for. `verifying` is the whole check.
"""
