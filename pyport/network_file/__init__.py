"""Read a network from TOML, CSV, a workbook or rows, or take one of the thesis's by name.

The readers of sheets are imported only when one is read, since start-up is most of a short job.
"""

import difflib
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib import resources
from pathlib import PurePath

from pyport.common.files import MAX_FILE_BYTES, Source, is_workbook, read_bytes
from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.common.sheets.grids import RecordGrid
from pyport.errors import InputError
from pyport.network import CDEV, Network, Rates
from pyport.network_file.from_toml import network_from_toml
from pyport.network_file.lines import NetworkFile
from pyport.network_file.sizes import read_sizes

__all__ = [
    "SHIPPED_NETWORKS", "NetworkFile", "NetworkLike", "as_network", "load_network", "load_rates",
    "network_from_rows", "open_network", "parse_network", "parse_network_file", "read_rates_file",
    "read_sizes", "shipped_network",
]  # fmt: skip

SHIPPED_NETWORKS = ("table-i", "table-ii", "table-iii", "table-ix", "table-x", "table-xi")

NetworkLike = Network | str | os.PathLike[str]

_ONLY_FIGURES = re.compile(r" +[0-9][-+.0-9\s]*")
_TOML_SIGN = re.compile(
    r"^[ \t]*(\[\[?[\w ]+\]\]?[ \t]*(#|$)|(line|sizes_inches)[ \t]*=|rates[ \t]*[.=])", re.MULTILINE
)


def load_network(
    name_or_path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | str = (),
    sheet: str | None = None,
) -> Network:
    """Load a network from a file, from standard input (``-``), or by a name like ``table-xi``.

    ``columns`` maps a sheet's headings to keys, as ``--column`` does. ``ignore`` and ``sheet`` act
    as ``--ignore`` and ``--sheet`` do. A file takes precedence over a shipped network of the same
    name. Any fault raises `InputError`.
    """
    return open_network(name_or_path, ColumnChoices.of(columns, ignore, sheet)).network


def parse_network(
    content: bytes | str,
    path: str = "<network>",
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | str = (),
    sheet: str | None = None,
) -> Network:
    """Parse a network from TOML or CSV text, or from a workbook's bytes.

    The extension of ``path`` tells TOML from CSV. With any other extension, the content decides.
    The keyword arguments are those of `load_network`.
    """
    return parse_network_file(content, path, ColumnChoices.of(columns, ignore, sheet)).network


def network_from_rows(
    rows: Iterable[object],
    rates: Rates | None = None,
    sizes_inches: Iterable[float] | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | str = (),
) -> Network:
    """Return the network in a pandas DataFrame, or in mappings or named tuples.

    The rows are read as a sheet is. ``rates`` and ``sizes_inches`` replace any that they hold.
    """
    from pyport.network_file.from_sheet import network_from_sheet

    choices = ColumnChoices.of(columns, ignore, None)
    network = network_from_sheet([RecordGrid(rows)], "<rows>", choices).network
    sizes = network.sizes_inches if sizes_inches is None else tuple(sizes_inches)
    return replace(network, rates=rates or network.rates, sizes_inches=sizes)


def load_rates(path: str | os.PathLike[str]) -> Rates:
    """Return the rates in a file such as ``--rates`` takes. Any left out are Table VIII's."""
    rates, _ = read_rates_file(path)
    return Rates(**{key: value for key, value in rates.items() if key != CDEV})


def read_rates_file(path: str | os.PathLike[str]) -> tuple[dict[str, float], list[InputWarning]]:
    """Read a file of rates, and return the rates that it sets, by key, and any warnings.

    No defaults are filled in. The keys may include `CDEV`, the 1967 search's tolerance.
    """
    from pyport.network_file.rates_file import parse_rates

    return parse_rates(*read_bytes(path, MAX_FILE_BYTES))


def shipped_network(name: str) -> Network:
    """Return one of `SHIPPED_NETWORKS`, even if a file has the same name."""
    return parse_network_file(_shipped_bytes(name), name).network


def as_network(network: NetworkLike) -> Network:
    """Return a network as it is, or load the one that a name or a path stands for."""
    if isinstance(network, str | os.PathLike):
        return load_network(network)
    if not isinstance(network, Network):
        raise TypeError(
            f"a network is a Network, a name or a path, not {type(network).__name__}; "
            "network_from_rows makes one from rows"
        )
    return network


def open_network(
    name_or_path: str | os.PathLike[str], choices: ColumnChoices = NO_CHOICES
) -> NetworkFile:
    """Load a network from a path or a shipped name, and return it as a `NetworkFile`.

    Unlike `load_network`'s result, that can point a later error at its line in the file.
    """
    path = os.fspath(name_or_path)
    if path.lower() in SHIPPED_NETWORKS and not os.path.isfile(path):
        return parse_network_file(_shipped_bytes(path), path, choices)
    if not os.path.exists(path) and difflib.get_close_matches(path.lower(), SHIPPED_NETWORKS):
        fix = f"the shipped networks are {', '.join(SHIPPED_NETWORKS)}"
        raise InputError("there is no such file", path=path, fix=fix)
    return parse_network_file(*read_bytes(path, MAX_FILE_BYTES), choices)


def parse_network_file(
    saved: bytes | str, path: str, choices: ColumnChoices = NO_CHOICES
) -> NetworkFile:
    """Read a network from a file's bytes or text. `path` names the file in messages."""
    ending = PurePath(path).suffix.lower()
    if not is_workbook(saved) and ending not in (".csv", ".tsv"):
        source = Source.of(saved, path)
        if ending == ".toml" or _TOML_SIGN.search(source.text):
            if choices and choices.must_match:
                raise source.fault(
                    "this is no sheet, so --column, --ignore and --sheet do not apply"
                )
            return network_from_toml(source)
        if _ONLY_FIGURES.fullmatch(source.text):
            fix = "give data cards to `chipline run`, or list the lines in a CSV or TOML file"
            raise InputError("these are data cards, and a network is wanted", path=path, fix=fix)

    from pyport.common.sheets.reading import grids_of
    from pyport.network_file.from_sheet import network_from_sheet

    return network_from_sheet(grids_of(saved, path), path, choices)


def _shipped_bytes(name: str) -> bytes:
    return (resources.files("pyport") / "networks" / f"{name.lower()}.toml").read_bytes()
