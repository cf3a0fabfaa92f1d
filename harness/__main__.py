"""The entry point of the chipline command."""

from emulator.ui.shell import launch


def chipline() -> None:
    """Run the subcommand that the command line names."""
    launch("harness.commands")


if __name__ == "__main__":
    chipline()
