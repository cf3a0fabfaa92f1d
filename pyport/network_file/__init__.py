"""Read a network from a TOML or CSV file, or take one of the thesis's by name."""

from __future__ import annotations

import difflib
import os
import re
from importlib import resources
from pathlib import PurePath

from pyport.common.files import Source
from pyport.errors import InputError
from pyport.network import Network
from pyport.network_file.from_csv import network_from_csv
from pyport.network_file.from_toml import network_from_toml
from pyport.network_file.keys import MAX_SIZES, NetworkFile

__all__ = ["MAX_SIZES", "SHIPPED_NETWORKS", "load_network", "open_network", "parse_network"]

SHIPPED_NETWORKS = ("table-i", "table-ii", "table-iii", "table-ix", "table-x", "table-xi")

_TOML_SIGN = re.compile(
    r"^[ \t]*(\[\[?[\w ]+\]\]?[ \t]*(#|$)|(line|sizes_inches)[ \t]*=|rates[ \t]*[.=])", re.MULTILINE
)


def load_network(name_or_path: str | os.PathLike[str]) -> Network:
    """The network in a file, on standard input (``-``), or shipped under a name like ``table-xi``.

    A file goes before a shipped network of the same name. Any fault raises `InputError`.
    """
    return open_network(name_or_path).network


def open_network(name_or_path: str | os.PathLike[str]) -> NetworkFile:
    """As `load_network`, for a caller who may have faults of its own to place in the file."""
    path = os.fspath(name_or_path)
    if path.lower() in SHIPPED_NETWORKS and not os.path.isfile(path):
        shipped = resources.files("pyport") / "networks" / f"{path.lower()}.toml"
        return _parse(Source.of(shipped.read_bytes(), path))
    if not os.path.exists(path) and difflib.get_close_matches(path.lower(), SHIPPED_NETWORKS):
        names = ", ".join(SHIPPED_NETWORKS)
        raise InputError(f"there is no such file; the shipped networks are {names}", path=path)
    return _parse(Source.read(path))


def parse_network(content: bytes | str, path: str = "<network>") -> Network:
    """The network that this text describes. The ending of ``path`` tells TOML from CSV.

    Where the ending is neither, the text itself does.
    """
    return _parse(Source.of(content, path)).network


def _parse(source: Source) -> NetworkFile:
    ending = PurePath(source.path).suffix.lower()
    if ending == ".toml" or (ending not in (".csv", ".tsv") and _TOML_SIGN.search(source.text)):
        return network_from_toml(source)
    return network_from_csv(source)
