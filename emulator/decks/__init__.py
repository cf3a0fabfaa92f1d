"""Turns a file into cards, and sorts the cards into jobs and statements."""
