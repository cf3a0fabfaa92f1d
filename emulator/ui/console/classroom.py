"""Answers the page's requests about a course.

    request  fields                   reply
    course                            the lessons, and each exercise's title and task
    check    exercise, text           how the deck does on the exercise's open data
    handIn   exercise, text, student  the name and text of the file to hand in

Marking is imported only when it is asked for, since a site's start-up does not need it.
"""

from collections.abc import Callable
from typing import Any

from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, printable
from emulator.ui.console import bounds
from emulator.ui.console.messages import DECK_PATH, for_the_page
from emulator.ui.console.requests import Message, Refusal, field
from emulator.ui.console.stacking import check_size


class Classroom:
    """Answers the page's requests for lessons, Check and Hand in, from `PageContent.course`."""

    def __init__(self, course: dict[str, Any]) -> None:
        self._course = course

    @property
    def requests(self) -> dict[str, Callable[[Message], Message]]:
        """The handlers to give to a `Dispatcher`, by the names of their requests."""
        return {"course": self._outline, "check": self._check, "handIn": self._hand_in}

    def _outline(self, request: Message) -> Message:
        exercises = [
            {
                "name": name,
                "title": it["title"],
                "html": it["html"],
                "machine": it["check"]["machine"],
            }
            for name, it in self._course["exercises"].items()
        ]
        return self._course | {"exercises": exercises}

    def _exercise(self, request: Message) -> tuple[str, dict[str, Any], str]:
        """Return the exercise's name, what Check needs for it, and the student's text."""
        name = field(request, "exercise", str)
        if name not in self._course["exercises"]:
            raise Refusal("this page has no such exercise")
        text = field(request, "text", str)
        check_size(text, name)
        return name, self._course["exercises"][name]["check"], text

    def _check(self, request: Message) -> Message:
        from emulator.courses.open_checks import marker_for
        from emulator.marking.report import difference_lines
        from emulator.marking.submissions import Submission

        _, check, text = self._exercise(request)
        submission = Submission(DECK_PATH, (DECK_PATH,))
        mark = marker_for(check).mark(submission, lambda path: read_cards(text, path))
        finding = mark.chief_finding
        data = finding.data if not mark.passed else None
        diagnostics = [*finding.errors, *mark.warnings][: bounds.DIAGNOSTICS]
        lines = difference_lines(finding.difference) if finding.difference else []
        return {
            "passed": mark.passed,
            "runs": len(check["runs"]),
            "runsPassed": mark.runs_passed,
            "message": "" if finding.errors else finding.message,
            "difference": "\n".join(map(printable, lines)),
            "data": data and "\n".join(card.typed for card in data.cards),
            "diagnostics": list(map(for_the_page, diagnostics)),
        }

    def _hand_in(self, request: Message) -> Message:
        from emulator.marking.hand_in import Label, checked_name, labelled

        name, check, text = self._exercise(request)
        try:
            student = checked_name(field(request, "student", str))
        except DeckError as refusal:
            raise Refusal(refusal.diagnostics[0].message) from None
        label = Label(student, name, check["machine"])
        return {"fileName": label.file_name, "text": labelled(text, label)}
