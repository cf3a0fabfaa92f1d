"""Runs the same data cards on the emulated 1620 and on the Python port, and compares them."""
