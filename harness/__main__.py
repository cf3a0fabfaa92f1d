"""Where the chipline command begins."""

from emulator.ui.shell import launch


def chipline() -> None:
    launch("harness.commands")


if __name__ == "__main__":
    chipline()
