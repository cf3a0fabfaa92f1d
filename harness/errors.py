"""The error that chipline's commands raise for themselves."""

from emulator.diagnostics import DeckError, error


class CommandError(DeckError):
    """A file or a value of the user's is at fault. The command ends with the message and exit 1."""

    def __init__(self, words: str, place: object = "chipline") -> None:
        super().__init__(error(str(place), words))
