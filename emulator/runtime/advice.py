"""Warnings while a program runs, once for each place. They never change a result."""

from collections.abc import Callable, Hashable

from emulator.cards import Place
from emulator.diagnostics import Diagnostic, Report, plural, warning

_LINES_LISTED = 10


class Adviser:
    def __init__(self, advise: Report, here: Callable[[], Place]) -> None:
        self._advise, self.here = advise, here
        self._given: set[Hashable] = set()
        self._repeats: dict[Hashable, tuple[Diagnostic, list[int]]] = {}  # and later lines

    def once(
        self,
        topic: Hashable,
        message: str,
        place: Place | None = None,
        ibm: str | None = None,
        fix: str | None = None,
    ) -> None:
        """Warn at a place in the source; by default, the running statement."""
        place = place or self.here()
        if (topic, place) not in self._given:
            self._given.add((topic, place))
            self._advise(warning(place, message, ibm, fix))

    def has_given(self, topic: Hashable, place: Place) -> bool:
        return (topic, place) in self._given

    def about_data(self, topic: Hashable, diagnostic: Diagnostic) -> None:
        """Warn of the first card with some slip, and keep count of others for `sum_up`."""
        key = topic, self.here()
        if key in self._repeats:
            self._repeats[key][1].append(diagnostic.line or 0)
        else:
            self._repeats[key] = diagnostic, []
            self._advise(diagnostic)

    def sum_up(self) -> None:
        for first, later in self._repeats.values():
            if later:
                lines = ", ".join(map(str, later[:_LINES_LISTED]))
                more = ", ..." if len(later) > _LINES_LISTED else ""
                message = f"the same again on {plural(len(later), 'later card')}"
                message += f" (line{'s' * (len(later) > 1)} {lines}{more})"
                self._advise(Diagnostic("note", first.place, message))
        self._repeats.clear()
