"""Gives warnings while a program runs, once for each place. They never change a result."""

from collections.abc import Callable, Hashable

from emulator.cards import Place
from emulator.diagnostics import Diagnostic, Fix, Report, plural, warning

_LINES_LISTED = 10


class Adviser:
    """Passes warnings to `advise`. `here` gives the place of the statement that is running."""

    def __init__(self, advise: Report, here: Callable[[], Place]) -> None:
        self.here = here
        self._advise = advise
        self._given: set[Hashable] = set()
        # Each warning about a data card, with the lines of later cards that have the same mistake.
        self._repeats: dict[Hashable, tuple[Diagnostic, list[int]]] = {}

    def once(
        self,
        topic: Hashable,
        message: str,
        place: Place | None = None,
        ibm: str | None = None,
        fix: Fix = None,
        subject: Place | None = None,
    ) -> None:
        """Give a warning, unless one on this topic has already been given at this place.

        The place is by default the running statement. `ibm` is IBM's own code for the error, if
        any.
        """
        place = place or self.here()
        if (topic, place) not in self._given:
            self._given.add((topic, place))
            name = topic if isinstance(topic, str) else None
            self._advise(warning(place, message, ibm, fix)._replace(topic=name, subject=subject))

    def has_given(self, topic: Hashable, place: Place) -> bool:
        """Say whether `once` has already warned of this topic at this place."""
        return (topic, place) in self._given

    def about_data(self, mistake: Hashable, diagnostic: Diagnostic) -> None:
        """Warn of the first data card on which the running statement meets a kind of mistake.

        The lines of later cards with the same mistake are only noted, and `sum_up` lists them.
        """
        key = mistake, self.here()
        if key in self._repeats:
            self._repeats[key][1].append(diagnostic.line or 0)
        else:
            self._repeats[key] = diagnostic, []
            topic = "long line" if mistake == "long" else "misread data"
            self._advise(diagnostic._replace(topic=topic))

    def sum_up(self) -> None:
        """At a job's end, name the later cards that repeated each mistake in the data."""
        for first, later in self._repeats.values():
            if later:
                lines = ", ".join(map(str, later[:_LINES_LISTED]))
                more = ", ..." if len(later) > _LINES_LISTED else ""
                message = f"the same again on {plural(len(later), 'later card')}"
                message += f" (line{'s' * (len(later) > 1)} {lines}{more})"
                self._advise(Diagnostic("note", first.place, message))
        self._repeats.clear()
