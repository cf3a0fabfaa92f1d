"""The machine whose command is running, and the options that not every machine takes."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from emulator.machines.description import Description, DeviceOption, descriptions
from emulator.machines.device_files import GivenOptions

_Command = TypeVar("_Command", bound=Callable[..., Any])
_GIVEN = f"{__name__}.device_options"


def description() -> Description:
    """Return the `Description` of the machine whose command is running, or of the default one."""
    context = click.get_current_context(silent=True)
    command = context.find_root().command.name if context else None
    machines = descriptions()
    return next((machine for machine in machines if machine.command == command), machines[0])


def machine_name() -> str:
    """Return the name of the machine whose command is running."""
    return description().name


class MachineOption(click.Option):
    """An option that a command lists and accepts only if its machine takes it."""

    def add_to_parser(self, parser: Any, ctx: click.Context) -> None:
        if description().takes(self.opts[0]):
            super().add_to_parser(parser, ctx)

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        return super().get_help_record(ctx) if description().takes(self.opts[0]) else None


def device_options(command: _Command) -> _Command:
    """Add the device options to a click command. `given_device_options` returns their values."""
    return _with_options(command, _all_device_options())


def mounting_options(command: _Command) -> _Command:
    """Add to a click command only the device options that give input, such as --tape-in."""
    return _with_options(command, [option for option in _all_device_options() if option.mounts])


def _all_device_options() -> list[DeviceOption]:
    by_flag = {each.flag: each for machine in descriptions() for each in machine.device_options}
    return list(by_flag.values())


def _with_options(command: _Command, options: list[DeviceOption]) -> _Command:
    for option in reversed(options):
        command = click.option(
            option.flag,
            cls=MachineOption,
            metavar=option.metavar,
            help=option.help,
            multiple=option.repeats,
            expose_value=False,
            callback=_remember,
        )(command)
    return command


def given_device_options() -> GivenOptions:
    """Return the values of each device option that the running command was given."""
    given: GivenOptions = click.get_current_context().meta.get(_GIVEN, {})
    return given


def _remember(
    context: click.Context, option: click.Parameter, value: str | tuple[str, ...] | None
) -> None:
    if values := (value,) if isinstance(value, str) else value:
        context.meta.setdefault(_GIVEN, {})[option.opts[0]] = values
