"""Reads a course: a folder of lessons in Markdown, with decks and exercises.

`folder` finds a course's parts, `lessons` turns Markdown into safe HTML, `steps` reads and checks
a lesson's buttons, and `starters` and `open_checks` prepare what the page gets of an exercise.
template/ is the small course that the command `course` writes. docs/teachers.md has the format.
"""
