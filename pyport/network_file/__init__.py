"""Read a network from TOML, CSV, a workbook or rows, or take one of the thesis's by name."""

import difflib
import os
import re
from collections.abc import Iterable
from dataclasses import replace
from importlib import resources
from pathlib import PurePath

from pyport.common.files import MAX_FILE_BYTES, Source, read_bytes
from pyport.common.sheets import grids_of, is_workbook
from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.common.sheets.grids import RecordGrid
from pyport.errors import InputError
from pyport.network import STANDARD_SIZES_INCHES, Network, Rates
from pyport.network_file.from_sheet import network_from_sheet
from pyport.network_file.from_toml import network_from_toml
from pyport.network_file.lines import MAX_SIZES, NetworkFile
from pyport.network_file.rates_file import read_rates_file

__all__ = [
    "MAX_SIZES",
    "SHIPPED_NETWORKS",
    "NetworkFile",
    "NetworkLike",
    "as_network",
    "load_network",
    "network_from_rows",
    "open_network",
    "parse_network",
    "parse_network_file",
    "read_rates_file",
    "shipped_network",
]  # fmt: skip

SHIPPED_NETWORKS = ("table-i", "table-ii", "table-iii", "table-ix", "table-x", "table-xi")

NetworkLike = Network | str | os.PathLike[str]

_TOML_SIGN = re.compile(
    r"^[ \t]*(\[\[?[\w ]+\]\]?[ \t]*(#|$)|(line|sizes_inches)[ \t]*=|rates[ \t]*[.=])", re.MULTILINE
)


def load_network(name_or_path: str | os.PathLike[str]) -> Network:
    """The network in a file, on standard input (``-``), or shipped under a name like ``table-xi``.

    A file goes before a shipped network of the same name. Any fault raises `InputError`.
    """
    return open_network(name_or_path).network


def open_network(
    name_or_path: str | os.PathLike[str], choices: ColumnChoices = NO_CHOICES
) -> NetworkFile:
    """As `load_network`, for a caller who may have faults of its own to place in the file."""
    path = os.fspath(name_or_path)
    if path.lower() in SHIPPED_NETWORKS and not os.path.isfile(path):
        return _open_shipped(path)
    if not os.path.exists(path) and difflib.get_close_matches(path.lower(), SHIPPED_NETWORKS):
        names = ", ".join(SHIPPED_NETWORKS)
        raise InputError(f"there is no such file; the shipped networks are {names}", path=path)
    return parse_network_file(*read_bytes(path, MAX_FILE_BYTES), choices)


def parse_network(content: bytes | str, path: str = "<network>") -> Network:
    """The network in this text, or in a workbook's bytes.

    The ending of ``path`` tells TOML from CSV. Where it is neither, the text itself does.
    """
    return parse_network_file(content, path).network


def network_from_rows(
    rows: Iterable[object],
    rates: Rates | None = None,
    sizes_inches: Iterable[float] = STANDARD_SIZES_INCHES,
) -> Network:
    """The network in a pandas DataFrame, or in mappings or named tuples, read as a sheet is."""
    network = network_from_sheet([RecordGrid(rows)], "<rows>").network
    return replace(network, rates=rates or Rates(), sizes_inches=tuple(sizes_inches))


def as_network(network: NetworkLike) -> Network:
    if isinstance(network, str | os.PathLike):
        return load_network(network)
    if not isinstance(network, Network):
        raise TypeError(
            f"a network is a Network, a name or a path, not {type(network).__name__}; "
            "network_from_rows makes one from rows"
        )
    return network


def parse_network_file(
    saved: bytes | str, path: str, choices: ColumnChoices = NO_CHOICES
) -> NetworkFile:
    """Read a network from a file's bytes or text. `path` names the file in messages."""
    ending = PurePath(path).suffix.lower()
    if not is_workbook(saved) and ending not in (".csv", ".tsv"):
        source = Source.of(saved, path)
        if ending == ".toml" or _TOML_SIGN.search(source.text):
            return network_from_toml(source)
    return network_from_sheet(grids_of(saved, path), path, choices)


def shipped_network(name: str) -> Network:
    """Return one of `SHIPPED_NETWORKS`, even if a file has the same name."""
    return _open_shipped(name).network


def _open_shipped(name: str) -> NetworkFile:
    shipped = resources.files("pyport") / "networks" / f"{name.lower()}.toml"
    return parse_network_file(shipped.read_bytes(), name)
