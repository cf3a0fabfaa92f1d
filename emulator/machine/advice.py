"""Warnings while a program runs, once for each place. They never change a result."""

from collections.abc import Callable, Hashable

from emulator.cards import Place
from emulator.diagnostics import Diagnostic, plural, warning

_LINES_LISTED = 10

# What each of the library's codes meant, and the value that the program went on with.
MEANINGS = {
    "D2": "the record number is outside the DEFINE DISK; that record or array is passed over",
    "E1": "a sum is too large; it becomes the largest real",
    "E2": "a sum is too small; it becomes zero",
    "E3": "a product is too large; it becomes the largest real",
    "E4": "a product is too small; it becomes zero",
    "E5": "a quotient is too large; it becomes the largest real",
    "E6": "a quotient is too small; it becomes zero",
    "E7": "a real is divided by zero; the result is the largest real",
    "E8": "an integer is divided by zero; the result is the largest integer",
    "E9": "a real is too large for an integer; it becomes the largest integer",
    "F1": "the angle is too large for its sine or cosine to have any digits; the result is zero",
    "F2": "the logarithm of zero; the result is the most negative real",
    "F3": "the logarithm of a negative number; its magnitude is used",
    "F4": "EXPF or a real power is too large; it becomes the largest real",
    "F5": "EXPF or a real power is too small; it becomes zero",
    "F6": "the root or real power of a negative number; its magnitude is used",
    "F7": "an input field is bad; the variable becomes zero",
    "F8": "a number does not fit its field, which is left blank",
    "F9": "a field lies past the end of the record, and is skipped",
    "G1": "integer zero to a negative power; the result is the largest integer",
    "G2": "an integer to a negative power; the result is zero",
    "G3": "an integer power is too large; it becomes the largest integer",
    "G4": "real zero to a negative power; the result is the largest real",
    "G5": "a power is too large; it becomes the largest real",
    "G6": "a power is too small; it becomes zero",
    "G7": "real zero to a negative real power; the result is the largest real",
}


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

    def code(self, code: str, detail: str = "") -> None:
        self.once(code, MEANINGS[code] + detail, ibm=f"ER {code}")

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
