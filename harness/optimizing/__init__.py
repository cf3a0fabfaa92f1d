"""Solves a network or a sweep for `chipline optimize`, and reports the result."""
