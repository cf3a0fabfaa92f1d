"""Warnings while a program runs, once for each place. They never change a result."""

from collections.abc import Callable, Hashable

from emulator.cards import Place
from emulator.diagnostics import Diagnostic, plural, warning

_LINES_LISTED = 10


class _Repeats:
    def __init__(self, first: Diagnostic) -> None:
        self.first = first
        self.count = 0
        self.lines: list[int] = []


class Adviser:
    def __init__(self, advise: Callable[[Diagnostic], None], here: Callable[[], Place]) -> None:
        self._advise, self.here = advise, here
        self._given: set[Hashable] = set()
        self._repeats: dict[Hashable, _Repeats] = {}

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
        if repeats := self._repeats.get(key):
            repeats.count += 1
            if len(repeats.lines) < _LINES_LISTED:
                repeats.lines.append(diagnostic.line or 0)
        else:
            self._repeats[key] = _Repeats(diagnostic)
            self._advise(diagnostic)

    def sum_up(self) -> None:
        for repeats in self._repeats.values():
            if repeats.count:
                lines = ", ".join(map(str, repeats.lines))
                more = ", ..." if repeats.count > len(repeats.lines) else ""
                message = (
                    f"the same again on {plural(repeats.count, 'later card')}"
                    f" (line{'s' * (repeats.count > 1)} {lines}{more})"
                )
                self._advise(Diagnostic("note", repeats.first.place, message))
        self._repeats.clear()
