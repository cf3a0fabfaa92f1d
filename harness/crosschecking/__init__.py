"""The cross-check: the same data cards through the emulated 1620 and through the Python port."""
