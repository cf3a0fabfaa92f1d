"""Lists the commands, flags, JSON keys and Python names that the product has.

released-surface.txt holds those of them that a release's user docs showed. They are the promise to
users, and all else may change. To add to it at a release, pick the newly documented lines from:

    python tests/surface.py
"""

import dataclasses
import enum
import importlib
import inspect
import json
import subprocess
import sys

import click

JSON_COMMANDS = (
    "verify",
    "crosscheck table-i",
    "optimize table-xi",
    "optimize table-x --method 1967",
    "optimize table-ix --sweep supply_tpd=400:600:3",
    "compare table-ix",
    "supply",
)


def flags(path, command):
    yield path
    context = click.Context(command)
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            yield from (f"{path} {flag}" for flag in parameter.opts + parameter.secondary_opts)
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from flags(f"{path} {name}", command.get_command(context, name))


def keys(path, value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(f"{path}.{key}", inner)
    for inner in value if isinstance(value, list) else ():
        yield from keys(f"{path}[]", inner)


def parameters(path, function):
    """Each parameter that may be given by position is listed with its place."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind is each.VAR_KEYWORD and dataclasses.is_dataclass(function):
            yield from (f"{path}({field.name} at *)" for field in dataclasses.fields(function))
        else:
            yield f"{path}({each.name} at {'*' if each.kind is each.KEYWORD_ONLY else place})"


def names(package):
    for name in (module := importlib.import_module(package)).__all__:
        value, path = getattr(module, name), f"{package}.{name}"
        yield path
        if not getattr(value, "__module__", "").startswith(package):
            continue
        is_made_by_callers = "Error" not in name and not isinstance(value, enum.EnumType)
        if inspect.isfunction(value) or (inspect.isclass(value) and is_made_by_callers):
            yield from parameters(path, value)
        annotated = (getattr(base, "__annotations__", ()) for base in getattr(value, "__mro__", ()))
        members = set(dir(value)).union(*annotated)
        for member in members if inspect.isclass(value) else ():
            if not member.startswith("_") and not hasattr(Exception, member):
                yield f"{path}.{member}"
                if inspect.isfunction(method := getattr(value, member, None)):
                    yield from parameters(f"{path}.{member}", method)


def chipline(words):
    return [sys.executable, "-u", "-c", "from harness.commands import main; main()", *words.split()]


def surface():
    from emulator.ui import cli
    from harness.commands import main

    found = set()
    for command in (main, cli.main, cli.fortran7090):
        found.update(flags(command.name, command))
    for words in JSON_COMMANDS:
        printed = subprocess.run(chipline(f"{words} --json"), capture_output=True, check=True)
        found |= {*keys(f"chipline {words} --json ", json.loads(printed.stdout))}
    return {*found, *names("emulator"), *names("pyport")}


if __name__ == "__main__":
    sys.path.insert(0, ".")
    print(*sorted(surface()), sep="\n")
