"""Reads the fields of a request from the page, and refuses a request that is malformed."""

from typing import Any, TypeVar

from emulator.ui.console import bounds

Message = dict[str, Any]
T = TypeVar("T")


class Refusal(Exception):
    """A request cannot be carried out. The exception's text is written for the user.

    `status` is the HTTP status of the reply. `reason` is a fixed word for a refusal that the page
    can act on, such as "unloaded".
    """

    def __init__(self, words: str, status: int = 400, reason: str | None = None) -> None:
        super().__init__(words)
        self.status = status
        self.reason = reason

    def as_json(self) -> Message:
        """Return the reply that tells the page of this refusal."""
        return {"refusal": str(self)} | ({"reason": self.reason} if self.reason else {})


def field(message: Message, key: str, kind: type[T]) -> T:
    """Return a field that the request must have."""
    value = message.get(key)
    if not isinstance(value, kind):
        raise Refusal(f"the request needs `{key}`, of type {kind.__name__}")
    return value


def optional_field(message: Message, key: str, kind: type[T]) -> T | None:
    """Return a field, or None if the request leaves it out."""
    return None if message.get(key) is None else field(message, key, kind)


def name_field(message: Message, key: str) -> str:
    """Return a field that holds a name, cut to the longest that the console keeps."""
    return field(message, key, str)[: bounds.NAME_CHARACTERS]


def list_field(message: Message, key: str, kind: type[T]) -> list[T]:
    """Return a field that holds a list, all of whose items are of one type."""
    values = field(message, key, list)
    if len(values) > bounds.DECK_CARDS or not all(isinstance(value, kind) for value in values):
        raise Refusal(f"`{key}` is a list of at most {bounds.DECK_CARDS:,} of type {kind.__name__}")
    return values
