"""Assembles Hoffman's program with its data cards, and runs it on the emulator or on the port.

The program is the thesis's Appendix F. It has two parts: the "general group" of statements that
every network uses, and an "insert" within it that searches one shape of network. A "problem" is the
data cards for one network, and a "combination" is one choice of a size for every pipeline.
"""
