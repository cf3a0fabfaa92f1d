"""Notices a READ that takes a number from columns that a data card leaves blank.

Both machines read such a field as zero. It is the sign of a data file that has one number to a
card, for a FORMAT that wants several.
"""

import re

from emulator.cards import Card
from emulator.session import Number, Session, Watcher

_PUNCHED_ZERO = re.compile(r"(?<![0-9.])[0.]+(?![0-9.])")


class BlankFields(Watcher):
    """Watches a run. `card` is the first data card that gave a zero with none punched on it.

    A wholly blank card does not count, since such a card often marks the end of the data.
    """

    card: Card | None = None

    def begin(self, session: Session) -> None:
        """Take note of the session that has this watcher, before it runs."""
        self._session = session

    def stored(self, name: str, value: Number) -> None:
        statement = self._session.statement
        if self.card or value or not (statement and statement.text.startswith("READ")):
            return
        card = self._session.inspector.last_card_read
        if card and not card.is_blank and not _PUNCHED_ZERO.search(card.text):
            self.card = card
