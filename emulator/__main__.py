"""Where the commands begin. `python -m emulator` is fortran1620."""

from emulator.ui.shell import launch


def fortran1620() -> None:
    """Run the command fortran1620."""
    launch("emulator.ui.cli")


def fortran7090() -> None:
    """Run the command fortran7090."""
    launch("emulator.ui.cli", "fortran7090")


if __name__ == "__main__":
    fortran1620()
