"""Explains a statement that does not parse."""
