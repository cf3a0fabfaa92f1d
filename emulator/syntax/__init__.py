"""Parses a statement's text into a tree, and explains a statement that does not parse."""
