"""Checks every table and every claim of the thesis against what we compute for it."""
